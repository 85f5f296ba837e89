#include "bake/routes.hpp"

#include "bake/common.hpp"
#include "kernels/space/outline.hpp"

namespace throng::bake {
namespace {

using kernels::Leg;

std::size_t node_near(const world::Ground& ground, const nav::Graph& graph,
                      kernels::Site<float> site) {
  std::size_t node = graph.node_at(site);
  // Someone in a nook backs out of it first.
  for (int steps = 0; !graph.usable(node) && steps < 4; ++steps) {
    const auto wall = ground.nearest_wall(site.position, 2 * graph.radius);
    site = site.at(site.position + wall.normal * (wall.distance / 2));
    node = ground.contains(site.position) ? graph.node_at(site) : 0;
  }
  return node;
}

}  // namespace

float Routes::distance(const world::Ground& ground, const Leg& leg, int id,
                       kernels::Site<float> site) const {
  if (leg.kind == Leg::down_field) {
    const RouteField& route = at(fields, leg.field);
    return route.field.distance[node_near(ground, at(graphs, route.graph).graph, site)];
  }
  if (leg.kind == Leg::straight_to_goal) {
    const auto goal = kernels::locate(&at(edges, leg.first_edge), leg.edges, site.position);
    return goal.winding == 0 ? length(goal.offset) : 0;
  }
  if (leg.kind == Leg::by_roadmap) {
    const RouteMap& route = at(roadmaps, leg.field);
    return route.roadmap
        .way(node_near(ground, at(graphs, route.graph).graph, site), at(goal_rows, id))
        .distance;
  }
  return leg.kind == Leg::guided ? at(pieces, leg.field).length : 0;
}

}  // namespace throng::bake
