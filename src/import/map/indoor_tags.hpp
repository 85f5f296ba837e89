#pragma once

// What the tags of an indoor map make of a feature: those of Simple Indoor Tagging, of IMDF, and of
// maps like WRLD's, whose features have a type such as "wall" or "room".

#include "import/map/features.hpp"

namespace throng::imports {

enum class IndoorRole {
  unknown,
  ignored,  ///< A label, a zone, or the site round the building.
  outline,  ///< Of the whole storey.
  open,     ///< Floor with no walls of its own.
  room,     ///< Floor with walls round it, unless the map draws walls.
  unit,     ///< Floor with walls round it.
  wall,
  obstacle,  ///< Also a hole in the floor.
  door,
};

IndoorRole indoor_role(const Tags& tags);

/// Whether a feature with these tags would be a part of a storey.
bool is_indoor(const Tags& tags);
/// True for what a map of footprints would not have, such as a room or a corridor.
bool shows_an_inside(const Feature& feature);

}  // namespace throng::imports
