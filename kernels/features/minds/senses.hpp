#pragma once

#include "kernels/features/minds/thinker.hpp"

namespace throng::kernels::minds {

/// Bodies press on each other from this gap down. Metres.
inline constexpr float pressing_gap = 0.05F;
/// The weight of the press of someone who is not pushing.
inline constexpr float gentle_press = 0.3F;
/// Sums are in fixed point, so that their order does not matter.
inline constexpr float sum_unit = 65536;

/// What someone makes of those in sight.
struct Sensed {
  int close = 0;     ///< People within earshot.
  int panicked = 0;  ///< Counted only by those who could catch it.
  int fear = 0;      ///< The greatest of theirs.
  bool has_leader = false;
  int speaker = -1;  ///< The slot of whom they would listen to.
  int lying = -1;    ///< That of the nearest fallen person ahead.
  std::uint64_t states = 0;
  int push_x = 0, push_y = 0, contagion = 0;
  bool is_touched = false;
};

/// The fright of seeing people panic: the first, each further one, and the most.
inline constexpr float first_fright = 0.45F, further_fright = 0.1F, most_fright = 0.7F;
/// More than this many add no fright.
inline constexpr int most_frightening = 4;

class Senses {
 public:
  THRONG_HD explicit Senses(const Thinker& me)
      : me_(me),
        step_(me.step),
        watched_(me.mind.state >= 0 ? me.all.states[me.mind.state].watched : 0),
        striking_(Order::leader | Order::fallen | Order::contagious |
                  (!me.is(Order::panicked) && most_fright > 1 - me.personality.proneness
                       ? Order::panicked
                       : 0)),
        clearance_(
            nearest_wall(step_.grid.shape, step_.wall_index, me.site(), sight, true).distance),
        radius_(me.radius()) {}

  THRONG_HD Sensed look_round() {
    const int cell = cell_of(step_.grid.shape, me_.site());
    const Vec2Column places = step_.agents.position;
    const int* const signs = step_.scratch.signs;
    const auto distance2 = [&, here = me_.position](int other) THRONG_INLINE_LAMBDA {
      return dot(places[other] - here, places[other] - here);
    };
    // Who is within earshot cannot be predicted, so they are sifted without a branch.
    const auto is_close = [&](int other)
                              THRONG_INLINE_LAMBDA { return distance2(other) < square(earshot); };
    for (Runs runs(step_.grid, cell, cell, 1); runs.advance();) {
      const int first = runs.begin;
      runs.begin = min(runs.end, first + Marks<int>::window_size);
      for (int marks = Anywhere::marks<int>(first, runs.begin, is_close); marks != 0;
           marks &= marks - 1) {
        notice(first + number_of_bit(marks & -marks));
      }
    }
    for (Runs runs(step_.grid, cell, cell, max_rings); runs.advance(); runs.begin = runs.end) {
      for (int other = runs.begin; other < runs.end; ++other) {
        if (((signs[other] & striking_) | is_watched(signs[other])) != 0 &&
            distance2(other) >= square(earshot) && distance2(other) < square(sight)) {
          notice(other);
        }
      }
    }
    return seen_;
  }

 private:
  /// 1 or 0. Someone with no state counts as being in the last.
  [[nodiscard]] THRONG_HD int is_watched(int sign) const {
    return static_cast<int>(watched_ >> ((sign - 1) & 63) & 1U);
  }

