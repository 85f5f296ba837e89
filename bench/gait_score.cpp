#include "bench/gait_score.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace throng::bench {
namespace {

/// As in viewer/shaders/pose.glsl. Metres.
constexpr double reach = 0.48;

/// Whether the foot that swings from phase `lift` is down.
bool is_down(const Person& person, float lift) {
  return !(person.gait_phase > lift && person.gait_phase < lift + 0.5F);
}

void add_move(const Person& a, const Person& b, double seconds, GaitScore& score) {
  const double moved = std::hypot(b.x - a.x, b.y - a.y);
  score.walked += moved;
  const auto add_foot = [&](float Person::*x, float Person::*y, float lift) {
    if (!is_down(a, lift) || !is_down(b, lift)) return;
    const double slip = std::hypot(b.x + b.*x - a.x - a.*x, b.y + b.*y - a.y - a.*y);
    // A runner's foot is well off the ground there.
    const bool is_dragged = std::hypot(b.*x, b.*y) > reach && b.activity != Activity::running;
    score.slipped += is_dragged ? std::max(slip, moved) : slip;
  };
  add_foot(&Person::left_x, &Person::left_y, 0.5F);
  add_foot(&Person::right_x, &Person::right_y, 0);
  if (b.activity == Activity::waiting) {
    const double turn = std::atan2(a.facing_x * b.facing_y - a.facing_y * b.facing_x,
                                   a.facing_x * b.facing_x + a.facing_y * b.facing_y);
    score.jam_degrees += std::abs(turn) * 180 / std::numbers::pi;
    score.jam_seconds += seconds;
  }
}

}  // namespace

GaitScore score_gait(Cache& cache) {
  GaitScore score;
  Frame before = cache.frame(cache.first_frame());
  score.agent_frames = std::ssize(before.people);
  for (std::int64_t number = cache.first_frame() + 1; number < cache.frames(); ++number) {
    Frame after = cache.frame(number);
    score.agent_frames += std::ssize(after.people);
    auto earlier = before.people.begin();
    for (const Person& person : after.people) {
      while (earlier != before.people.end() && earlier->id < person.id) ++earlier;
      if (earlier != before.people.end() && earlier->id == person.id)
        add_move(*earlier, person, 1 / cache.fps(), score);
    }
    before = std::move(after);
  }
  return score;
}

}  // namespace throng::bench
