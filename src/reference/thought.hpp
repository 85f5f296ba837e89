#pragma once

// One person's thinking in one step, by the rules of docs/minds.md.

#include <optional>
#include <utility>
#include <vector>

#include "reference/chance.hpp"
#include "reference/stages.hpp"

namespace throng::reference {

using kernels::Order;

/// Someone in sight, as the stage found them.
struct Seen {
  const Agent* agent;
  Vec offset;
  int sign;

  [[nodiscard]] bool is(int flag) const { return (sign & flag) != 0; }
  [[nodiscard]] int state() const { return sign % 128 - 1; }
};

inline int fear_in(int sign) { return sign / 128 % 2048; }

class Thought {
 public:
  /// Reads others from `before` and `around`, and writes `self` and their part of `state`.
  Thought(const Setting& setting, const bake::FeatureState& before, const Surroundings& around,
          State& state, Agent& self, Judge& judge);

  /// Returns the place whose queue they ask to join, if any.
  std::optional<int> run();

  /// Whether `step` is one in which that person thinks in turn.
  static bool has_turn(const bake::Minds& minds, int id, int step);
  /// In turn or out of it.
  static bool thinks(const bake::Minds& minds, const Order& order, int id, int step);

 private:
  // In feelings.cpp.
  [[nodiscard]] std::vector<Seen> look(double range);
  [[nodiscard]] const Seen* nearest_of(const std::vector<Seen>& people);
  void converse(const std::vector<Seen>& people);
  double notice_signals(int known_before);
  void update_fear(const std::vector<Seen>& people, double fright);
  void update_balance(const std::vector<Seen>& people);
  void update_exposure(const std::vector<Seen>& people);
  void choose_obstacle(const std::vector<Seen>& people);
  const kernels::Signal* hazard_near();

  // In conduct.cpp.
  void enter(int state);
  bool is_due(int transition, const std::vector<Seen>& people);
  bool condition_holds(int when);
  void leave_place();
  bool use_place(int index);
  bool roam(const kernels::Leg& leg);
  bool pursue(int state);
  bool escape(int state);
  void perform();
  void head_for(Vec spot, double reach);
  void change_leg(int leg);
  [[nodiscard]] int leg_for_state() const;

  // In wayfinding.cpp.
  void navigate();
  void run_out_of_patience();
  bool can_see(const kernels::Way& way);
  [[nodiscard]] bool keeps_to_field() const;
  /// From node `local` of their cell, or from where `passed` comes out in it.
  int best_way(int local, const kernels::Way* passed);
  [[nodiscard]] int toll(int index) const;

  [[nodiscard]] bool is(int flag) const { return (order_.sign & flag) != 0; }
  void set(int flag, bool on) {
    order_.sign += (static_cast<int>(on) - static_cast<int>(is(flag))) * flag;
  }
  [[nodiscard]] bool knows(int bit) const { return ((known_[bit / 31] >> (bit % 31)) & 1) != 0; }
  void learn(int bit, bool holds) {
    if (knows(bit) != holds) {
      known_[bit / 31] += (holds ? 1 : -1) * (1 << (bit % 31));
      has_news_ = true;
    }
  }
  [[nodiscard]] double luck(Stream stream, int when) const {
    return draw_fraction(setting_.seed, stream, self_.id, when);
  }
  [[nodiscard]] int steps_for(double seconds) const {
    return static_cast<int>(std::lround(seconds / setting_.dt));
  }
  [[nodiscard]] double seconds_between() const { return rules_.period * setting_.dt; }
  [[nodiscard]] double own_radius() const {
    return item(setting_.scene.people.profiles, personality_.profile).radius;
  }
  bool within(Vec point, double range) {
    return judge_.shorter((point - self_.position).norm(), range);
  }
  bool has_clear_line(Vec point, double half_width) {
    return setting_.is_open(self_.position, point, half_width, judge_);
  }
  void log(Event::Kind kind, int subject = -1) { state_.note(kind, self_.id, subject); }

  const Setting& setting_;
  const bake::Minds& rules_;
  const bake::Switches& switches_;
  const bake::FeatureState& before_;
  const Surroundings& around_;
  State& state_;
  Agent& self_;
  Judge& judge_;
  const int now_;
  kernels::Personality personality_;
  kernels::Mind& mind_;
  Order& order_;
  int* known_;
  bool has_news_ = false;
  std::optional<int> bid_;
};

inline int draw_between(kernels::Span span, std::uint64_t seed, Stream stream, int id, int when) {
  return span.low +
         static_cast<int>(draw_word(seed, stream, id, when) / 2) % (span.high - span.low + 1);
}

/// Whether `point` is inside the outline that some of `edges` form.
bool is_inside(const std::vector<kernels::Segment>& edges, int first, int count, Vec point,
               Judge& judge);

}  // namespace throng::reference