  THRONG_HD void notice(int other) {
    const Float2 place = step_.agents.position[other];
    const Float2 to = place - me_.position;
    const float distance2 = dot(to, to);
    const int sign = step_.scratch.signs[other];
    const bool is_close = distance2 < square(earshot);
    const int fear = (sign & Order::fear_bits) >> Order::fear_shift;
    const bool adds_nothing = (sign & striking_) == Order::panicked && !is_close &&
                              is_watched(sign) == 0 && seen_.panicked == most_frightening &&
                              fear <= seen_.fear;
    if (other == me_.slot || adds_nothing ||
        (distance2 > square(clearance_) &&
         wall_between(step_.grid.shape, step_.wall_index, me_.site(), place, sqrt(distance2)))) {
      return;
    }
    const int id = step_.agents.id[other];
    const bool leads = (sign & Order::leader) != 0;
    const bool panics = (sign & striking_ & Order::panicked) != 0;
    seen_.close += is_close ? 1 : 0;
    seen_.has_leader = seen_.has_leader || leads;
    seen_.panicked = min(seen_.panicked + (panics ? 1 : 0), most_frightening);
    seen_.fear = max(seen_.fear, panics ? fear : 0);
    seen_.states |=
        static_cast<std::uint64_t>((sign & Order::state_bits) != 0 ? is_watched(sign) : 0)
        << ((sign - 1) & 63);
    if ((sign & Order::contagious) != 0 && sqrt(distance2) < me_.all.contagion.range) {
      seen_.contagion += to_int((1 - sqrt(distance2) / me_.all.contagion.range) * sum_unit);
    }
    // Those who think in this step may be changing what they know.
    const int precedence = leads ? 0 : 1 + shift_right<2>(scramble(id ^ scramble(me_.now)));
    const bool may_speak = (leads || is_close) && (sign & Order::urgent) == 0;
    seen_.speaker = speaker_.takes(may_speak ? precedence : INT32_MAX, may_speak ? id : -1)
                        ? other
                        : seen_.speaker;
    if ((sign & Order::fallen) != 0) {
      seen_.lying =
          dot(to, step_.agents.heading[me_.slot]) > 0 && lying_.takes(bits_of(distance2), id)
              ? other
              : seen_.lying;
    } else if (const float radii = radius_ + step_.scratch.radii[other];
               distance2 < square(radii + pressing_gap)) {
      const float distance = sqrt(distance2);
      seen_.is_touched = seen_.is_touched || distance < radii;
      const float press = max(radii + pressing_gap - distance, 0.0F) *
                          ((sign & Order::pushes) != 0 ? 1 : gentle_press);
      const float weight = press * sum_unit / max(distance, 1e-3F);
      seen_.push_x -= to_int(to.x * weight);
      seen_.push_y -= to_int(to.y * weight);
    }
  }

  const Thinker& me_;
  const Step& step_;
  std::uint64_t watched_;
  int striking_;  ///< The signs that are noticed from beyond earshot.
  float clearance_, radius_;
  Sensed seen_;
  Least speaker_, lying_;
};

/// People find those whom they follow or flee from this far away. Metres.
inline constexpr float far_sight = 8;

/// The slot of the nearest person in that state who is in sight, or -1.
THRONG_HD int nearest_in_state(const Thinker& me, int state) {
  const Step& step = me.step;
  const GridShape& grid = step.grid.shape;
  constexpr int rings = static_cast<int>(far_sight / cell_size) + 1;
  const int cell = cell_of(grid, me.site());
  const int left = max(cell % grid.columns - rings, 0);
  const int right = min(cell % grid.columns + rings + 1, grid.columns);
  Least nearest;
  int found = -1;
  for (int row = max(cell / grid.columns - rings, 0);
       row < min(cell / grid.columns + rings + 1, grid.rows); ++row) {
    for (int other = step.grid.start[row * grid.columns + left];
         other < step.grid.start[row * grid.columns + right]; ++other) {
      if ((step.scratch.signs[other] & Order::state_bits) != state + 1 || other == me.slot) {
        continue;
      }
      const Float2 place = step.agents.position[other];
      Least trial = nearest;
      if (me.is_near(place, far_sight) &&
          trial.takes(bits_of(dot(place - me.position, place - me.position)),
                      step.agents.id[other]) &&
          me.sees(place)) {
        nearest = trial;
        found = other;
      }
    }
  }
  return found;
}

}  // namespace throng::kernels::minds
