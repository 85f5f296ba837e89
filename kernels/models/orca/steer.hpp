#pragma once

#include "kernels/models/orca/settings.hpp"
#include "kernels/models/orca/walls.hpp"
#include "kernels/space/neighbours.hpp"
#include "kernels/space/parting.hpp"

namespace throng::kernels::orca {

/// What others go by.
struct Shown {
  Vec2Column velocity;
  float* body;  ///< The radius; negative for those who leave all the keeping clear to others.
};

/// No neighbour or wall is seen from further than this. Metres.
inline constexpr float longest_sight = max_rings * cell_size - cell_blur;

/// ORCA has no way out of a symmetric meeting. So the preferred velocity of someone who has got
/// nowhere for a while swings to the right, by a tangent that grows to `widest_swerve`.
inline constexpr float swerve_after = 1, swerve_time = 2, widest_swerve = 1;
/// An arch at a door stands on those who touch its jambs. So someone who has stalled for a while
/// squeezes past others by a share of their radius, in full within `jamb_room` metres of a wall.
inline constexpr float squeeze_after = 2, tightest_share = 0.5F, jamb_room = 0.1F;

template <class Real>
THRONG_HD Vec2<Real> swerved(Vec2<Real> desired, Real stalled) {
  const Real swerve = clamp((stalled - swerve_after) * (1 / swerve_time), 0.0F, 1.0F);
  return unit_or(desired - left_of(desired) * (swerve * widest_swerve), desired);
}

template <class Real>
THRONG_HD Real squeezed(Real radius, Real clearance, Real stalled) {
  return radius - radius * tightest_share * clamp(stalled - squeeze_after, 0.0F, 1.0F) *
                      clamp(2.0F - (clearance - radius) * (1 / jamb_room), 0.0F, 1.0F);
}

/// Keeps the last step's velocities for `Steer`, which overwrites them.
struct ShowVelocity {
  static constexpr const char* name = "show_velocity";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    const auto reciprocal = using_model(step, lanes, Settings::key);
    const Vec2<Real> chosen = load(lanes, step.agents.heading) * lanes.load(step.agents.speed);
    store(lanes, own_scratch<Shown>(step).velocity,
          select(reciprocal, chosen, load(lanes, step.agents.velocity)));
    const Real radius = lanes.load(step.agents.radius);
    lanes.store(own_scratch<Shown>(step).body, select(reciprocal, radius, -radius));
  }
};

/// The nearest people in sight, as many as any lane has `wanted`: the order of the planes matters.
template <class Lanes>
THRONG_HD auto nearest_in_sight(const Step& step, const Lanes& lanes, typename Lanes::Int wanted,
                                Workspace<Lanes>& memory) {
  using Real = typename Lanes::Real;
  using Mask = typename Lanes::Mask;
  const Agents& agents = step.agents;
  const auto me = lanes.index();
  int size = 0;
  while (any(wanted > size)) {
    ++size;
  }
  auto nearest = memory.ranking(me, unreachable, size);
  const Vec2<Real> position = load(lanes, agents.position);
  const Real clearance = lanes.load(step.work.clearance);
  const Real range = select(wanted > 0, setting(step, lanes, &Settings::range), Real{0.0F});
  const Real range2 = square(range);
  const auto in_range = [&](int other) THRONG_INLINE_LAMBDA {
    const Vec2<Real> to = broadcast<Real>(agents.position[other]) - position;
    return dot(to, to) < range2;
  };
  const auto consider = [&](const auto& other, Mask near) THRONG_INLINE_LAMBDA {
    const Vec2<Real> to = gather(agents.position, other) - position;
    const Real distance2 = dot(to, to);
    near = near && distance2 <= nearest.last_key();
    if (step.minds.panic.falls == 1) {
      near = near && gather(agents.radius, other) > lying_radius;
    }
    if (any(near)) {
      near = in_sight(step, me, clearance, other, sqrt(distance2), near);
      nearest.offer(agents.id, other.slot, select(near, distance2, Real{2 * unreachable}));
    }
  };
  for_each_neighbour(step.grid, site_of(step.agents, lanes).at(position), me,
                     any(range > sight_of_walls) ? 2 : 1, in_range, consider);
  return nearest;
}

template <class Real>
THRONG_HD Real wall_range(Real horizon, Real max_speed, Real radius) {
  return min(horizon * max_speed + radius, longest_sight);
}

/// `planes` is the empty list of `memory`.
THRONG_HD void add_walls(const Step& step, const OneLane& lane, bool wanted,
                         Workspace<OneLane>& memory, Planes<float>& planes) {
  if (!wanted) {
    return;
  }
  const int slot = lane.index();
  const Profile& profile = step.profiles[step.agents.profile[slot]];
  const float horizon = setting(step, lane, &Settings::wall_horizon);
  const float max_speed = max(profile.max_speed, step.agents.top_speed[slot]);
  wall_planes(step, site_of(step.agents, slot), own_scratch<Shown>(step).velocity[slot],
              profile.radius, horizon, wall_range(horizon, max_speed, profile.radius), memory,
              planes);
}

