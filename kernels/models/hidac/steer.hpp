#pragma once

#include "kernels/maths/fixed_sum.hpp"
#include "kernels/maths/random.hpp"
#include "kernels/models/hidac/rules.hpp"
#include "kernels/models/hidac/settings.hpp"
#include "kernels/space/bodies.hpp"
#include "kernels/space/neighbours.hpp"
#include "kernels/space/wall_search.hpp"

namespace throng::kernels::hidac {

template <class Real>
struct Viewpoint {
  Vec2<Real> position, desired, heading;
  Real radius, give, clearance;
  Real sight, preference, overtaking, disc_diameter;
};

/// What a person makes of the people ahead.
template <class Lanes>
struct Perception {
  FixedVectorSum<Lanes, 16> tangents;
  FixedSum<Lanes, 16> hindrance;  ///< Only for a style that anticipates.
  typename Lanes::Int people = 0;
  typename Lanes::Real gap = unreachable;  ///< To the nearest body along the heading.
  typename Lanes::Mask behind_someone = false;
};

template <class Style, class Lanes>
THRONG_HD Perception<Lanes> perceive(const Step& step, const Lanes& lanes,
                                     const Viewpoint<typename Lanes::Real>& me) {
  using Real = typename Lanes::Real;
  using Int = typename Lanes::Int;
  using Mask = typename Lanes::Mask;
  Perception<Lanes> seen;
  const Real sight2 = square(me.sight);
  const Real clearance2 = square(me.clearance);
  const Real half_width = me.radius + Style::side_margin;
  // The path is narrower than the rectangle by this much at least, whoever is in it. A GPU thread
  // has no registers to spare for that.
  static_assert(Style::side_margin >= 0 && Style::path_width <= 1);
  const Real narrowing = 0.99F / Style::path_width * (half_width + step.largest_radius) /
                         (me.radius + step.largest_radius);
  const Vec2<Real> path = Lanes::width == 1 ? me.heading : me.heading * narrowing;
  const int rings = any(me.sight > cell_size - cell_blur / 2) ? 2 : 1;
  const auto matters = [&](int other) THRONG_INLINE_LAMBDA {
    const Vec2<Real> to = broadcast<Real>(step.agents.position[other]) - me.position;
    const Real distance2 = dot(to, to);
    // Nobody is ahead of themselves, so they are not counted.
    const Mask ahead = dot(to, me.desired) > 0.0F;
    // No wall is nearer than the clearance, so those within it can be counted at once.
    seen.people = seen.people - or_zero(both(ahead, distance2 < clearance2), Int{-1});
    const Real aside = min(abs(cross(me.desired, to)), abs(cross(path, to)));
    return both(both(ahead, distance2 < sight2), aside < half_width + step.agents.radius[other]);
  };
  const auto look_at = [&](const Neighbour<Int>& other, Mask is_neighbour) THRONG_INLINE_LAMBDA {
    const Vec2<Real> to = gather(step.agents.position, other) - me.position;
    const Real distance2 = dot(to, to);
    const Real inverse_distance = inverse_sqrt(distance2 + 1e-12F);
    const Real distance = distance2 * inverse_distance;
    const Mask visible = in_sight(step, lanes.index(), me.clearance, other, distance, is_neighbour);
    const Real ahead = dot(to, me.desired);
    const Real left = cross(me.desired, to);
    const Real theirs = gather(step.agents.radius, other);
    const Real radii = me.radius + theirs;
    const Real off_path = abs(cross(me.heading, to));
    const Mask in_rectangle = visible && abs(left) < radii + Style::side_margin;
    const Real cosine = dot(me.desired, gather(step.work.desired, other));
    // The fallen do not step aside, so the rules for oncoming people would hold up those who
    // anticipate.
    const Mask same_way = cosine > 0.0F || (Mask{Style::anticipates} && theirs <= lying_radius);

    const Real their_give = gather(step.work.give, other);
    const Real touching = touching_distance(radii, me.give + their_give, cosine);
    Real gap = felt_gap<Style>(distance - touching, same_way);
    Real overtaking = me.overtaking;
    if constexpr (Style::anticipates) {
      const Real slowness = slowness_of(their_give, me.radius);
      gap = Style::opening_gap(gap, slowness, me.clearance - me.radius, same_way);
      overtaking = overtaking * Style::urge_to_pass(slowness);
      seen.hindrance.add(Style::hindrance(distance, same_way),
                         seen.hindrance.scaled(in_rectangle, 1.0F));
    }

    const Real weight =
        avoidance_weight<Style>(distance, me.sight, overtaking, same_way) * inverse_distance;
    const Mask right = passes_on_right(ahead, left, me.preference, same_way);
    seen.tangents.add(in_rectangle, left_of(to), select(right, -weight, weight));

    const Mask in_the_way = visible && theirs > lying_radius && dot(to, me.heading) > 0.0F &&
                            off_path < touching * Style::path_width;
    seen.gap = select(in_the_way, min(gap, seen.gap), seen.gap);

    seen.behind_someone =
        seen.behind_someone || (in_rectangle && cosine > queue_cosine &&
                                in_waiting_disc(distance2, ahead, me.disc_diameter));
  };
  for_each_neighbour(step.grid, site_of(step.agents, lanes).at(me.position), lanes.index(), rings,
                     matters, look_at);
  return seen;
}

/// Turns the desired direction into this step's walk.
template <class Style>
struct Steer {
  static constexpr const char* name = Style::name;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Mask = typename Lanes::Mask;
    const Mask mine = using_model(step, lanes, Style::key);
    if (!any(mine)) {
      return;
    }
    const Agents& agents = step.agents;
    const float dt = step.dt;

