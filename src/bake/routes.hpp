#pragma once

#include <vector>

#include "kernels/state/tables.hpp"
#include "nav/field.hpp"
#include "nav/roadmap.hpp"
#include "world/ground.hpp"

namespace throng::bake {

using kernels::Float2;

struct RouteGraph {
  nav::Graph graph;
  std::vector<int> jam_fields;  ///< Those of its fields that are rerouted round jams.
};

struct RouteField {
  int graph = 0;
  nav::Field field;
};

struct RouteMap {
  int graph = 0;
  nav::Roadmap roadmap;
};

/// See `kernels::Routes`.
struct Routes {
  std::vector<RouteGraph> graphs;
  std::vector<RouteField> fields;
  std::vector<kernels::Leg> legs;
  std::vector<kernels::Segment> edges;
  std::vector<Float2> spots;
  std::vector<Float2> own_spots;  ///< By id, if anyone has one.
  std::vector<RouteMap> roadmaps;
  std::vector<int> goal_rows;  ///< By id, if there is a roadmap.
  std::vector<kernels::GuidePiece> pieces;
  std::vector<kernels::March> marches;

  /// To the end of one leg; 0 if it follows no route, and `unreachable` if there is none.
  [[nodiscard]] float distance(const world::Ground& ground, const kernels::Leg& leg, int id,
                               kernels::Site<float> site) const;
};

}  // namespace throng::bake
