#pragma once

#include <string>

#include "cache/tracks.hpp"

namespace throng::cache {

/// Text with a row for each person and moment. Its header gives the order of the columns. Without
/// one, its numbers show whether it is Jülich's (id, frame, x, y) or ETH's and UCY's (frame first).
void read_table(std::string text, Tracks& tracks);

}  // namespace throng::cache
