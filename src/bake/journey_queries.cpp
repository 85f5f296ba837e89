// Whether a journey can be made from some place, and how long it is.

#include <limits>

#include "bake/common.hpp"
#include "bake/journeys.hpp"
#include "kernels/space/outline.hpp"

namespace throng::bake {

using kernels::Leg;

namespace {

std::size_t node_near(const world::Ground& ground, const nav::Graph& graph, Float2 place) {
  std::size_t node = graph.node_at(place);
  // Someone in a nook backs out of it first.
  for (int steps = 0; !graph.usable(node) && steps < 4; ++steps) {
    const auto wall = ground.nearest_wall(place, 2 * graph.radius);
    place = place + wall.normal * (wall.distance / 2);
    node = ground.contains(place) ? graph.node_at(place) : 0;
  }
  return node;
}

}  // namespace

std::string Journeys::describe(const Target& target) const {
  return target.goals.empty() ? "the goal " + in_scene(spec_, {target.x, target.y})
                              : bake::describe(spec_, target.goals);
}

float Routes::distance(const world::Ground& ground, const Leg& leg, int id, Float2 place) const {
  if (leg.kind == Leg::down_field) {
    const RouteField& route = at(fields, leg.field);
    return route.field.distance[node_near(ground, at(graphs, route.graph).graph, place)];
  }
  if (leg.kind == Leg::straight_to_goal) {
    const auto goal = kernels::locate(&at(edges, leg.first_edge), leg.edges, place);
    return goal.winding == 0 ? length(goal.offset) : 0;
  }
  if (leg.kind == Leg::by_roadmap) {
    const RouteMap& route = at(roadmaps, leg.field);
    return route.roadmap
        .way(node_near(ground, at(graphs, route.graph).graph, place), at(goal_rows, id))
        .distance;
  }
  return leg.kind == Leg::guided ? at(pieces, leg.field).length : 0;
}

float Journeys::distance(const Leg& leg, int id, Float2 place) const {
  return leg.kind != Leg::roaming || streets_.is_in_view(ground_, place, leg.reach)
             ? routes_.distance(ground_, leg, id, place)
             : kernels::unreachable;
}

int Journeys::blocked(Journey journey, Float2 place) const {
  for (int leg = journey.leg; leg >= 0; leg = at(routes_.legs, leg).next) {
    if (distance(at(routes_.legs, leg), journey.id, place) >= kernels::unreachable) {
      return leg;
    }
  }
  for (const int leg : state_legs_of(journey.id)) {
    if (leg >= 0 && distance(at(routes_.legs, leg), journey.id, place) >= kernels::unreachable) {
      return leg;
    }
  }
  return -1;
}

std::optional<std::string> Journeys::out_of_reach(Journey journey, Float2 place) const {
  const int index = blocked(journey, place);
  if (index < 0) {
    return std::nullopt;
  }
  const Leg& leg = at(routes_.legs, index);
  if (leg.kind == Leg::down_field) {
    return describe(at(requests_, leg.field).target);
  }
  if (leg.kind == Leg::roaming) {
    return "the graph of streets";
  }
  const Float2 spot = at(routes_.own_spots, journey.id);
  return "the goal " + in_scene(spec_, {spot.x, spot.y});
}

double Journeys::length(Journey journey, Float2 place) const {
  double total = 0;
  int leg = journey.leg;
  for (; leg >= 0; leg = at(routes_.legs, leg).next) {
    const Leg& part = at(routes_.legs, leg);
    if (part.kind == Leg::straight_on || part.kind == Leg::roaming) {
      break;
    }
    if (part.kind == Leg::own_spot || part.kind == Leg::spread) {
      total += ground_.region().box().width();
    }
    total += part.kind == Leg::circling ? 1.5 * std::abs(part.circle)
                                        : distance(part, journey.id, place);
  }
  return leg == Leg::leave ? total : std::numeric_limits<double>::infinity();
}

}  // namespace throng::bake
