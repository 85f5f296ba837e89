#pragma once

// The pairwise collision resolution of section 3.3, on the positions that the moves would lead to.
// One pass parts everyone from all their neighbours. A second, which needs no search, parts them
// again from the few who were deepest in their space, if those are still too close.

#include "kernels/models/aggregate/settings.hpp"
#include "kernels/space/ranking.hpp"
#include "kernels/stages/separate.hpp"
#include "kernels/stages/walls.hpp"

namespace throng::kernels::aggregate {

inline constexpr int deepest_count = 3;

struct Parting {
  Vec2Column aim;     ///< Where the move would end.
  float* body;        ///< The radius; negative for those who leave all the keeping clear to others.
  Vec2Column parted;  ///< Where it ends once pairs have parted.
  int* deepest[deepest_count];  ///< The slots of those who pushed hardest then.
};

/// A push from straight ahead also has this much to the right, which parts an exact head-on pair.
inline constexpr float right_hand = 0.1F;
/// Someone who has got nowhere for this many seconds gives up, within another, their distance from
/// those who do not yield. They then shoulder their way through people who stand.
inline constexpr float shouldering_after = 2;
/// In a lane so narrow that walls hide every node, there is no pressure. People there slow down
/// with the push from ahead instead, and halt at this. Metres.
inline constexpr float halting_push = 0.012F;

/// The share of their personal space that people insist on in the second pass, and the share of
/// its pushes that they follow.
inline constexpr float inner_space = 0.8F, second_share = 0.8F;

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
        setting(step, lanes, &Settings::separates) == 1 && dot(desired, desired) > 0.0F;
    const auto radius = lanes.load(step.agents.radius);
    store(lanes, own_scratch<Parting>(step).aim,
          slide(step, lanes, load(lanes, step.agents.position), load(lanes, step.work.move)));
    lanes.store(own_scratch<Parting>(step).body, select(yields, radius, -radius));
  }
};

/// How much room someone wants.
template <class Real>
struct Wish {
  template <class Lanes>
  THRONG_HD Wish(const Step& step, const Lanes& lanes, float share_of_space)
      : radius(abs(lanes.load(own_scratch<Parting>(step).body))),
        // Those who want to stand give way only to bodies.
        space(select(lanes.load(own_scratch<Parting>(step).body) > 0.0F,
                     trait(step, lanes, &Profile::personal_space) * share_of_space, Real{0.0F})),
        waived(space * clamp(lanes.load(step.agents.stalled) - shouldering_after, 0.0F, 1.0F)) {}

  /// Their part in parting from someone `distance` away; see `Parting::body`. Metres.
  [[nodiscard]] THRONG_HD Real push(Real distance, Real other_body) const {
    const Real overlap = radius + space + abs(other_body) - distance;
    return max(select(other_body > 0.0F, overlap * 0.5F, overlap - waived), 0.0F);
  }

  Real radius, space, waived;
};

/// A push of less than this does not count among the deepest. Metres.
inline constexpr float least_deep_push = 1e-3F;

struct KeepApart {
  static constexpr const char* name = "keep_apart";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;
    using Mask = typename Lanes::Mask;
    const Agents& agents = step.agents;
    const Vec2<Real> aim = load(lanes, own_scratch<Parting>(step).aim);
    store(lanes, own_scratch<Parting>(step).parted, aim);
    const Mask mine = setting(step, lanes, &Settings::separates) == 1;
    if (!any(mine)) {
      return;
    }
    const Int slot = lanes.index();
    const Vec2<Real> position = load(lanes, agents.position);
    const Real clearance = lanes.load(step.work.clearance);
    const Vec2<Real> desired = load(lanes, step.work.desired);
    const Wish<Real> wish(step, lanes, 1);
    const Real reach = wish.radius + wish.space + step.largest_radius;

    FixedVectorSum<Lanes, 20> pushes;
    FixedSum<Lanes, 20> total;
    Ranking<Lanes, deepest_count> deepest(slot, -least_deep_push);
    Real blocked = 0.0F;
    const auto is_near = [&](int other) THRONG_INLINE_LAMBDA {
      const Vec2<Real> away = aim - broadcast<Real>(own_scratch<Parting>(step).aim[other]);
      return dot(away, away) < square(reach);
    };
    const auto part = [&](const Neighbour<Int>& other, Mask near) THRONG_INLINE_LAMBDA {
      const Vec2<Real> away = offset_or_parting(
          step, lanes, other, near, aim - gather(own_scratch<Parting>(step).aim, other));
      const Real inverse_distance = inverse_sqrt(dot(away, away) + 1e-20F);
      const Real distance = dot(away, away) * inverse_distance;
      // The search goes by where people are now, and so do walls.
      if (any(near && distance + 2 * step.longest_move > clearance)) {
        const Real apart = length(position - gather(agents.position, other));
        near = in_sight(step, slot, clearance, other, apart, near && apart < sight_of_walls);
      }
      const Real body = gather(own_scratch<Parting>(step).body, other);
      near = near && abs(body) > lying_radius;
      const Real push = select(near, wish.push(distance, body), Real{0.0F});
      const Real head_on = max(-dot(desired, away) * inverse_distance, 0.0F);
      pushes.add(near, away + left_of(away) * (head_on * right_hand), push * inverse_distance);
      total.add(push, total.scaled(near, 1.0F));
      deepest.offer(agents.id, other.slot, -push);
      blocked = select(near && push * head_on > blocked, push * head_on, blocked);
    };
    for_each_neighbour(step.grid, site_of(step.agents, lanes).at(position), slot, 1, is_near, part,
                       Vicinity<Lanes>(own_scratch<Parting>(step).aim, aim, reach));

    Vec2<Real> move = aim - position;
    if (step.pressure.used()) {
      const Mask off_grid =
          lanes.load(step.scratch.bulk) > 0.0F && lanes.load(step.scratch.sees) == 0;
      move = select(off_grid, move * max(1.0F - blocked * (1 / halting_push), 0.0F), move);
    }
    move = move + pushes.total() * damping(total.total() / -deepest.key(0));
    const Real furthest = (lanes.load(agents.top_speed) + fastest_push) * step.dt;
    store_where(mine, lanes, own_scratch<Parting>(step).parted,
                slide(step, lanes, position, at_most(move, furthest)));
    for (int k = 0; k < deepest_count; ++k) {
      lanes.store(own_scratch<Parting>(step).deepest[k], deepest.slot(k));
    }
  }
};

struct PartAgain {
  static constexpr const char* name = "part_again";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    const auto mine = setting(step, lanes, &Settings::separates) == 1;
    if (!any(mine)) {
      return;
    }
    const Vec2<Real> aim = load(lanes, own_scratch<Parting>(step).parted);
    const Wish<Real> wish(step, lanes, inner_space);
    Vec2<Real> move = aim - load(lanes, step.agents.position);
    for (int k = 0; k < deepest_count; ++k) {
      const auto other =
          select(mine, lanes.load(own_scratch<Parting>(step).deepest[k]), lanes.index());
      if (!any(other != lanes.index())) {
        break;
      }
      const Vec2<Real> away = aim - gather(own_scratch<Parting>(step).parted, other);
      const Real distance = length(away);
      const Real push = wish.push(distance, gather(own_scratch<Parting>(step).body, other));
      move = select(other != lanes.index(),
                    move + away * (second_share * push / max(distance, 0.01F)), move);
    }
    const Real furthest = (lanes.load(step.agents.top_speed) + fastest_push) * step.dt;
    store_where(mine, lanes, step.work.move, at_most(move, furthest));
  }
};

}  // namespace throng::kernels::aggregate
