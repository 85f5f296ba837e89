#include "cache/frame_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cache/attributes.hpp"

namespace throng::cache {
namespace {

/// A frame this near to a step falls on it. Steps.
constexpr double rounding = 1e-6;

template <class Real>
Real mix(Real from, Real to, double weight) {
  return from + (to - from) * static_cast<Real>(weight);
}

Person blend(const Person& from, const Person& to, double weight) {
  Person person = from;
  person.x = mix(from.x, to.x, weight);
  person.y = mix(from.y, to.y, weight);
  person.vx = mix(from.vx, to.vx, weight);
  person.vy = mix(from.vy, to.vy, weight);
  for (const auto member : {&Person::left_x, &Person::left_y, &Person::right_x, &Person::right_y}) {
    person.*member = mix(from.*member, to.*member, weight);
  }

  const float facing_x = mix(from.facing_x, to.facing_x, weight);
  const float facing_y = mix(from.facing_y, to.facing_y, weight);
  if (const float length = std::sqrt(facing_x * facing_x + facing_y * facing_y); length > 0) {
    person.facing_x = facing_x / length;
    person.facing_y = facing_y / length;
  }

  // The phase wraps at 1, so it takes the shorter way round.
  const float wraps = std::rint(to.gait_phase - from.gait_phase);
  const float phase = mix(from.gait_phase, to.gait_phase - wraps, weight);
  const float wrapped = phase - std::floor(phase);
  person.gait_phase = wrapped < 1 ? wrapped : 0;
  return person;
}

}  // namespace

Frame blend(const Frame& from, const Frame& to, double weight,
            std::span<const Attribute> attributes) {
  Frame frame = without_people(from);
  frame.time = mix(from.time, to.time, weight);
  frame.people.reserve(from.people.size());
  std::size_t later = 0;
  for (std::size_t row = 0; row < from.people.size(); ++row) {
    const Person& person = from.people[row];
    while (later < to.people.size() && to.people[later].id < person.id) ++later;
    if (later == to.people.size() || to.people[later].id != person.id) continue;
    frame.people.push_back(blend(person, to.people[later], weight));
    for (std::size_t k = 0; k < attributes.size(); ++k) {
      const float value = from.attributes[k][row];
      frame.attributes[k].push_back(
          is_whole(attributes[k]) ? value : mix(value, to.attributes[k][later], weight));
    }
  }
  return frame;
}

FrameSampler::FrameSampler(double fps, double time_step, std::vector<Attribute> attributes,
                           Sink sink, std::int64_t first_step)
    : fps_(fps),
      time_step_(time_step),
      attributes_(std::move(attributes)),
      sink_(std::move(sink)),
      frames_(static_cast<std::int64_t>(static_cast<double>(first_step) * time_step * fps)) {
  while (next_bracket().before < first_step) ++frames_;
}

FrameSampler::Bracket FrameSampler::bracket(std::int64_t frame) const {
  const double place = static_cast<double>(frame) / (fps_ * time_step_);
  const auto before = static_cast<std::int64_t>(place + rounding);
  const double weight = place - static_cast<double>(before);
  return weight < rounding ? Bracket{before, before, 0} : Bracket{before, before + 1, weight};
}

std::int64_t FrameSampler::next_step() const {
  const Bracket next = next_bracket();
  return next.before > held_step_ ? next.before : next.after;
}

std::int64_t FrameSampler::step_after_next() const {
  const std::int64_t step = next_step();
  std::int64_t frame = frames_;
  while (bracket(frame).after == step) ++frame;
  return std::max(bracket(frame).before, step + 1);
}

Frame FrameSampler::take(Frame state) {
  const std::int64_t step = next_step();
  for (Bracket next = next_bracket(); next.after == step; next = next_bracket()) {
    if (next.before == step) {
      sink_(frames_, state);
    } else {
      sink_(frames_, blend(held_, state, next.weight, attributes_));
    }
    ++frames_;
  }
  held_step_ = step;
  return std::exchange(held_, std::move(state));
}

}  // namespace throng::cache
