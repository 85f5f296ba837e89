#pragma once

// The linear programs of ORCA (van den Berg, Guy, Lin and Manocha 2011, sections 5.2 and 5.3), by
// adding one half plane at a time. All lanes go through the same list, in which those with fewer
// limits have `no_limit`. A list is any type with `size()` and `[]`.

#include <type_traits>

#include "kernels/state/tables.hpp"

namespace throng::kernels {

/// Half-planes that are on account of other people.
inline constexpr int most_people_planes = 16;

/// Allows the velocities v with `dot(normal, v) >= least`.
template <class Real>
struct HalfPlane {
  Vec2<Real> normal;  ///< Unit vector, or zero if every velocity is allowed.
  Real least;

  /// How far `velocity` lies on the wrong side. Metres a second.
  [[nodiscard]] THRONG_HD Real violation(Vec2<Real> velocity) const {
    return least - dot(normal, velocity);
  }
};

template <class Real>
THRONG_HD HalfPlane<Real> no_limit() {
  return {{0.0F, 0.0F}, -1.0F};
}

template <class Mask, class Real>
THRONG_HD HalfPlane<Real> only_if(Mask mask, const HalfPlane<Real>& plane) {
  return {select(mask, plane.normal, Vec2<Real>{0.0F, 0.0F}),
          select(mask, plane.least, Real{-1.0F})};
}

inline constexpr int most_wall_planes = 8, most_planes = most_wall_planes + most_people_planes;
/// Two edges are parallel if the sine between them is below this.
inline constexpr float parallel = 1e-5F;

/// A list in memory that it is lent.
template <class Real>
class Planes {
 public:
  THRONG_HD explicit Planes(HalfPlane<Real>* memory) : planes_(memory) {}

  [[nodiscard]] THRONG_HD int size() const { return size_; }
  THRONG_HD void add(const HalfPlane<Real>& plane) { planes_[size_++] = plane; }
  THRONG_HD const HalfPlane<Real>& operator[](int k) const { return planes_[k]; }

 private:
  HalfPlane<Real>* planes_;
  int size_ = 0;
};

/// A list that works out `formula(k)` whenever it is asked for plane `k`.
template <class Formula>
struct Computed {
  int count;
  Formula formula;

