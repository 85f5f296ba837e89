#pragma once

// OpenStreetMap's tags for roads, footways, crossings, signals and pedestrian areas.

#include "import/map/features.hpp"

namespace throng::imports {

/// Whether a point or a line with these tags may matter to `ways_of`.
bool is_highway(const Tags& tags);
/// Of a polygon with these tags.
bool is_pedestrian_area(const Tags& tags);

/// Of features in metres, cut to `box`.
MappedWays ways_of(const std::vector<Feature>& features, const world::Box& box);

}  // namespace throng::imports
