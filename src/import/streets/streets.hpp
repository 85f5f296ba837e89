#pragma once

// What is made of a town's buildings (Marchal 2002, 3.1.4). Metres, and local coordinates.

#include <optional>
#include <vector>

#include "world/shape.hpp"

namespace throng::imports {

struct Streets {
  struct Goal {
    world::Point place;
    bool is_corner = false;
    std::optional<world::Point> entrance = {};  ///< A straight walk away.
  };
  struct Link {
    int from, to;
    double half_width;  ///< That is free of walls and kerbs.
    int crossing = -1;
    int line = 0;
    int weight = 1;  ///< In people's choice of a link.
  };
  struct Crossing {
    world::Point from, to;  ///< On the kerbs, in the order of its link.
    double width;
    double opens = 0, open_for = 0;  ///< Seconds of each cycle in which people may set out.
  };
  /// Links that run on in line, and their place in the whole (Marchal 2002, eqs. 2.2 to 2.4).
  struct Line {
    double connectivity = 0, control = 0, depth = 0, integration = 0;
  };

  std::vector<Goal> goals;  ///< All are linked, however indirectly.
  std::vector<Link> links;
  std::vector<Crossing> crossings;
  std::vector<Line> lines;
  double cycle = 0;                     ///< Of the signals, in seconds; 0 for none.
  std::vector<world::Polygon> cut_off;  ///< Pavements that no crossing reaches.
};

}  // namespace throng::imports