  [[nodiscard]] THRONG_HD int size() const { return count; }
  THRONG_HD auto operator[](int k) const { return formula(k); }
};

/// Returns `use(list)`, for the list of up to `Most` planes that `formula` gives. SIMD lanes store
/// it. One lane works it out as it goes, since a GPU's threads have little cache each.
template <int Most, class Formula, class Use>
THRONG_HD auto with_planes(int count, Formula formula, Use use) {
  using Real = decltype(formula(0).least);
  if constexpr (std::is_same_v<Real, float>) {
    return use(Computed<Formula>{count, formula});
  } else {
    HalfPlane<Real> memory[Most];
    Planes<Real> planes(memory);
    for (int k = 0; k < count; ++k) {
      planes.add(formula(k));
    }
    return use(planes);
  }
}

/// What a program looks for: the velocity nearest to `aim`, or else the furthest along it.
enum class Seek { nearest, furthest };

/// The best velocity on `edge`, which is plane `k`, that the earlier planes allow. Returns the
/// lanes that have one.
template <Seek seek, class List, class Real>
THRONG_HD auto best_on_edge(const List& planes, int k, const HalfPlane<Real>& edge, Real max_speed,
                            Vec2<Real> aim, Vec2<Real>& best) {
  const Vec2<Real> along = left_of(edge.normal);
  const Real half_chord2 = square(max_speed) - square(edge.least);
  auto possible = half_chord2 >= 0.0F;
  Real high = sqrt(max(half_chord2, 0.0F));
  Real low = -high;
  for (int j = 0; j < k; ++j) {
    const HalfPlane<Real>& earlier = planes[j];
    const Real slope = dot(earlier.normal, along);
    const Real needed = earlier.least - edge.least * dot(earlier.normal, edge.normal);
    const auto crosses = abs(slope) > parallel;
    const Real crossing = needed / select(crosses, slope, Real{1.0F});
    possible = both(possible, crosses || needed <= 0.0F);
    low = select(both(slope > parallel, crossing > low), crossing, low);
    high = select(both(slope < -parallel, crossing < high), crossing, high);
  }
  const Real wish = dot(aim, along);
  const auto at_high = seek == Seek::nearest ? wish > high : wish > 0.0F;
  const Real otherwise = seek == Seek::nearest ? select(wish < low, low, wish) : low;
  best = edge.normal * edge.least + along * select(at_high, high, otherwise);
  return both(possible, low <= high);
}

template <class Real>
struct Outcome {
  Vec2<Real> velocity;  ///< The best that the first `met` planes allow.
  Real met;
};

template <Seek seek, class List, class Real, class Mask>
THRONG_HD Outcome<Real> solve(const List& planes, Real max_speed, Vec2<Real> aim, Mask wanted) {
  Outcome<Real> outcome{seek == Seek::nearest ? at_most(aim, max_speed) : aim * max_speed, 0.0F};
  for (int k = 0; k < planes.size(); ++k) {
    const HalfPlane<Real>& plane = planes[k];
    if (const Mask violated = wanted && plane.violation(outcome.velocity) > 0.0F; any(violated)) {
      Vec2<Real> best = aim;
      const Mask possible = best_on_edge<seek>(planes, k, plane, max_speed, aim, best);
      outcome.velocity = select(violated && possible, best, outcome.velocity);
      wanted = wanted && (possible || !violated);
    }
    outcome.met = select(wanted, outcome.met + 1.0F, outcome.met);
  }
  return outcome;
}

/// Allows the velocities that violate `plane` no less than they do `earlier`.
template <class Real>
THRONG_HD HalfPlane<Real> balanced(const HalfPlane<Real>& earlier, const HalfPlane<Real>& plane) {
  const Vec2<Real> normal = earlier.normal - plane.normal;
  const Real size = length(normal);
  const Real inverse = 1.0F / max(size, parallel);
  return only_if(size > parallel,
                 HalfPlane<Real>{normal * inverse, (earlier.least - plane.least) * inverse});
}

/// The allowed velocity nearest to `preferred` (eq. 8). If there is none, the one that keeps to the
/// first `walls` planes and violates the worst of the others least (eq. 10).
template <class List, class Real, class Mask>
THRONG_HD Vec2<Real> safest_velocity(const List& planes, int walls, Real max_speed,
                                     Vec2<Real> preferred, Mask wanted) {
  const Outcome<Real> first = solve<Seek::nearest>(planes, max_speed, preferred, wanted);
  // Standing still satisfies every wall, so only rounding can fail among them.
  Vec2<Real> velocity = select(first.met < to_real(walls), Vec2<Real>{0.0F, 0.0F}, first.velocity);
  if (!any(wanted && first.met < to_real(planes.size()))) {
    return velocity;
  }
  Real worst = 0.0F;
  for (int k = walls; k < planes.size(); ++k) {
    const HalfPlane<Real>& plane = planes[k];
    const Mask worse = wanted && first.met <= to_real(k) && plane.violation(velocity) > worst;
    if (!any(worse)) {
      continue;
    }
    // Among the velocities that violate this plane no less than any earlier one, take the best.
    const auto limit = [&](int j) THRONG_INLINE_LAMBDA {
      const HalfPlane<Real>& earlier = planes[j];
      return j < walls ? earlier : balanced(earlier, plane);
    };
    const Outcome<Real> next =
        with_planes<most_planes>(k, limit, [&](const auto& limits) THRONG_INLINE_LAMBDA {
          return solve<Seek::furthest>(limits, max_speed, plane.normal, worse);
        });
    velocity = select(worse && next.met == to_real(k), next.velocity, velocity);
    worst = select(worse, max(plane.violation(velocity), 0.0F), worst);
  }
  return velocity;
}

}  // namespace throng::kernels
