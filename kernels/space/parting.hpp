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
  const int* const ids = step.agents.id;
  return select(coincide, parting(step.seed, lanes.load(ids), gather(ids, other)), away);
}

}  // namespace throng::kernels
