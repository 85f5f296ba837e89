#pragma once

// Marchal 2002, 4.3 and 4.4. docs/cities.md explains the rules, and where they depart from the
// report.

#include "kernels/features/streets/groups.hpp"
#include "kernels/models/city/tiles.hpp"
#include "kernels/models/hidac/rules.hpp"
#include "kernels/stages/gait.hpp"

namespace throng::kernels::city {

/// The thresholds of algorithm 4.4.
inline constexpr float good_mark = 80, fair_mark = 70, least_mark = 30;
/// Where the ranges of the ray end. Tiles.
inline constexpr int close_range = 2, near_range = 5, far_range = 10;
/// In free flow, the ray is two, this far to either side, as far as `near_range`. Metres.
inline constexpr float shoulder = 0.245F;
/// From this many in the nine cells round someone, there is less than 1.5 m² for each.
inline constexpr int congested_cells = 14;
/// Those who are nearer to a wall count only the people whom they see. Metres.
inline constexpr float near_wall = 1.4F;
inline constexpr float waiting_speed = 0.1F;
inline constexpr float acceleration = 1.6F, braking = 6;  ///< Metres a second squared.
/// Seconds: the least wait and the most, and for how long after one people turn rather than wait
/// again.
inline constexpr float shortest_wait = 0.2F, longest_wait = 0.6F, restless_time = 0.4F;
/// Seconds without progress after which people squeeze onto the tile of someone going another way,
/// and of anyone; and for how long.
inline constexpr float standoff_time = 2, deadlock_time = 12, squeezing_time = 0.8F;

/// Those up to `overtake` try to turn first.
enum Reaction : int {
  avoid_widely,
  avoid,
  avoid_gently,
  avoid_slightly,
  overtake,
  match,
  meet_halfway,
  slow,
  slow_sharply,
  wait,
  none
};

/// The first person along a ray.
template <class Lanes>
struct Sighting {
  typename Lanes::Int tiles = 0;  ///< 0 for nobody.
  typename Lanes::Int word = 0;
  typename Lanes::Mask is_on_right = false;
};

template <class Mask>
struct Situation {
  Mask is_close, is_near, waits, is_oncoming, is_followed;
};

/// Figure 4.5.
template <class Int, class Mask>
THRONG_HD Int in_free_flow(const Situation<Mask>& it) {
  const Int avoiding =
      select(it.is_close, Int{avoid_widely}, select(it.is_near, Int{avoid}, Int{avoid_slightly}));
  const Int following =
      select(it.waits, Int{slow},
             select(it.is_close, Int{overtake}, select(it.is_near, Int{meet_halfway}, Int{none})));
  return select(it.is_oncoming || (it.waits && (it.is_close || !it.is_followed)), avoiding,
                select(it.is_followed, following, select(it.is_close, Int{wait}, Int{slow})));
}

/// Figure 4.6.
template <class Int, class Mask>
THRONG_HD Int in_congestion(const Situation<Mask>& it) {
  const Int held = select(it.is_close, Int{wait}, select(it.waits, Int{slow_sharply}, Int{slow}));
  return select(it.is_oncoming, select(it.is_close, Int{avoid_widely}, Int{avoid_gently}),
                select(it.is_followed && !it.waits, Int{match}, held));
}

/// By 1, 2 or 4 sixteenths of a turn: to the left if `side` is 1, and to the right if it is -1.
template <class Real>
THRONG_HD Vec2<Real> rotated(Vec2<Real> way, int size, std::type_identity_t<Real> side) {
  const float cosine = size == 1 ? 0.92387953F : (size == 2 ? 0.70710678F : 0);
  const float sine = size == 1 ? 0.38268343F : (size == 2 ? 0.70710678F : 1);
  return way * cosine + left_of(way) * (side * sine);
}

/// Whether the nine cells round someone are congested without those whom walls hide.
THRONG_HD bool sees_congestion(const Step& step, int slot) {
  const Float2 from = step.agents.position[slot];
  const Site<float> site = site_of(step.agents, slot);
  const int cell = cell_of(step.grid.shape, site);
  int seen = 0;
  for (int k = 1; k <= 3; ++k) {
    // Their own row comes first, since it needs the fewest lines of sight.
    const int middle = cell + (k % 3 - 1) * step.grid.shape.columns;
    for (int other = step.grid.start[middle - 1];
         other < step.grid.start[middle + 2] && seen < congested_cells; ++other) {
      const Float2 to = step.agents.position[other];
      const float open = step.work.clearance[slot] + step.work.clearance[other] - sight_margin;
      seen += length(to - from) < open ||
                      is_straight_walk(step.grid.shape, step.wall_index, site, to, 0)
                  ? 1
                  : 0;
    }
  }
  return seen == congested_cells;
}

template <class Lanes>
class Walker {
  using Real = typename Lanes::Real;
  using Int = typename Lanes::Int;
  using Mask = typename Lanes::Mask;
  using Vec = Vec2<Real>;

