#pragma once

// The areas that a drawing's lines stand for. Lengths are metres.

#include "import/drawing.hpp"

namespace throng::imports {

/// Of a wall that is drawn as one line.
inline constexpr double line_width = 0.1;
/// The widest gap that is bridged in the outline of an exit or a crowd, unless `gap` says.
inline constexpr double default_gap = 0.01;

/// Refuses lines that cross so often that merging them would take minutes.
void check_crossings(const world::Lines& lines, const PlanFile& file);

/// Without lines of its own, the floor is what the walls go round. Unless `gap` is given, their
/// entrances are closed. Warns if much of the walls lies outside it.
Polygons floor_of(const world::Lines& outlines, const world::Lines& walls, const PlanFile& file);

/// A closed obstacle is solid. So is a closed wall, unless it is large enough to be a room; and so
/// are hatches, unless they cover most of the floor.
Polygons solids_of(const Figures& walls, const Figures& obstacles, const Polygons& floor,
                   const PlanFile& file);

Polygons areas_of(const world::Lines& lines, double gap);

/// An exit that is a line, or that has little of the ground, reaches a little way into it.
Polygons exits_of(const world::Lines& lines, const Polygons& ground, double gap);

}  // namespace throng::imports