/// SIMD lanes find theirs one at a time.
template <class Lanes, class Real = typename Lanes::Real>
THRONG_HD void add_walls(const Step& step, const Lanes& lanes, typename Lanes::Mask wanted,
                         Workspace<Lanes>& /*memory*/, Planes<Real>& planes) {
  if (!any(wanted)) {
    return;
  }
  constexpr int width = Lanes::width;
  float x[most_wall_planes][width]{};
  float y[most_wall_planes][width]{};
  float least[most_wall_planes][width]{};
  int most = 0;
  const auto slots = lanes.index();
  for_each_lane(wanted && lanes.active(), slots, slots - first_lane(slots),
                [&](int slot, int lane) THRONG_INLINE_LAMBDA {
                  Workspace<OneLane> own_memory;
                  Planes<float> own = own_memory.planes();
                  add_walls(step, OneLane{slot}, true, own_memory, own);
                  for (int k = 0; k < own.size(); ++k) {
                    x[k][lane] = own[k].normal.x;
                    y[k][lane] = own[k].normal.y;
                    least[k][lane] = own[k].least;
                  }
                  most = max(most, own.size());
                });
  const Lanes all = Lanes::starting_at(0, width);
  for (int k = 0; k < most; ++k) {
    const Vec2<Real> normal{all.load(x[k]), all.load(y[k])};
    planes.add(only_if(dot(normal, normal) > 0.0F, HalfPlane<Real>{normal, all.load(least[k])}));
  }
}

struct Steer {
  static constexpr const char* name = "steer_orca";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;
    using Mask = typename Lanes::Mask;
    const Mask mine = using_model(step, lanes, Settings::key);
    if (!any(mine)) {
      return;
    }
    const Agents& agents = step.agents;
    const Vec2<Real> position = load(lanes, agents.position);
    const Vec2<Real> velocity = load(lanes, own_scratch<Shown>(step).velocity);
    const Real radius = lanes.load(agents.radius);
    const Real top_speed = lanes.load(agents.top_speed);
    const Real max_speed = max(trait(step, lanes, &Profile::max_speed), top_speed);

    Workspace<Lanes> memory;
    const Real range = wall_range(setting(step, lanes, &Settings::wall_horizon), max_speed, radius);
    Planes<Real> planes = memory.planes();
    add_walls(
        step, lanes,
        mine && (range > sight_of_walls || lanes.load(step.work.clearance) < range + cell_blur),
        memory, planes);
    const int walls = planes.size();

    const Int wanted = select(mine, setting(step, lanes, &Settings::neighbours), Int{0});
    const auto nearest = nearest_in_sight(step, lanes, wanted, memory);
    const Real reach =
        squeezed(radius, lanes.load(step.work.clearance), lanes.load(agents.stalled)) +
        trait(step, lanes, &Profile::personal_space);
    const Real inverse_horizon = 1.0F / setting(step, lanes, &Settings::horizon);
    const auto plane_of_person = [&](int k, Mask heeds) THRONG_INLINE_LAMBDA {
      const Int other = nearest.slot(k);
      const Real body = gather(own_scratch<Shown>(step).body, other);
      const Vec2<Real> away =
          offset_or_parting(step, lanes, other, heeds, position - gather(agents.position, other));
      const Encounter<Real> pair{away * -1.0F,
                                 velocity - gather(own_scratch<Shown>(step).velocity, other),
                                 reach + abs(body)};
      const Real share = select(body > 0.0F, Real{0.5F}, Real{1.0F});
      return only_if(heeds, avoid_person(pair, velocity, share, inverse_horizon, step.dt));
    };
    constexpr int stored = Workspace<Lanes>::stored_planes;
    int people = 0;
    for (; people < nearest.size() && any(nearest.has(people)); ++people) {
      if (planes.size() < stored) {
        planes.add(plane_of_person(people, nearest.has(people) && wanted > people));
      }
    }
    const auto all = completed<Lanes>(planes, walls + people, [&](int k) THRONG_INLINE_LAMBDA {
      return plane_of_person(k - walls, true);
    });

    const Vec2<Real> desired = swerved(load(lanes, step.work.desired), lanes.load(agents.stalled));
    const Vec2<Real> chosen = safest_velocity(all, walls, max_speed, desired * top_speed, mine);
    const Real speed = length(chosen);
    store_where(mine, lanes, agents.heading, unit_or(chosen, load(lanes, agents.heading)));
    store_where(mine, lanes, agents.speed, speed);
    store_where(mine, lanes, step.work.move, chosen * step.dt);
  }
};

}  // namespace throng::kernels::orca
