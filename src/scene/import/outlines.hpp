#pragma once

// The areas that a drawing's lines stand for. Lengths are metres.

#include "scene/import/plan.hpp"

namespace throng::scene {

/// Refuses lines that cross so often that merging them would take minutes.
void check_crossings(std::initializer_list<const overlay::Lines*> all, const PlanFile& file);

/// Without lines of its own, the floor is what the walls go round.
Polygons floor_of(const overlay::Lines& outlines, const overlay::Lines& walls,
                  const PlanFile& file);

/// A closed obstacle is solid. So is a closed wall, unless it is large enough to be a room.
Polygons solids_of(const overlay::Lines& walls, const overlay::Lines& obstacles,
                   const Polygons& floor);

Polygons areas_of(const overlay::Lines& lines, double gap);

/// An exit that is a line, or that lies outside the ground, reaches a little way into it.
Polygons exits_of(const overlay::Lines& lines, const Polygons& ground, double gap);

}  // namespace throng::scene
