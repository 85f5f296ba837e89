#pragma once

#include <string>
#include <vector>

#include "bake/routes.hpp"
#include "bake/timetable.hpp"
#include "scene/mind_spec.hpp"

namespace throng::bake {

std::vector<kernels::Segment> lines_of(const std::vector<scene::Measure>& measures);
std::vector<world::Region> areas_of(const std::vector<scene::Measure>& measures);

/// A warning for each line that nobody can cross. With states, people may go on from any goal.
std::vector<std::string> warn_of_idle_lines(const std::vector<scene::Measure>& measures,
                                            const world::Ground& ground, const Routes& routes,
                                            const People& people, bool has_states);

}  // namespace throng::bake