 public:
  THRONG_HD Walker(const Step& step, const Lanes& lanes)
      : step_(step),
        lanes_(lanes),
        position_(load(lanes, step.agents.position)),
        desired_(load(lanes, step.work.desired)),
        normal_(load(lanes, step.work.normal)),
        way_(desired_),
        room_(lanes.load(step.work.clearance) - lanes.load(step.agents.radius)),
        speed_(lanes.load(step.agents.top_speed)),
        timer_(lanes.load(step.agents.own[pause_column])),
        squeeze_(max(lanes.load(step.agents.own[squeeze_column]) - step.dt, 0.0F)) {}

  THRONG_HD void run(Mask mine) {
    const Agents& agents = step_.agents;
    const Vec heading = load(lanes_, agents.heading);
    const Mask rests = dot(desired_, desired_) == 0.0F;
    if (const Mask looks = mine && !rests && is_watched(step_, position_); any(looks)) {
      advise(heading, looks);
      look_ahead(looks);
    }
    way_ = select(rests, heading, way_);
    const Vec turned_to = hidac::turn<hidac::Style>(heading, way_, step_.dt);
    const Real before = lanes_.load(agents.speed);
    const Real wanted = select(rests || timer_ > 0.0F, Real{0.0F},
                               speed_ * clamp(dot(turned_to, way_), 0.0F, 1.0F));
    const Real speed = clamp(wanted, before - braking * step_.dt, before + acceleration * step_.dt);
    store_where(mine, lanes_, agents.heading, turned_to);
    store_where(mine, lanes_, agents.speed, speed);
    store_where(mine, lanes_, agents.own[pause_column], max(timer_ - step_.dt, -restless_time));
    store_where(mine, lanes_, agents.own[squeeze_column], squeeze_);
    store_where(mine, lanes_, step_.work.move, turned_to * (speed * step_.dt));
  }

 private:
  [[nodiscard]] THRONG_HD Site<Real> site_at(Vec2<Real> point) const {
    return site_of(step_.agents, lanes_).at(point);
  }

  /// Whether the nearest wall is met within that many metres. The route itself may lead close past
  /// one.
  [[nodiscard]] THRONG_HD Mask meets_wall(Vec way, float metres) const {
    const Real into = -dot(way, normal_) - max(-dot(desired_, normal_), 0.0F);
    return into > 0.05F && room_ < metres * into;
  }

  /// Out of 100 (4.3.1).
  [[nodiscard]] THRONG_HD Real mark(Vec way, Mask streams) const {
    const Real goal = 100.0F - 50.0F * length(way - desired_);
    const Real walls = select(meets_wall(way, tile_size), Real{0.0F},
                              select(meets_wall(way, 5 * tile_size), Real{60.0F}, Real{100.0F}));
    const Int word =
        gather(step_.tiles.flows, tile_of(step_, site_at(position_ + way * (2 * tile_size))));
    const Real flow = dot(vector_in(word), way) * to_real(intensity_of(word, tick_of(step_))) *
                      (50.0F / relaxation);
    return (goal + walls + 50.0F + select(streams, flow, Real{0.0F})) * (1.0F / 3);
  }

