#pragma once

// Aggregate dynamics (Narain, Golas, Curtis and Lin 2009). People do not look at each other: the
// pressure stage turns their preferred velocities into a flow, and keep_apart.hpp parts pairs.

#include "kernels/models/aggregate/settings.hpp"
#include "kernels/state/step.hpp"

namespace throng::kernels::aggregate {

struct Steer {
  static constexpr const char* name = "steer_aggregate";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    const auto mine = using_model(step, lanes, Settings::key);
    const Vec2<Real> desired = load(lanes, step.work.desired);
    const auto walking = dot(desired, desired) > 0.0F;
    const Real speed = select(walking, lanes.load(step.agents.top_speed), Real{0.0F});
    store_where(mine && walking, lanes, step.agents.heading, desired);
    store_where(mine, lanes, step.agents.speed, speed);
    store_where(mine, lanes, step.work.move, desired * (speed * step.dt));
  }
};

}  // namespace throng::kernels::aggregate
