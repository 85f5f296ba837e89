#pragma once

#include <string>

#include "cache/tracks.hpp"

namespace throng::cache {

/// Pathfinder's history of occupants: by id and then by time, objects with a `position`.
void read_pathfinder_json(const std::string& text, Tracks& tracks);

}  // namespace throng::cache
