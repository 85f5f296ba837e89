#pragma once

#include <span>
#include <string>
#include <vector>

#include "bake/basics.hpp"
#include "bake/movers.hpp"
#include "bake/reach.hpp"
#include "bake/timetable.hpp"

namespace throng::bake {

/// Refuses a crowd that could never fit its area. Quick, so that it can come before any baking.
void check_room(const Crowds& crowds);

/// What decides whether someone may start at a place, other people aside.
struct StartingGround {
  const world::Ground& ground;
  std::span<const kernels::Segment> doors;
  const Movers& movers;
  const Reach& reach;
};

struct Placed {
  People people;
  std::vector<std::string> warnings;
};

/// Gives everyone a time and a place. Throws `InputError` if they do not fit, or have no way.
Placed place_people(const Crowds& crowds, std::vector<kernels::Profile> profiles, Roster roster,
                    const StartingGround& on, const Basics& basics);

/// Each crowd's area, and the places of its rows.
std::vector<world::Shape> starts_of(const Crowds& crowds);

}  // namespace throng::bake
