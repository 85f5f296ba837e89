#include "bake/terrain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/limits.hpp"

namespace throng::bake {

bool Terrain::is_open_country(const Crowds& crowds, const std::vector<scene::Goal>& goals) const {
  // Fewer nodes take under a second to build. With fewer for each person, jams are worth avoiding.
  const double least_nodes = std::max(250'000.0, 100.0 * first_ids_of(crowds).back());
  const auto has_many_nodes = [&](const scene::Crowd& crowd) {
    return nav::estimate_nodes(ground, static_cast<float>(crowd.radius)) > least_nodes;
  };
  const auto has_convex_parts = [](const scene::Goal& goal) {
    return std::ranges::all_of(goal.area.polygons, [](const world::Polygon& part) {
      return world::is_convex({{part}, {}});
    });
  };
  return is_convex() && doors.empty() && !has_hazards &&
         std::ranges::all_of(crowds, has_many_nodes) &&
         std::ranges::all_of(goals, has_convex_parts);
}

void Terrain::check_graphs(const Crowds& crowds) const {
  const bool convex = is_convex();
  const auto is_routed = [&](const scene::Row& row) { return row.goal || (row.target && !convex); };
  std::set<double> radii;
  double nodes = 0;
  for (const scene::Crowd& crowd : crowds) {
    const bool routed = crowd.mindset.state || !crowd.goal.empty() || !crowd.via.empty() ||
                        crowd.arrive == scene::Arrive::stay ||
                        (!crowd.goal_area.empty() && !convex) ||
                        std::any_of(crowd.rows.begin(), crowd.rows.end(), is_routed);
    if (routed && radii.insert(crowd.radius).second) {
      nodes += nav::estimate_nodes(ground, static_cast<float>(crowd.radius));
    }
    if (nodes > limits::graph_nodes) {
      crowd.where.fail(fmt::format(
          "routes for bodies of radius {} m bring the scene to about {:.0f} million nodes, and the "
          "limit is {:.0f} million; use fewer different radii, larger ones, or a smaller world",
          crowd.radius, nodes / 1e6, limits::graph_nodes / 1e6));
    }
  }
}

nav::Graph Terrain::graph(float radius, double round, double time_step) const {
  nav::Graph made = nav::build_graph(ground, radius, doors);
  nav::time_rounds(made, round, time_step);
  std::vector<nav::Zone> costs;
  for (const scene::Zone& zone : zones) {
    costs.push_back({world::Region(zone.area.polygons), static_cast<float>(zone.cost)});
  }
  nav::weigh(made, costs);
  return made;
}

}  // namespace throng::bake
