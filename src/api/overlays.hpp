#pragma once

// What a viewer lays over a run. The reference works it out, from the state of any back end.

#include <vector>

#include "engine/engine.hpp"
#include "reference/setting.hpp"

namespace throng::api {

/// The way that each of `people` would take with nobody else about, in the scene's coordinates.
std::vector<std::vector<Point>> trace_routes(const reference::Setting& setting,
                                             reference::Jams jams,
                                             const std::vector<kernels::Walk>& walks, int step,
                                             const std::vector<engine::Progress>& people);

/// See `Simulation::markers`.
std::vector<Point> find_markers(const reference::Setting& setting, const bake::Canvas& paint,
                                int step, Point centre, double radius);

}  // namespace throng::api
