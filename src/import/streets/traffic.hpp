#pragma once

#include "import/streets/streets.hpp"
#include "import/streets/town.hpp"
#include "world/mover.hpp"

namespace throng::imports {

/// Crossings that run more east than north have the first half of each cycle, and the others the
/// second.
void time_signals(double cycle, Streets& streets);

/// Takes the signals from those crossings at which the map has none and no car passes.
void keep_mapped_signals(const Town& town, const std::vector<world::Mover>& cars, Streets& streets);

/// Up to `count` cars. Each drives up and down a straight road, and crosses only while people may
/// not.
std::vector<world::Mover> make_cars(const Town& town, const Streets& streets, int count);

}  // namespace throng::imports
