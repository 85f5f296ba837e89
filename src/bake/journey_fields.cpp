// The graphs and the fields that journeys follow.

#include "bake/common.hpp"
#include "bake/planner.hpp"
#include "base/limits.hpp"
#include "base/workers.hpp"
#include "nav/bends.hpp"
#include "scene/words.hpp"

namespace throng::bake {

using kernels::Leg;

std::string Planner::describe(const Target& target) const {
  return target.goals.empty()
             ? "the goal " + scene::in_words(world::Point{target.x, target.y}, basics_.origin)
             : scene::in_words(target.goals, to_.goals);
}

std::vector<const world::Shape*> Planner::shapes_of(const Target& target,
                                                    world::Shape& point) const {
  std::vector<const world::Shape*> shapes;
  for (const int goal : target.goals) {
    shapes.push_back(&at(to_.goals, goal).area);
  }
  point = {{}, {{target.x, target.y}}};
  return shapes.empty() ? std::vector<const world::Shape*>{&point} : shapes;
}

void Planner::refuse(const Target& target, const Location& where, float radius) const {
  where.fail(fmt::format("{} is unreachable: no body of radius {} m fits near it", describe(target),
                         radius));
}

int Planner::graph_for(const scene::Crowd& crowd) {
  const auto radius = static_cast<float>(crowd.radius);
  const double round = crowd.model_info().reroute_round;
  for (int index = 0; index < size_of(routes_.graphs); ++index) {
    const nav::Graph& graph = at(routes_.graphs, index).graph;
    if (graph.radius == radius &&
        graph.shape.round_length == nav::steps_in_round(graph, round, basics_.time_step)) {
      return index;
    }
  }
  routes_.graphs.push_back({terrain_.graph(radius, round, basics_.time_step), {}});
  return size_of(routes_.graphs) - 1;
}

void Planner::solve_fields() {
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
    approaches.push_back(nav::find_approach(terrain_.ground, on.graph, shapes, target.point_reach));
    if (approaches.back().seeds.empty()) {
      refuse(target, request.where, on.graph.radius);
    }
    if (target.avoids_jams && on.jam_fields.size() < limits::jam_fields) {
      if (on.jam_fields.empty()) {
        nav::mark_bends(on.graph, terrain_.ground, terrain_.walkable);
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
