#pragma once

#include <optional>
#include <vector>

#include "kernels/state/city_tables.hpp"
#include "scene/spec.hpp"
#include "world/ground.hpp"

namespace throng::bake {

/// See `kernels::Streets` and `kernels::Tiles`.
struct Streets {
  Streets() = default;
  Streets(const scene::Spec& spec, const world::Ground& ground);

  /// Whether everyone has a `Member` and a `Walk`.
  [[nodiscard]] bool has_walks() const { return has_groups || has_wanderers; }
  /// Whether a wanderer there finds the graph.
  [[nodiscard]] bool is_in_view(const world::Ground& ground, kernels::Float2 place,
                                float radius) const;

  std::optional<imports::Streets> plan;
  int period = 0, cycle = 0, district_columns = 0;
  std::vector<kernels::Corner> corners;  ///< By district.
  std::vector<kernels::StreetLink> links;
  std::vector<int> first_corners;
  bool has_groups = false, has_wanderers = false;

  int tick = 1;
  std::vector<kernels::Eye> eyes;
  float range = 0;
};

}  // namespace throng::bake
