#pragma once

#include <set>

#include "import/streets/streets.hpp"
#include "import/streets/town.hpp"

namespace throng::imports {

struct Goals {
  std::vector<Streets::Goal> all;
  std::size_t at_kerbs = 0;  ///< The first so many are the ends of mapped crossings.
  std::set<std::pair<std::size_t, std::size_t>> crossings;  ///< The lower number comes first.
};

/// In the middle of the pavements, at their corners and junctions and at most `goal_spacing` apart.
Goals find_goals(const Town& town);

}  // namespace throng::imports
