#pragma once

// What DXF and SVG have in common: lines on named layers, of which some are floors and some walls.

#include <map>

#include "scene/import/plan.hpp"

namespace throng::scene {

struct Drawing {
  /// By the names that they go by: a layer; or the classes and ids of an element and of its groups.
  /// A closed line ends where it starts.
  std::map<Names, overlay::Lines> lines;
  Names hidden;                ///< Layers that count only if the scene names them.
  std::optional<double> unit;  ///< Metres, if the file says.
  std::optional<double> hinted_unit;
};

Plan plan_of(const Drawing& drawing, const PlanFile& file);

}  // namespace throng::scene
