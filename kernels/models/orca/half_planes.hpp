#pragma once

// ORCA (van den Berg, Guy, Lin and Manocha 2011): each neighbour and each wall forbids a half plane
// of velocities.

#include "kernels/models/velocity_program.hpp"

namespace throng::kernels::orca {

/// The direction of the line from the origin that touches a disc round `centre`: on its left if
/// `radius` is positive, and on its right if that is negative.
template <class Real>
THRONG_HD Vec2<Real> tangent(Vec2<Real> centre, Real radius) {
  const Real distance2 = max(dot(centre, centre), 1e-12F);
  const Real leg = sqrt(max(distance2 - square(radius), 0.0F));
  return (centre * leg + left_of(centre) * radius) * (1.0F / distance2);
}

template <class Real>
struct Encounter {
  Vec2<Real> offset;   ///< To the other.
  Vec2<Real> closing;  ///< Own velocity less theirs.
  Real radii;
};

/// The half plane of eq. 6. `share` is the part of the evasion that falls to this person. A pair
/// that overlaps already has one step in which to part.
template <class Real>
THRONG_HD HalfPlane<Real> avoid_person(const Encounter<Real>& pair, Vec2<Real> velocity, Real share,
                                       Real inverse_horizon, float dt) {
  const auto overlapping = dot(pair.offset, pair.offset) <= square(pair.radii);
  const Real inverse_time = select(overlapping, Real{1 / dt}, inverse_horizon);
  // The velocity obstacle is a cone, cut off by a disc round `offset * inverse_time`.
  const Vec2<Real> from_disc = pair.closing - pair.offset * inverse_time;
  const Real ahead = dot(from_disc, pair.offset);
  const auto by_disc =
      overlapping ||
      (ahead < 0.0F && square(ahead) > square(pair.radii) * dot(from_disc, from_disc));
  const Real side = select(cross(pair.offset, from_disc) > 0.0F, Real{1.0F}, Real{-1.0F});
  const Vec2<Real> normal = select(by_disc, unit_or(from_disc, Vec2<Real>{0.0F, 0.0F}),
                                   left_of(tangent(pair.offset, pair.radii * side)) * side);
  const Real evasion =
      select(by_disc, pair.radii * inverse_time - length(from_disc), -dot(pair.closing, normal));
  return only_if(dot(normal, normal) > 0.0F,
                 HalfPlane<Real>{normal, dot(velocity, normal) + share * evasion});
}

}  // namespace throng::kernels::orca
