#pragma once

#include "kernels/maths/random.hpp"
#include "kernels/state/step.hpp"

namespace throng::kernels {

/// Stands in for the offset between two people at one point: opposite for the two, a millimetre
/// long at most, and different for each pair.
template <class Int>
THRONG_HD auto parting(std::uint64_t seed, Int id, Int other_id) {
  const auto x =
      random_unit(seed, Purpose::parting, id, 0) - random_unit(seed, Purpose::parting, other_id, 0);
  const auto y =
      random_unit(seed, Purpose::parting, id, 1) - random_unit(seed, Purpose::parting, other_id, 1);
  return Vec2<std::remove_const_t<decltype(x)>>{x * 7e-4F, y * 7e-4F};
}

/// `away`, the offset from the agent in slot `other`, unless that has no direction.
template <class Lanes, class Row, class Real>
THRONG_HD Vec2<Real> offset_or_parting(const Step& step, const Lanes& lanes, const Row& other,
                                       typename Lanes::Mask near, Vec2<Real> away) {
  const auto coincide = near && dot(away, away) < 1e-10F;
  if (!any(coincide)) {
    return away;
  }
  const auto id = lanes.load(step.agents.id);
  // No id is negative. But nvcc does not know, and so cannot mix the seed ahead of the caller's
  // loop, where that would hold three registers for what hardly ever happens.
  const std::uint64_t seed = step.seed + static_cast<std::uint64_t>(min(first_lane(id), 0));
  return select(coincide, parting(seed, id, gather(step.agents.id, other)), away);
}

}  // namespace throng::kernels
