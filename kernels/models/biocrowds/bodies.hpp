#pragma once

// The guarantee of A.3. A body stays on its own side of a line across the middle of each gap
// between it and another, so no two can come to overlap, whatever each of them does. The lines come
// from the neighbours themselves: the paper's hull of the markers only approximates them.

#include "kernels/models/biocrowds/rules.hpp"
#include "kernels/models/biocrowds/settings.hpp"
#include "kernels/models/velocity_program.hpp"
#include "kernels/space/ranking.hpp"
#include "kernels/stages/walls.hpp"

namespace throng::kernels::biocrowds {

/// This many neighbours give a line each. The move is too short to reach the lines of the rest.
inline constexpr int nearest_count = 6;
/// Bodies plan to leave this much between them, which takes up the rounding of their positions. The
/// move that results must leave `last_gap`, which takes up that of the check itself. Metres.
inline constexpr float planned_gap = 2e-3F, last_gap = 1e-5F;
/// Whoever overlaps a body this far has none of the kind, so that check has nothing to guard.
inline constexpr float foreign_gap = -1e-4F;

/// How far a body may move towards another, if they are to leave `spare` between them. Metres.
template <class Real>
THRONG_HD Real half_of(Real gap, float spare) {
  return max(gap - spare, 0.0F) * 0.5F;
}

/// The nearest bodies: those in view up to a gap of `sight`, and even behind a wall those that a
/// step could bring into touch. People step over the fallen.
template <class Lanes>
class Company {
 public:
  using Real = typename Lanes::Real;
  using Int = typename Lanes::Int;
  using Mask = typename Lanes::Mask;

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the arrays are filled up to `count_`.
  THRONG_HD Company(const Step& step, const Lanes& lanes, Mask wanted, Real fastest, float sight) {
    const Agents& agents = step.agents;
    const Vec2<Real> position = load(lanes, agents.position);
    const Real clearance = lanes.load(step.work.clearance);
    const Real radius = lanes.load(agents.radius);
    const Real within_grid = (sight_of_walls - step.largest_radius) - radius;
    // A wall that pushes a body off adds to its move.
    const Real touch = min(fastest * (2 * step.dt) + radius * 0.4F, within_grid);
    none_ = min(max(touch, sight), within_grid);
    Ranking<Lanes, nearest_count> ranking(lanes.index(), none_);
    Real rest = touch;
    const Real reach = select(wanted, none_ + radius, Real{0.0F});
    const auto is_near = [&](int other) THRONG_INLINE_LAMBDA {
      const Vec2<Real> to = broadcast<Real>(agents.position[other]) - position;
      const Real theirs = agents.radius[other];
      return both(theirs > lying_radius, dot(to, to) < square(reach + theirs));
    };
    const auto rank = [&](const auto& other, Mask near) THRONG_INLINE_LAMBDA {
      const Real distance = length(gather(agents.position, other) - position);
      const Real gap = distance - (radius + gather(agents.radius, other));
      const Mask counts =
          (near && gap < touch) || in_sight(step, lanes.index(), clearance, other, distance, near);
      const Real key = select(counts, gap, Real{unreachable});
      rest = min(rest, max(key, ranking.last_key()));
      ranking.offer(agents.id, other.slot, key);
    };
    for_each_neighbour(step.grid, site_of(step.agents, lanes).at(position), lanes.index(), 1,
                       is_near, rank,
                       Vicinity<Lanes>(agents.position, position, reach + step.largest_radius));
    // The search has the ranking in registers only as long as no index into it is a variable.
    for (int k = 0; k < nearest_count; ++k) {
      slots_[k] = ranking.slot(k);
      gaps_[k] = ranking.key(k);
    }
    gap_to_the_rest_ = rest;
    if constexpr (Lanes::width > 1) {
      round_ = slots_round<Int>(step.grid, site_of(agents, lanes));
    }
    int count = 0;
#ifdef __CUDA_ARCH__
#pragma unroll 1  // Or nvcc holds on to the entries in registers too, and spills.
#endif
    for (; count < nearest_count && any(has(count)); ++count) {
      const Vec2<Real> to = gather(agents.position, row(count)) - position;
      distances_[count] = length(to);
      ways_[count] = to * (1.0F / max(distances_[count], 1e-6F));
    }
    count_ = count;
  }

  /// The most that any lane has.
  [[nodiscard]] THRONG_HD int count() const { return count_; }
  [[nodiscard]] THRONG_HD Mask has(int k) const { return gaps_[k] < none_; }
  [[nodiscard]] THRONG_HD SlotInRuns<Int> row(int k) const {
    SlotInRuns<Int> row = Lanes::width > 1 ? round_ : SlotInRuns<Int>{};
    row.slot = slots_[k];
    return row;
  }
  [[nodiscard]] THRONG_HD Real gap(int k) const { return gaps_[k]; }
  [[nodiscard]] THRONG_HD Real distance(int k) const { return distances_[k]; }
  /// A unit vector towards them; zero in the lanes that have none.
  [[nodiscard]] THRONG_HD Vec2<Real> way(int k) const { return ways_[k]; }
  /// Everyone else is at least this far off.
  [[nodiscard]] THRONG_HD Real gap_to_the_rest() const { return gap_to_the_rest_; }

