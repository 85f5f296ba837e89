#pragma once

// Marchal 2002, 4.3 and 4.4. docs/cities.md lists the constants, and where this departs from the
// report.

#include "kernels/city/tiles.hpp"
#include "kernels/hidac/rules.hpp"
#include "kernels/stages/gait.hpp"
#include "kernels/streets/groups.hpp"

namespace throng::kernels::city {

/// The thresholds of algorithm 4.4.
inline constexpr float good_mark = 80, fair_mark = 70, least_mark = 30;
/// Where the ranges of the ray end. Tiles.
inline constexpr int close_range = 2, near_range = 5, far_range = 10;
/// From this many in the nine cells round someone, there is less than 1.5 m² for each.
inline constexpr int congested_cells = 14;
inline constexpr float waiting_speed = 0.1F;
inline constexpr float acceleration = 1.6F, braking = 6;  ///< Metres a second squared.
/// Seconds: the least wait and the most, and for how long after one people turn rather than wait
/// again.
inline constexpr float shortest_wait = 0.2F, longest_wait = 0.6F, restless_time = 0.4F;
/// Seconds without progress after which people squeeze onto the tile of someone going another way,
/// and of anyone; and for how long.
inline constexpr float standoff_time = 2, deadlock_time = 12, squeezing_time = 0.8F;

enum class Reaction {
  none,
  avoid_widely,
  avoid_gently,
  avoid,
  avoid_slightly,
  overtake,
  match,
  meet_halfway,
  slow,
  slow_sharply,
  wait
};
enum class Course { front, following, across };

/// Figure 4.5.
THRONG_HD Reaction in_free_flow(int tiles, bool waits, Course course) {
  const bool is_close = tiles <= close_range;
  const bool is_near = tiles <= near_range;
  if (course == Course::front || (waits && (is_close || course == Course::across))) {
    return is_close ? Reaction::avoid_widely
                    : (is_near ? Reaction::avoid : Reaction::avoid_slightly);
  }
  if (course == Course::across) {
    return is_close ? Reaction::wait : Reaction::slow;
  }
  return waits ? Reaction::slow
               : (is_close ? Reaction::overtake
                           : (is_near ? Reaction::meet_halfway : Reaction::none));
}

/// Figure 4.6.
THRONG_HD Reaction in_congestion(int tiles, bool waits, Course course) {
  const bool is_close = tiles <= close_range;
  if (course == Course::front) {
    return is_close ? Reaction::avoid_widely : Reaction::avoid_gently;
  }
  if (course == Course::following && !waits) {
    return Reaction::match;
  }
  return is_close ? Reaction::wait : (waits ? Reaction::slow_sharply : Reaction::slow);
}

/// By that many sixteenths of a turn, anticlockwise: 1, 2 or 4, or their negatives.
THRONG_HD Float2 rotated(Float2 way, int sixteenths) {
  const int size = max(sixteenths, -sixteenths);
  const float cosine = size == 1 ? 0.92387953F : (size == 2 ? 0.70710678F : 0);
  const float sine = size == 1 ? 0.38268343F : (size == 2 ? 0.70710678F : 1);
  return way * cosine + left_of(way) * (sixteenths > 0 ? sine : -sine);
}

class Walker {
 public:
  THRONG_HD Walker(const Step& step, int slot, int tick)
      : step_(step),
        agents_(step.agents),
        slot_(slot),
        tick_(tick),
        position_(agents_.position[slot]),
        desired_(step.work.desired[slot]),
        normal_(step.work.normal[slot]),
        room_(step.work.clearance[slot] - agents_.radius[slot]),
        top_(agents_.top_speed[slot]),
        way_(desired_),
        speed_(top_),
        timer_(agents_.stop_timer[slot]),
        squeeze_(max(agents_.waited[slot] - step.dt, 0.0F)) {}

  THRONG_HD void run() {
    const Float2 heading = agents_.heading[slot_];
    if (dot(desired_, desired_) == 0) {
      way_ = heading;
      speed_ = 0;
    } else if (is_watched(step_, position_)) {
      advise(heading);
      look_ahead();
    }
    const Float2 turned_to = hidac::turn(heading, way_, step_.dt);
    const float before = agents_.speed[slot_];
    const float wanted = timer_ > 0 ? 0 : speed_ * clamp(dot(turned_to, way_), 0.0F, 1.0F);
    const float speed =
        clamp(wanted, before - braking * step_.dt, before + acceleration * step_.dt);
    agents_.heading.set(slot_, turned_to);
    agents_.speed[slot_] = speed;
    agents_.stop_timer[slot_] = max(timer_ - step_.dt, -restless_time);
    agents_.waited[slot_] = squeeze_;
    step_.work.move.set(slot_, turned_to * (speed * step_.dt));
  }

 private:
  /// Whether the nearest wall is met within that many metres. The route itself may lead close past
  /// one.
  [[nodiscard]] THRONG_HD bool meets_wall(Float2 way, float metres) const {
    const float into = -dot(way, normal_) - max(-dot(desired_, normal_), 0.0F);
    return into > 0.05F && room_ < metres * into;
  }

  /// Out of 100 (4.3.1).
  [[nodiscard]] THRONG_HD float mark(Float2 way) const {
    const float goal = 100 - 50 * length(way - desired_);
    const float walls =
        meets_wall(way, tile_size) ? 0 : (meets_wall(way, 5 * tile_size) ? 60 : 100);
    float flow = 50;
    if (step_.profiles[agents_.profile[slot_]].streams == 1) {
      const int word = step_.tiles.flows[tile_of(step_, position_ + way * (2 * tile_size))];
      flow += dot(vector_in(word), way) * to_real(intensity_of(word, tick_)) * (50.0F / relaxation);
    }
    return (goal + walls + flow) * (1.0F / 3);
  }

