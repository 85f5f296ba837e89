#pragma once

// A place is a site: a position, and the layer of ground that it lies on. Whatever turns a place
// into a cell, a tile or a node takes a site. Every world has one layer.

#include <utility>

#include "kernels/state/columns.hpp"

namespace throng::kernels {

inline constexpr int ground_layer = 0;

template <class Real>
struct Site {
  Vec2<Real> position;
  decltype(to_int(std::declval<Real>())) layer;

  /// Another point of the same layer.
  [[nodiscard]] THRONG_HD Site at(Vec2<Real> point) const { return {point, layer}; }
};

/// For what the scene itself puts somewhere.
template <class Real>
THRONG_HD Site<Real> on_ground(Vec2<Real> position) {
  return {position, ground_layer + 0};
}

template <class Lanes>
THRONG_HD Site<typename Lanes::Real> site_of(const Agents& agents, const Lanes& lanes) {
  return on_ground(load(lanes, agents.position));
}

THRONG_HD Site<float> site_of(const Agents& agents, int slot) {
  return site_of(agents, OneLane{slot});
}

}  // namespace throng::kernels
