// The graphs and the fields that journeys follow.

#include <set>

#include "bake/common.hpp"
#include "bake/journeys.hpp"
#include "base/limits.hpp"
#include "base/workers.hpp"
#include "nav/bends.hpp"

namespace throng::bake {

using kernels::Leg;
using scene::Arrive;

bool Journeys::is_open_country(std::int64_t people) const {
  // Fewer nodes take under a second to build. With fewer for each person, jams are worth avoiding.
  const double least_nodes = std::max(250'000.0, 100 * static_cast<double>(people));
  const auto is_convex = [](const world::Polygon& part) { return world::is_convex({{part}, {}}); };
  return convex_ && spec_.minds.doors.empty() &&
         std::ranges::none_of(spec_.minds.signals,
                              [](const scene::Signal& signal) { return signal.radius > 0; }) &&
         std::ranges::all_of(spec_.crowds,
                             [&](const scene::Crowd& crowd) {
                               const auto radius = static_cast<float>(crowd.radius);
                               return nav::estimate_nodes(ground_, radius) > least_nodes;
                             }) &&
         std::ranges::all_of(spec_.goals, [&](const scene::Goal& goal) {
           return std::ranges::all_of(goal.area.polygons, is_convex);
         });
}

std::vector<const world::Shape*> Journeys::shapes_of(const Target& target,
                                                     world::Shape& point) const {
  std::vector<const world::Shape*> shapes;
  for (const int goal : target.goals) {
    shapes.push_back(&at(spec_.goals, goal).area);
  }
  point = {{}, {{target.x, target.y}}};
  return shapes.empty() ? std::vector<const world::Shape*>{&point} : shapes;
}

void Journeys::refuse(const Target& target, const Location& where, float radius) const {
  where.fail(fmt::format("{} is unreachable: no body of radius {} m fits near it", describe(target),
                         radius));
}

void Journeys::check_graphs() const {
  const auto is_routed = [&](const scene::Row& row) {
    return row.goal || (row.target && !convex_);
  };
  std::set<double> radii;
  double nodes = 0;
  for (const scene::Crowd& crowd : spec_.crowds) {
    const bool routed = crowd.mindset.state || !crowd.goal.empty() || !crowd.via.empty() ||
                        crowd.arrive == Arrive::stay || (!crowd.goal_area.empty() && !convex_) ||
                        std::any_of(crowd.rows.begin(), crowd.rows.end(), is_routed);
    if (routed && !all_walk_straight_ && radii.insert(crowd.radius).second) {
      nodes += nav::estimate_nodes(ground_, static_cast<float>(crowd.radius));
    }
    if (nodes > limits::graph_nodes) {
      crowd.where.fail(fmt::format(
          "routes for bodies of radius {} m bring the scene to about {:.0f} million nodes, and the "
          "limit is {:.0f} million; use fewer different radii, larger ones, or a smaller world",
          crowd.radius, nodes / 1e6, limits::graph_nodes / 1e6));
    }
  }
}

int Journeys::graph_for(const scene::Crowd& crowd) {
  const auto radius = static_cast<float>(crowd.radius);
  const double round = crowd.model_info().reroute_round;
  for (int index = 0; index < size_of(routes_.graphs); ++index) {
    const nav::Graph& graph = at(routes_.graphs, index).graph;
    if (graph.radius == radius &&
        graph.shape.round_length == nav::steps_in_round(graph, round, spec_.time_step)) {
      return index;
    }
  }
  routes_.graphs.push_back({nav::build_graph(ground_, radius, doors_of(spec_)), {}});
  nav::time_rounds(routes_.graphs.back().graph, round, spec_.time_step);
  std::vector<nav::Zone> zones;
  for (const scene::Zone& zone : spec_.zones) {
    zones.push_back({world::Region(zone.area.polygons), static_cast<float>(zone.cost)});
  }
  nav::weigh(routes_.graphs.back().graph, zones);
  return size_of(routes_.graphs) - 1;
}

void Journeys::solve_fields() {
  std::vector<nav::Approach> approaches;
  for (Request& request : requests_) {
    const Target& target = request.target;
    world::Shape point;
    const std::vector<const world::Shape*> shapes = shapes_of(target, point);
    request.first_edge = size_of(routes_.edges);
    for (const world::Shape* shape : shapes) {
      const std::vector<kernels::Segment> outline = world::outline_of(*shape);
      routes_.edges.insert(routes_.edges.end(), outline.begin(), outline.end());
    }
    request.edges = size_of(routes_.edges) - request.first_edge;

    RouteGraph& on = at(routes_.graphs, target.graph);
    approaches.push_back(nav::find_approach(ground_, on.graph, shapes, target.point_reach));
    if (approaches.back().seeds.empty()) {
      refuse(target, request.where, on.graph.radius);
    }
    if (target.avoids_jams && on.jam_fields.size() < limits::jam_fields) {
      if (on.jam_fields.empty()) {
        nav::mark_bends(on.graph, ground_, spec_.walkable);
      }
      on.jam_fields.push_back(size_of(approaches) - 1);
    }
  }
  for (Leg& leg : routes_.legs) {
    if (leg.kind == Leg::down_field) {
      leg.first_edge = at(requests_, leg.field).first_edge;
      leg.edges = at(requests_, leg.field).edges;
      leg.reach = at(approaches, leg.field).reach;
    }
  }
  routes_.fields.resize(requests_.size());
  for (int graph = 0; graph < size_of(routes_.graphs); ++graph) {
    const nav::FieldSolver solver(at(routes_.graphs, graph).graph);
    in_parallel(size_of(requests_), [&](int field) {
      if (at(requests_, field).target.graph == graph) {
        at(routes_.fields, field) = {graph, solver.solve(at(approaches, field))};
      }
    });
  }
}

}  // namespace throng::bake