  /// Algorithm 4.4.
  THRONG_HD void advise(Vec heading, Mask looks) {
    constexpr float sixteenth = 0.41421356F;
    const Mask streams = setting(step_, lanes_, &Settings::streams) == 1;
    const Vec former = turned(heading, desired_, Real{sixteenth});
    way_ = select(looks, former, way_);
    Real best = mark(former, streams);
    for (int size = 1; size <= 2; ++size) {
      const Mask searches = looks && best < (size == 1 ? good_mark : fair_mark);
      for (int side = -1; side <= 1 && any(searches); side += 2) {
        const Vec trial = rotated(former, size, to_real(side));
        const Real theirs = mark(trial, streams);
        way_ = select(searches && theirs > best, trial, way_);
        best = select(searches, max(theirs, best), best);
      }
    }
    speed_ = select(looks && best < least_mark, Real{0.0F}, speed_);
  }

  /// Up to `range` tiles, or to `far_range` for those in free flow.
  [[nodiscard]] THRONG_HD Sighting<Lanes> cast_ray(Vec way, int range, Mask searching,
                                                   Mask is_free) const {
    const Int own = tile_of(step_, site_at(position_));
    const auto word_at = [&](Vec point) THRONG_INLINE_LAMBDA {
      const Int tile = tile_of(step_, site_at(point));
      return select(tile == own, Int{0}, gather(step_.tiles.people, tile));
    };
    Sighting<Lanes> seen;
    for (int k = 1; k <= far_range; ++k) {
      searching = searching && (is_free || Mask{k <= range});
      if (!any(searching)) {
        break;
      }
      const Vec point = position_ + way * (tile_size * to_real(k));
      const Mask is_wide = searching && is_free && Mask{k <= near_range};
      const Vec aside = left_of(way) * select(is_wide, Real{shoulder}, Real{0.0F});
      const Int left = word_at(point + aside);
      const Int word = any(is_wide) ? select(left == 0, word_at(point - aside), left) : left;
      const Mask hits = searching && word != 0;
      seen = {select(hits, Int{k}, seen.tiles), select(hits, word, seen.word),
              seen.is_on_right || (hits && left == 0)};
      searching = searching && !hits;
    }
    const Real metres = to_real(seen.tiles) * tile_size;
    for_each_distinct(
        lanes_.index(), seen.tiles > 0 && metres > lanes_.load(step_.work.clearance),
        [&](int slot, Mask lane) THRONG_INLINE_LAMBDA {
          const Vec end = position_ + way * metres;
          if (!is_straight_walk(step_.grid.shape, step_.wall_index, site_of(step_.agents, slot),
                                {from_bits(first_where(lane, bits_of(end.x))),
                                 from_bits(first_where(lane, bits_of(end.y)))},
                                0)) {
            seen.tiles = select(lane, Int{0}, seen.tiles);
          }
        });
    return seen;
  }

  /// By the least turn that is free, to `side` first. Returns those who have found none.
  THRONG_HD Mask dodge(Mask tries, Int least, Int most, Real side) {
    for (int turn = 0; turn < 6; ++turn, side = -side) {
      const int size = 1 << (turn / 2);
      const Vec trial = rotated(way_, size, side);
      if (const Mask looks =
              tries && least < size + 1 && most >= size && !meets_wall(trial, tile_size);
          any(looks)) {
        const Mask is_free = looks && cast_ray(trial, close_range, looks, false).tiles == 0;
        way_ = select(is_free, trial, way_);
        speed_ = select(is_free, speed_ * (1 - 0.12F * to_real(size)), speed_);
        tries = tries && !is_free;
      }
    }
    return tries;
  }