  /// Algorithm 4.4.
  THRONG_HD void advise(Float2 heading) {
    constexpr float sixteenth = 0.41421356F;
    const Float2 former = turned(heading, desired_, sixteenth);
    way_ = former;
    float best = mark(former);
    for (int size = 1; size <= 2 && best < (size == 1 ? good_mark : fair_mark); ++size) {
      for (int side = -1; side <= 1; side += 2) {
        if (const Float2 trial = rotated(former, side * size); mark(trial) > best) {
          best = mark(trial);
          way_ = trial;
        }
      }
    }
    speed_ = best < least_mark ? 0 : speed_;
  }

  /// The number of the first tile on which someone stands, up to `range`; else 0.
  THRONG_HD int cast_ray(Float2 way, int range, int& word) const {
    const int own = tile_of(step_, position_);
    for (int k = 1; k <= range; ++k) {
      const Float2 point = position_ + way * (tile_size * to_real(k));
      const int tile = tile_of(step_, point);
      word = step_.tiles.people[tile];
      if (word != 0 && tile != own) {
        const bool is_hidden =
            tile_size * to_real(k) > step_.work.clearance[slot_] &&
            !is_straight_walk(step_.grid.shape, step_.wall_index, position_, point, 0);
        return is_hidden ? 0 : k;
      }
    }
    return 0;
  }

  /// By the least turn that is free, to the right first.
  THRONG_HD bool dodge(int least, int most) {
    for (int size = least; size <= most; size *= 2) {
      for (int side = -1; side <= 1; side += 2) {
        int word = 0;
        if (const Float2 trial = rotated(way_, side * size);
            !meets_wall(trial, tile_size) && cast_ray(trial, close_range, word) == 0) {
          way_ = trial;
          speed_ *= 1 - 0.12F * to_real(size);
          return true;
        }
      }
    }
    return false;
  }

  THRONG_HD void wait() {
    if (timer_ <= -restless_time) {
      timer_ = shortest_wait +
               (longest_wait - shortest_wait) *
                   random_unit(step_.seed, Purpose::stop, agents_.id[slot_], step_.counters->step);
    } else if (timer_ > 0 || !dodge(2, 4)) {
      speed_ = 0;
    }
  }

  THRONG_HD void look_ahead() {
    const bool is_congested = streets::people_round(step_.grid, position_) >= congested_cells;
    int word = 0;
    const int tiles = cast_ray(way_, is_congested ? near_range : far_range, word);
    const float cosine = dot(vector_in(word), way_);
    const Course course =
        cosine > 0.5F ? Course::following : (cosine < -0.5F ? Course::front : Course::across);
    if (tiles > 0 && tiles <= close_range &&
        agents_.stalled[slot_] > (course == Course::following ? deadlock_time : standoff_time)) {
      squeeze_ = squeezing_time;
    }
    if (squeeze_ > 0) {
      way_ = meets_wall(rotated(desired_, -1), tile_size) ? desired_ : rotated(desired_, -1);
      speed_ = min(top_, 0.6F);
      timer_ = min(0.0F, timer_);
    } else if (tiles > 0) {
      const float theirs = speed_in(word);
      react(is_congested ? in_congestion(tiles, theirs < waiting_speed, course)
                         : in_free_flow(tiles, theirs < waiting_speed, course),
            tiles, theirs);
    }
  }

  THRONG_HD void react(Reaction reaction, int tiles, float theirs) {
    constexpr float slow_share = 0.6F, sharp_share = 0.3F, worth_overtaking = 0.85F;
    const bool avoids = reaction >= Reaction::avoid_widely && reaction <= Reaction::avoid_slightly;
    if (avoids || (reaction == Reaction::overtake && theirs < worth_overtaking * top_)) {
      const int least = reaction == Reaction::avoid_widely || reaction == Reaction::avoid ? 2 : 1;
      if (dodge(least, reaction == Reaction::avoid_widely
                           ? 4
                           : (reaction == Reaction::avoid_slightly ? 1 : 2))) {
        return;
      }
    }
    if (reaction == Reaction::wait || reaction == Reaction::avoid_widely) {
      wait();
    } else if (reaction == Reaction::match || reaction == Reaction::overtake) {
      // With the tiles between them to spare, they close up; on the very next one, they drop back.
      speed_ = min(speed_, tiles == 1 ? 0.8F * theirs : theirs + 0.15F * to_real(tiles - 1));
    } else if (reaction == Reaction::meet_halfway) {
      speed_ = min(speed_, (top_ + theirs) / 2);
    } else if (reaction != Reaction::none) {
      speed_ *= reaction == Reaction::slow_sharply ? sharp_share : slow_share;
    }
  }

  const Step& step_;
  const Agents& agents_;
  int slot_, tick_;
  Float2 position_, desired_, normal_;
  float room_, top_;
  Float2 way_;  ///< With `speed_`, what they want so far.
  float speed_;
  float timer_, squeeze_;
};

struct Steer {
  static constexpr const char* name = "steer_city";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const int tick = tick_of(step);
    for_each_lane(
        lanes.active() && using_model(step, lanes, city_model), lanes.index(), lanes.index(),
        [&](int slot, int /*again*/) THRONG_INLINE_LAMBDA { Walker(step, slot, tick).run(); });
  }
};

}  // namespace throng::kernels::city
