#pragma once

#include "import/map/features.hpp"

namespace throng::imports {

/// Scales or projects all features. `box` holds those that make the world. Returns the longitude
/// and latitude of (0, 0), if the coordinates were such.
std::optional<world::Point> to_metres(std::vector<Feature>& features, const world::Box& box,
                                      const PlanFile& file);

/// Refuses a box, in metres, that no world can hold. `subject` is a plural, such as "buildings".
void check_span(const world::Box& box, const char* subject, const PlanFile& file);

}  // namespace throng::imports
