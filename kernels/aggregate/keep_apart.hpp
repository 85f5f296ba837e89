#pragma once

// The pairwise collision resolution of section 3.3, on the positions that the moves would lead to.

#include "kernels/stages/separate.hpp"
#include "kernels/stages/walls.hpp"

namespace throng::kernels::aggregate {

/// A push from straight ahead also has this much to the right, so that no meeting is a deadlock.
inline constexpr float right_hand = 0.1F;

/// The share of the sum of their pushes that someone follows. A lone pair parts in one step, but
/// six neighbours who all did so would overshoot and shake. `contacts` is the sum over the largest.
template <class Real>
THRONG_HD Real damping(Real contacts) {
  return 1.0F / max(0.4F + 0.4F * contacts, 1.0F);
}

/// Shows where everyone's move would end, so that nobody counts on a neighbour to enter a wall.
struct Aim {
  static constexpr const char* name = "aim";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const auto desired = load(lanes, step.work.desired);
    const auto yields =
        trait(step, lanes, &Profile::separates) == 1 && dot(desired, desired) > 0.0F;
    const auto radius = lanes.load(step.agents.radius);
    store(lanes, step.scratch.shown,
          slide(step, lanes, load(lanes, step.agents.position), load(lanes, step.work.move)));
    lanes.store(step.scratch.body, select(yields, radius, -radius));
  }
};

struct KeepApart {
  static constexpr const char* name = "keep_apart";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;
    using Mask = typename Lanes::Mask;
    const Mask mine = trait(step, lanes, &Profile::separates) == 1;
    if (!any(mine)) {
      return;
    }
    const Agents& agents = step.agents;
    const Int slot = lanes.index();
    const Vec2<Real> position = load(lanes, agents.position);
    const Vec2<Real> aim = load(lanes, step.scratch.shown);
    const Real clearance = lanes.load(step.work.clearance);
    const Vec2<Real> desired = load(lanes, step.work.desired);
    // Those who want to stand give way only to bodies.
    const Real body = lanes.load(step.scratch.body);
    const Real reach =
        select(body > 0.0F, body + trait(step, lanes, &Profile::personal_space), -body);

    FixedVectorSum<Lanes, 20> pushes;
    FixedSum<Lanes, 20> total;
    Real largest = 1e-3F;
    const auto is_near = [&](int other) THRONG_INLINE_LAMBDA {
      const Vec2<Real> away = aim - broadcast<Real>(step.scratch.shown[other]);
      return both(dot(away, away) < square(reach + agents.radius[other]), slot != other);
    };
    const auto part = [&](const Neighbour<Int>& other, Mask near) THRONG_INLINE_LAMBDA {
      const Vec2<Real> away =
          offset_or_parting(step, lanes, other, near, aim - gather(step.scratch.shown, other));
      const Real inverse_distance = inverse_sqrt(dot(away, away) + 1e-20F);
      const Real distance = dot(away, away) * inverse_distance;
      // The search goes by where people are now, and so do walls.
      if (any(near && distance + 2 * step.longest_move > clearance)) {
        const Real apart = length(position - gather(agents.position, other));
        near = in_sight(step, slot, clearance, other, apart, near && apart < sight_of_walls);
      }
      const Real other_body = gather(step.scratch.body, other);
      const Real overlap = max(reach + abs(other_body) - distance, 0.0F);
      const Real share = select(other_body > 0.0F, overlap * 0.5F, overlap);
      const Real head_on = max(-dot(desired, away) * inverse_distance, 0.0F);
      pushes.add(near, away + left_of(away) * (head_on * right_hand), share * inverse_distance);
      total.add(share, total.scaled(near, 1.0F));
      largest = select(near && share > largest, share, largest);
    };
    for_each_neighbour(step.grid, position, 1, is_near, part);

    const Vec2<Real> push = pushes.total() * damping(total.total() / largest);
    const Real furthest = (lanes.load(agents.top_speed) + fastest_push) * step.dt;
    store_where(mine, lanes, step.work.move, at_most(aim - position + push, furthest));
  }
};

}  // namespace throng::kernels::aggregate
