#pragma once

// The velocities that ORCA forbids (van den Berg, Guy, Lin and Manocha 2011, sections 4 and 5.4).

#include <vector>

#include "reference/limits.hpp"
#include "reference/setting.hpp"

namespace throng::reference {

/// On a relative velocity, from a disc of `radius` at `centre` that must not be met within
/// `horizon`.
Limit disc_limit(Vec centre, double radius, double horizon, Vec velocity);

/// From the walls within `range` of an agent with this velocity. One is passed over if an
/// earlier limit forbids all but `leniency` of its velocities.
std::vector<Limit> wall_limits(const Setting& setting, const Agent& agent, Vec velocity,
                               double range, double leniency);

}  // namespace throng::reference