  /// Eq. 10: the share of `move` that keeps to this side of the line of each whose gap is above
  /// `ignored`.
  [[nodiscard]] THRONG_HD Real share_allowed(Vec2<Real> move, float spare, float ignored) const {
    Real share = reduction(length(move), half_of(gap_to_the_rest(), spare));
    for (int k = 0; k < count_; ++k) {
      const Real allowed = reduction(dot(move, way(k)), half_of(gap(k), spare));
      share = select(gap(k) > ignored && allowed < share, allowed, share);
    }
    return share;
  }

 private:
  SlotInRuns<Int> round_;  ///< Only SIMD lanes gain by it.
  Int slots_[nearest_count];
  Vec2<Real> ways_[nearest_count];
  Real gaps_[nearest_count], distances_[nearest_count];
  Real none_, gap_to_the_rest_;
  int count_;
};

/// Allows no velocity that takes the body into its nearest wall within a step.
template <class Lanes>
THRONG_HD auto wall_plane(const Step& step, const Lanes& lanes) {
  const auto normal = load(lanes, step.work.normal);
  const auto room = lanes.load(step.work.clearance) - lanes.load(step.agents.radius);
  return only_if(dot(normal, normal) > 0.0F,
                 HalfPlane<typename Lanes::Real>{normal, max(room, 0.0F) * (-1 / step.dt)});
}

/// An approach that stands for no limit.
inline constexpr float any_approach = -1;

/// The velocity nearest to `wanted` that keeps out of the nearest wall, and approaches each of the
/// company no faster than `approach(k)`. Standing is always allowed, so an edge has no point
/// to offer only if the velocity so far misses it by rounding alone.
template <class Lanes, class Real, class Approach>
THRONG_HD Vec2<Real> nearest_allowed(const Step& step, const Lanes& lanes,
                                     const Company<Lanes>& company, Approach approach, Real fastest,
                                     Vec2<Real> wanted, typename Lanes::Mask heeds) {
  using Mask = typename Lanes::Mask;
  const HalfPlane<Real> wall = wall_plane(step, lanes);
  const auto limit = [&](int k) THRONG_INLINE_LAMBDA {
    if (k == 0) {
      return wall;
    }
    const Real most = approach(k - 1);
    return only_if(most >= 0.0F, HalfPlane<Real>{company.way(k - 1) * -1.0F, -most});
  };
  return with_planes<1 + nearest_count>(
      1 + company.count(), limit, [&](const auto& planes) THRONG_INLINE_LAMBDA {
        Vec2<Real> velocity = at_most(wanted, fastest);
        for (int k = 0; k < planes.size(); ++k) {
          const HalfPlane<Real>& plane = planes[k];
          if (const Mask violated = heeds && plane.violation(velocity) > 0.0F; any(violated)) {
            Vec2<Real> best = wanted;
            const Mask found = best_on_edge<Seek::nearest>(planes, k, plane, fastest, wanted, best);
            velocity = select(violated && found, best, velocity);
          }
        }
        return velocity;
      });
}

/// What a rigid body makes of `velocity` in this step, with the walls taken into account. Those who
/// give way slide along their lines; the others stop short at them, as in eq. 9.
template <class Lanes, class Real>
THRONG_HD Vec2<Real> safe_move(const Step& step, const Lanes& lanes, const Company<Lanes>& company,
                               Vec2<Real> velocity, Real fastest) {
  using Mask = typename Lanes::Mask;
  const float per_second = 1 / step.dt;
  const auto approach = [&](int k) THRONG_INLINE_LAMBDA {
    return select(company.has(k), half_of(company.gap(k), planned_gap) * per_second,
                  Real{any_approach});
  };
  Mask pending = having(step, lanes, Profile::rigid);
  const Mask slides = pending && setting(step, lanes, &Settings::gives_way) == 1;
  const Real most = min(fastest, half_of(company.gap_to_the_rest(), planned_gap) * per_second);
  Vec2<Real> move =
      nearest_allowed(step, lanes, company, approach, most, velocity, slides) * step.dt;
  if (any(pending && !slides)) {
    const Vec2<Real> whole = velocity * step.dt;
    move = select(slides, move, whole * company.share_allowed(whole, planned_gap, -unreachable));
  }

  // A wall may turn the move towards a line. Then a shorter one is tried, and then none.
  const Vec2<Real> position = load(lanes, step.agents.position);
  Vec2<Real> made{0.0F, 0.0F};
  pending = pending && dot(move, move) > 0.0F;
  for (int attempt = 0; attempt < 2 && any(pending); ++attempt) {
    move = slide(step, lanes, position, move) - position;
    const Real share = company.share_allowed(move, last_gap, foreign_gap);
    made = select(pending && share == 1.0F, move, made);
    pending = pending && share < 1.0F;
    move = move * (share * 0.8F);
  }
  return made;
}

/// Restores the guarantee once moving obstacles have shoved people.
struct KeepBodiesApart {
  static constexpr const char* name = "keep_bodies_apart";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const auto shoved = having(step, lanes, Profile::rigid) && lanes.load(step.scratch.shoved) == 1;
    if (any(shoved)) {
      const auto velocity = load(lanes, step.work.move) * (1 / step.dt);
      const Company<Lanes> company(step, lanes, shoved, length(velocity), 0);
      store_where(shoved, lanes, step.work.move,
                  safe_move(step, lanes, company, velocity, length(velocity)));
    }
  }
};

}  // namespace throng::kernels::biocrowds
