#pragma once

// Minds are kept by row, and each is visited only once in `Minds::period` steps, by plain scalar
// code. What it decides reaches the other stages through the person's leg, profile, speed and
// radius, and through their `Order`. docs/minds.md explains the rules.

#include "kernels/maths/random.hpp"
#include "kernels/space/wall_search.hpp"

namespace throng::kernels::minds {

/// How far people see one another, and hear one another. Metres.
inline constexpr float sight = 2.99F, earshot = 1.49F;

/// What `ApplyIntent` needs of an `Order`, in one word: twice the course from `unborn`, and 1 to
/// swerve.
template <class Int>
THRONG_HD Int cue_of(Int course, Int sign) {
  const Int number = course - Order::unborn;
  return number + number + select((sign & Order::swerves) != 0, Int{1}, Int{0});
}

/// One person while they think. Nobody else's thought reads what this one changes.
struct Thinker {
  const Step& step;
  const Minds& all;
  int slot, id, row, now;
  Float2 position;
  const Personality& personality;
  int* known;
  Mind mind;
  int course, sign;
  bool has_news = false;  ///< That may change their route.

  THRONG_HD Thinker(const Step& of, int in_slot)
      : step(of),
        all(of.minds),
        slot(in_slot),
        id(of.agents.id[in_slot]),
        row(of.agents.row[in_slot]),
        now(of.counters->step),
        position(of.agents.position[in_slot]),
        personality(all.personalities[row]),
        known(all.known + static_cast<std::ptrdiff_t>(row) * all.words),
        mind(all.minds[row]),
        course(all.orders[row].course),
        sign(all.orders[row].sign) {}

  THRONG_HD void commit() const {
    all.minds[row] = mind;
    all.orders[row] = {course, sign};
    step.scratch.cues[slot] = cue_of(course, sign);
  }

  [[nodiscard]] THRONG_HD bool is(int flag) const { return (sign & flag) != 0; }
  THRONG_HD void set(int flag, bool on) { sign = on ? sign | flag : sign & ~flag; }

  [[nodiscard]] THRONG_HD bool knows(int bit) const {
    return (known[bit / bits_per_word] >> bit % bits_per_word & 1) != 0;
  }
  THRONG_HD void believe(int bit, bool holds) {
    if (knows(bit) != holds) {
      known[bit / bits_per_word] ^= 1 << bit % bits_per_word;
      has_news = true;
    }
  }

  [[nodiscard]] THRONG_HD Site<float> site() const { return site_of(step.agents, slot); }
  [[nodiscard]] THRONG_HD float radius() const { return step.profiles[personality.profile].radius; }
  [[nodiscard]] THRONG_HD float chance(Purpose purpose, int when) const {
    return random_unit(step.seed, purpose, id, when);
  }
  [[nodiscard]] THRONG_HD bool is_near(Float2 point, float range) const {
    return dot(point - position, point - position) < square(range);
  }
  /// At any distance. Shut doors are walls.
  [[nodiscard]] THRONG_HD bool sees(Float2 point) const {
    return is_straight_walk(step.grid.shape, step.wall_index, site(), point, 0);
  }
  [[nodiscard]] THRONG_HD bool can_walk_to(Float2 point) const {
    return is_straight_walk(step.grid.shape, step.wall_index, site(), point, radius());
  }

  THRONG_HD void report(Event::Kind kind, int subject = -1) const {
    note(step.measures.log, {now, kind, id, subject});
  }
};

/// The least of some keys, of which no two are equal.
struct Least {
  std::int64_t key = INT64_MAX;

  THRONG_HD bool takes(int high, int low) {
    const std::int64_t offered = std::int64_t{high} << 32 | static_cast<std::uint32_t>(low);
    const bool is_less = offered < key;
    key = is_less ? offered : key;
    return is_less;
  }
};

/// About twice their pace, and less for the less mobile.
THRONG_HD float running_speed_of(const Personality& personality) {
  constexpr float gain = 1.1F, fastest = 10;
  return min(personality.pace * (1 + gain * personality.mobility), fastest);
}

THRONG_HD int steps_in(const Step& step, float seconds) { return to_int(seconds / step.dt + 0.5F); }

THRONG_HD int draw(Span span, std::uint64_t seed, Purpose purpose, int id, int when) {
  return span.low +
         shift_right<1>(random_bits(seed, purpose, id, when)) % (span.high - span.low + 1);
}

/// Scrambled ids are dealt evenly over the steps of a period.
template <class Int>
THRONG_HD auto is_turn_of(const Minds& all, Int id, int now) {
  return shift_right<16>(wrapping_multiply(scramble(id) & 0xFFFF, all.period)) == now % all.period;
}

/// The first bit of the cells in what people know.
THRONG_HD int first_cell_bit(const Minds& all) { return (1 + all.door_words) * bits_per_word; }

}  // namespace throng::kernels::minds
