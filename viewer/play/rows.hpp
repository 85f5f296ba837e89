#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "throng/frame.hpp"

namespace throng::viewer {

/// A crowd by row, as `Simulation::write_rows` gives it.
struct Rows {
  static constexpr std::int32_t nobody = -1;

  /// Gives memory back once most of it is idle.
  void resize(std::size_t count);

  /// Takes the people of `frame`. Whoever is among `earlier_ids` keeps that row, and the others get
  /// the lowest free ones. The last row is then not empty.
  void deal(const Frame& frame, Point origin, std::span<const std::int32_t> earlier_ids);

  std::vector<Instance> instances;
  std::vector<std::int32_t> ids;
};

}  // namespace throng::viewer
