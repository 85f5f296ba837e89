#pragma once

// Goals that belong to one person each.

#include <cstdint>
#include <vector>

#include "bake/routes.hpp"
#include "scene/spec.hpp"

namespace throng::bake {

/// Whether the rows of a crowd name so many points that they should not have a field each.
bool has_many_points(const scene::Crowd& crowd);

struct DrawnGoals {
  std::vector<Float2> spots;
  bool apart;  ///< People can stay at them all at once.
};

/// A point of its `goal_area` for each member of a crowd. With a `graph`, all lie on one island of
/// it: that on which the crowd starts, or else that with most of the area. `number` is
/// that of the crowd.
DrawnGoals draw_goals(const scene::Crowd& crowd, int number, const world::Ground& ground,
                      const nav::Graph* graph, std::uint64_t seed);

/// As in `Routes`.
struct Roadmaps {
  std::vector<RouteMap> maps;
  std::vector<int> goal_rows;
};

/// Collects the people who need a roadmap, and builds one on each graph that they use.
class OwnGoals {
 public:
  void add(int graph, int id, const scene::Crowd& crowd);
  /// The number of the roadmap on a graph to which someone has been added.
  [[nodiscard]] int map_on(int graph) const;

  /// To `spots`, which are by id.
  [[nodiscard]] Roadmaps build(const world::Ground& ground, const std::vector<RouteGraph>& graphs,
                               const std::vector<Float2>& spots, double most_roads) const;

 private:
  struct Request {
    int graph;
    Location where;
    std::vector<int> ids;
  };

  std::vector<Request> requests_;
};

}  // namespace throng::bake
