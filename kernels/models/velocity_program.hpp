#pragma once

// The linear programs of ORCA (van den Berg, Guy, Lin and Manocha 2011, sections 5.2 and 5.3), by
// adding one half plane at a time. All lanes go through the same list, in which those with fewer
// limits have `no_limit`.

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

template <class Real>
class Planes {
 public:
  // The array is left unset: clearing it would cost more than filling it.
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init,modernize-use-equals-default)
  THRONG_HD Planes() {}

  [[nodiscard]] THRONG_HD int size() const { return size_; }
  THRONG_HD void add(const HalfPlane<Real>& plane) { planes_[size_++] = plane; }
  THRONG_HD void keep_first(int count) { size_ = count; }
  THRONG_HD const HalfPlane<Real>& operator[](int k) const { return planes_[k]; }

 private:
  HalfPlane<Real> planes_[most_planes];
  int size_ = 0;
};

/// What a program looks for: the velocity nearest to `aim`, or else the furthest along it.
enum class Seek { nearest, furthest };

/// The best velocity on the edge of plane `k` that the earlier planes allow. Returns the lanes that
/// have one.
template <Seek seek, class Real>
THRONG_HD auto best_on_edge(const Planes<Real>& planes, int k, Real max_speed, Vec2<Real> aim,
                            Vec2<Real>& best) {
  const HalfPlane<Real>& edge = planes[k];
  const Vec2<Real> along = left_of(edge.normal);
  const Real half_chord2 = square(max_speed) - square(edge.least);
  auto possible = half_chord2 >= 0.0F;
  Real high = sqrt(max(half_chord2, 0.0F));
  Real low = -high;
  for (int j = 0; j < k; ++j) {
    const Real slope = dot(planes[j].normal, along);
    const Real needed = planes[j].least - edge.least * dot(planes[j].normal, edge.normal);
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

template <Seek seek, class Real, class Mask>
THRONG_HD Outcome<Real> solve(const Planes<Real>& planes, Real max_speed, Vec2<Real> aim,
                              Mask wanted) {
  Outcome<Real> outcome{seek == Seek::nearest ? at_most(aim, max_speed) : aim * max_speed, 0.0F};
  for (int k = 0; k < planes.size(); ++k) {
    if (const Mask violated = wanted && planes[k].violation(outcome.velocity) > 0.0F;
        any(violated)) {
      Vec2<Real> best = aim;
      const Mask possible = best_on_edge<seek>(planes, k, max_speed, aim, best);
      outcome.velocity = select(violated && possible, best, outcome.velocity);
      wanted = wanted && (possible || !violated);
    }
    outcome.met = select(wanted, outcome.met + 1.0F, outcome.met);
  }
  return outcome;
}

/// The allowed velocity nearest to `preferred` (eq. 8). If there is none, the one that keeps to the
/// first `walls` planes and violates the worst of the others least (eq. 10).
template <class Real, class Mask>
THRONG_HD Vec2<Real> safest_velocity(const Planes<Real>& planes, int walls, Real max_speed,
                                     Vec2<Real> preferred, Mask wanted) {
  const Outcome<Real> first = solve<Seek::nearest>(planes, max_speed, preferred, wanted);
  // Standing still satisfies every wall, so only rounding can fail among them.
  Vec2<Real> velocity = select(first.met < to_real(walls), Vec2<Real>{0.0F, 0.0F}, first.velocity);
  if (!any(wanted && first.met < to_real(planes.size()))) {
    return velocity;
  }
  Planes<Real> balanced;
  for (int k = 0; k < walls; ++k) {
    balanced.add(planes[k]);
  }
  Real worst = 0.0F;
  for (int k = walls; k < planes.size(); ++k) {
    const HalfPlane<Real>& plane = planes[k];
    const Mask worse = wanted && first.met <= to_real(k) && plane.violation(velocity) > worst;
    if (!any(worse)) {
      continue;
    }
    // Among the velocities that violate this plane no less than any earlier one, take the best.
    balanced.keep_first(walls);
    for (int j = walls; j < k; ++j) {
      const Vec2<Real> normal = planes[j].normal - plane.normal;
      const Real size = length(normal);
      const Real inverse = 1.0F / max(size, parallel);
      balanced.add(
          only_if(size > parallel,
                  HalfPlane<Real>{normal * inverse, (planes[j].least - plane.least) * inverse}));
    }
    const Outcome<Real> next = solve<Seek::furthest>(balanced, max_speed, plane.normal, worse);
    velocity = select(worse && next.met == to_real(balanced.size()), next.velocity, velocity);
    worst = select(worse, max(plane.violation(velocity), 0.0F), worst);
  }
  return velocity;
}

}  // namespace throng::kernels