    const Real crowded = crowding(lanes.load(agents.density));
    const Real radius = lanes.load(agents.radius);
    const Viewpoint<Real> me{load(lanes, agents.position),
                             load(lanes, step.work.desired),
                             load(lanes, agents.heading),
                             radius,
                             lanes.load(step.work.give),
                             lanes.load(step.work.clearance),
                             rectangle_length(crowded),
                             blend(sparse_preference, Style::dense_preference, crowded) *
                                 setting(step, lanes, &Settings::right_preference),
                             setting(step, lanes, &Settings::overtaking),
                             Style::disc * (radius + trait(step, lanes, &Profile::personal_space))};
    const Perception<Lanes> seen = perceive<Style>(step, lanes, me);
    const Real density = lanes.load(agents.density);
    const Mask walking = dot(me.desired, me.desired) > 0.0F;

    // Eq. 8 grows with the square of the rectangle's length; its weight in eq. 1 undoes that.
    const Vec2<Real> dodge = seen.tangents.total() * (1.0F / square(me.sight));
    const Vec2<Real> normal = load(lanes, step.work.normal);
    const Real room = me.clearance - radius;
    const Vec2<Real> force = me.desired + wall_avoidance<Style>(me.desired, normal, room) +
                             clear_of_wall(dodge, normal, room);
    const Vec2<Real> wanted = unit_or(force, me.heading);
    const Vec2<Real> heading = turn<Style>(me.heading, wanted, dt);

    const auto id = lanes.load(agents.id);
    const Mask pushed_back = lanes.load(agents.resistance) > stopping_push;
    const Real stop_timer =
        next_stop_timer(lanes.load(agents.own[stop_timer_column]),
                        pushed_back && setting(step, lanes, &Settings::stops) == 1,
                        random_unit(step.seed, Purpose::stop, id, step.counters->step), dt);
    const Real waited =
        next_waited(lanes.load(agents.waited),
                    seen.behind_someone && setting(step, lanes, &Settings::waits) == 1,
                    random_unit(step.seed, Purpose::patience, id, 0), dt);

    Real time_gap = setting(step, lanes, &Settings::time_gap);
    Real shuffle_speed = setting(step, lanes, &Settings::shuffle_speed);
    Real top_speed = lanes.load(agents.top_speed);
    if constexpr (Style::anticipates) {
      top_speed = select(time_gap > 0.0F, top_speed * Style::ease(seen.hindrance.total(), density),
                         top_speed);
      shuffle_speed = shuffle_speed * Style::shuffle(room);
      time_gap = time_gap * Style::caution(seen.hindrance.total(), room);
    }
    const Real free_speed = following_speed(seen.gap, time_gap, shuffle_speed,
                                            setting(step, lanes, &Settings::press), top_speed);
    // People turn before they stride out.
    const Real aligned = clamp(dot(heading, wanted), 0.0F, 1.0F);
    const Mask halted = !walking || pushed_back || stop_timer > 0.0F || waited > 0.0F;
    const Real speed = next_speed<Style>(lanes.load(agents.speed),
                                         select(halted, Real{0.0F}, free_speed * aligned), dt);

    const Real learnt = next_density(density, to_real(seen.people), me.clearance, dt);
    store_where(mine && walking, lanes, agents.density, learnt);
    store_where(mine, lanes, agents.heading, heading);
    store_where(mine, lanes, agents.speed, speed);
    store_where(mine, lanes, agents.own[stop_timer_column], stop_timer);
    store_where(mine, lanes, agents.waited, waited);
    store_where(mine, lanes, step.work.move, heading * (speed * dt));
  }
};

}  // namespace throng::kernels::hidac
