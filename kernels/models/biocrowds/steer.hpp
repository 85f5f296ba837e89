#pragma once

#include "kernels/models/biocrowds/bare_ground.hpp"
#include "kernels/models/biocrowds/claim.hpp"
#include "kernels/space/mover_search.hpp"

namespace throng::kernels::biocrowds {

/// Those who give way follow their markers with this lag, which evens out the luck of each deal.
/// They aim for up to `eagerness` times their own speed, so that the lag does not slow them.
inline constexpr float reaction_time = 0.25F, eagerness = 1.5F;
inline constexpr float stopping_time = 0.1F;  ///< The lag of those who want to stand. Seconds.
/// The markers behind someone at the back of a crowd hold them off it. After `creeping_after`
/// seconds without progress they edge on along their route at this share of their speed instead,
/// unless the ground ahead is bare.
inline constexpr float creeping_after = 2, creeping_share = 0.6F;
/// Less than this is standing. Metres a second.
inline constexpr float least_speed = 1e-3F;

/// Eq. 2.
template <class Lanes>
THRONG_HD auto motion_of(const Claims& claims, const Lanes& lanes) {
  const auto sum = [&](const int* column) THRONG_INLINE_LAMBDA {
    return to_real(lanes.load(column)) * (1 / claim_unit);
  };
  return motion_vector<typename Lanes::Real>({sum(claims.x), sum(claims.y)}, sum(claims.weight));
}

/// `motion` with the random term of section 4.3, for those who walk.
template <class Lanes, class Real>
THRONG_HD Vec2<Real> with_chance(const Step& step, const Lanes& lanes, Vec2<Real> motion,
                                 typename Lanes::Mask walks) {
  const Real random = setting(step, lanes, &Settings::random);
  const auto restless = walks && random > 0.0F;
  if (!any(restless)) {
    return motion;
  }
  const auto draw = [&](Purpose purpose) THRONG_INLINE_LAMBDA {
    const Real unit =
        random_unit(step.seed, purpose, lanes.load(step.agents.id), step.counters->step);
    return (unit * 2.0F - 1.0F) * random;
  };
  return select(restless, motion + Vec2<Real>{draw(Purpose::fidget_x), draw(Purpose::fidget_y)},
                motion);
}

/// Turns the sums over a person's markers into this step's walk.
struct Steer {
  static constexpr const char* name = "steer_biocrowds";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Mask = typename Lanes::Mask;
    const Mask mine = using_model(step, lanes, Settings::key);
    if (!any(mine)) {
      return;
    }
    const Agents& agents = step.agents;
    // The markers under a mover are free, and would draw those who dodge it back.
    const Mask hurries = lanes.load(own_scratch<Claims>(step).range2) < 0.0F ||
                         are_dodging<Lanes>(step, lanes.index());
    const Vec2<Real> desired = load(lanes, step.work.desired);
    const Mask walks = dot(desired, desired) > 0.0F;
    const Real top_speed = lanes.load(agents.top_speed);
    const Mask smooth = setting(step, lanes, &Settings::gives_way) == 1;
    const Real most = select(smooth, top_speed * eagerness, top_speed);
    const Real stride_time = max(setting(step, lanes, &Settings::stride_time), step.dt);
    const Mask held = smooth && walks && lanes.load(agents.stalled) > creeping_after;
    const Mask creeps =
        held && !are_bare(step, load(lanes, agents.position) + desired * edge_look, held);
    const Vec2<Real> motion = select(creeps, desired * (top_speed * creeping_share * stride_time),
                                     motion_of(own_scratch<Claims>(step), lanes));
    const Vec2<Real> aim =
        select(hurries, desired * most,
               velocity_for(with_chance(step, lanes, motion, walks), stride_time, most));

    const Vec2<Real> heading = load(lanes, agents.heading);
    const Vec2<Real> before = heading * lanes.load(agents.speed);
    const Vec2<Real> lagging =
        before + (aim - before) *
                     select(walks, Real{step.dt / reaction_time}, Real{step.dt / stopping_time});
    const Vec2<Real> velocity = select(smooth, at_most(lagging, top_speed), aim);
    const Real speed = length(velocity);
    const Mask moves = speed > least_speed;
    store_where(mine && moves, lanes, agents.heading, unit_or(velocity, heading));
    store_where(mine, lanes, agents.speed, select(moves, speed, Real{0.0F}));
    store_where(mine, lanes, step.work.move,
                select(moves, velocity * step.dt, Vec2<Real>{0.0F, 0.0F}));
  }
};

}  // namespace throng::kernels::biocrowds
