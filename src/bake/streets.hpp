#pragma once

#include <optional>
#include <vector>

#include "bake/basics.hpp"
#include "kernels/state/city_tables.hpp"
#include "world/ground.hpp"

namespace throng::bake {

/// See `kernels::Streets`.
struct Streets {
  Streets() = default;
  Streets(const std::optional<imports::Streets>& given, const Crowds& crowds,
          const kernels::GridShape& grid, double time_step);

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
};

}  // namespace throng::bake