  THRONG_HD void look_ahead(Mask looks) {
    const Mask is_dense = streets::people_round(step_.grid, site_at(position_)) >= congested_cells;
    const Mask is_walled = looks && is_dense && lanes_.load(step_.work.clearance) < near_wall;
    const auto is_thin = [&](int slot, int /*same*/)
                             THRONG_INLINE_LAMBDA { return !sees_congestion(step_, slot); };
    const Mask is_congested =
        is_dense && !test_lanes(is_walled, lanes_.index(), lanes_.index(), is_thin);
    const Sighting<Lanes> seen = cast_ray(way_, near_range, looks, !is_congested);
    const Real cosine = dot(vector_in(seen.word), way_);
    const Situation<Mask> it{seen.tiles < close_range + 1, seen.tiles < near_range + 1,
                             speed_in(seen.word) < waiting_speed, cosine<-0.5F, cosine> 0.5F};
    const Real patience = select(it.is_followed, Real{deadlock_time}, Real{standoff_time});
    squeeze_ = select(seen.tiles > 0 && it.is_close && lanes_.load(step_.agents.stalled) > patience,
                      Real{squeezing_time}, squeeze_);
    const Mask squeezes = looks && squeeze_ > 0.0F;
    react(select(seen.tiles > 0 && !squeezes,
                 select(is_congested, in_congestion<Int>(it), in_free_flow<Int>(it)), Int{none}),
          seen);
    if (any(squeezes)) {
      const Vec aslant = rotated(desired_, 1, -1.0F);
      way_ = select(squeezes, select(meets_wall(aslant, tile_size), desired_, aslant), way_);
      speed_ = select(squeezes, min(lanes_.load(step_.agents.top_speed), 0.6F), speed_);
      timer_ = select(squeezes, min(0.0F, timer_), timer_);
    }
  }

  THRONG_HD void react(Int reaction, const Sighting<Lanes>& seen) {
    constexpr float slow_share = 0.6F, sharp_share = 0.3F, worth_overtaking = 0.85F;
    const Real top = lanes_.load(step_.agents.top_speed);
    const Real theirs = speed_in(seen.word);
    const Mask is_rested = timer_ <= -restless_time;
    const Mask halts = reaction == wait || reaction == avoid_widely;
    const Mask tries = reaction < overtake ||
                       (reaction == overtake && theirs < worth_overtaking * top) ||
                       (halts && !is_rested && timer_ <= 0.0F);
    const Mask is_stopped =
        dodge(tries, select(halts || reaction == avoid, Int{2}, Int{1}),
              select(halts, Int{4}, select(reaction == avoid_slightly, Int{1}, Int{2})),
              select(seen.is_on_right, Real{1.0F}, Real{-1.0F}));
    const Mask yields = reaction != none && (is_stopped || !tries);

    if (const Mask waits = yields && halts && is_rested; any(waits)) {
      const Real chance = random_unit(step_.seed, Purpose::stop, lanes_.load(step_.agents.id),
                                      step_.counters->step);
      timer_ = select(waits, shortest_wait + (longest_wait - shortest_wait) * chance, timer_);
    }
    // With the tiles between them to spare, they close up; on the very next one, they drop back.
    const Real matched =
        select(seen.tiles == 1, 0.8F * theirs, theirs + 0.15F * to_real(seen.tiles - 1));
    Real speed =
        speed_ * select(halts, Real{0.0F},
                        select(reaction == slow_sharply, Real{sharp_share}, Real{slow_share}));
    speed = select(reaction == match || reaction == overtake, min(speed_, matched), speed);
    speed = select(reaction == meet_halfway, min(speed_, (top + theirs) * 0.5F), speed);
    speed_ = select(yields, speed, speed_);
  }

  const Step& step_;
  const Lanes& lanes_;
  Vec position_, desired_, normal_;
  Vec way_;  ///< With `speed_`, what they want so far.
  Real room_, speed_, timer_, squeeze_;
};

struct Steer {
  static constexpr const char* name = "steer_city";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    if (const typename Lanes::Mask mine = using_model(step, lanes, Settings::key); any(mine)) {
      Walker<Lanes>(step, lanes).run(mine);
    }
  }
};

}  // namespace throng::kernels::city
