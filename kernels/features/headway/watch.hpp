#pragma once

// Keeps track of who gets nearer to their goal, for the report of who is stuck. It changes no move.
//
// Someone gets on when less of their leg is left than at their mark. A setback that takes them
// further off than they have been since their best moves the mark there. So the way back from a
// detour counts, and pacing to and fro does so only once.

#include "kernels/features/minds/wayfinding.hpp"
#include "kernels/space/outline.hpp"

namespace throng::kernels {

/// In quarter metres.
inline constexpr int least_gain = 2, least_setback = 8;

THRONG_HD float left_on_roadmap(const Step& step, const Roadmap& map, int row, Site<float> site) {
  if (const float straight = length(step.routes.own_spots[row] - site.position);
      straight < map.last_stretch) {
    return straight;
  }
  const Graph& graph = step.routes.graphs[map.graph];
  const int node = node_at(graph.shape, graph.tiles, site);
  const float* const to_go =
      map.to_go + static_cast<std::ptrdiff_t>(step.routes.goal_rows[row]) * map.hub_count;
  float least = unreachable;
  for (int k = map.first_road[node]; k < map.first_road[node + 1]; ++k) {
    least = min(least, map.roads[k].distance + to_go[map.roads[k].hub]);
  }
  return least + map.last_stretch;
}

THRONG_HD float left_by_way(const Step& step, int destination, int way, Site<float> site) {
  const Minds& all = step.minds;
  const minds::Whereabouts here = minds::whereabouts(step, destination, site);
  const int left = here.cell == all.ways[way].cell
                       ? all.distances[all.ways[way].first + here.local] +
                             minds::left_after(all, destination, way)
                       : no_route;
  return left < no_route ? to_real(left) * 0.01F : unreachable;
}

/// A measure that falls by a metre with each that is walked, or `unreachable` where there is none.
THRONG_HD float left_of_leg(const Step& step, const Leg& leg, int row, int course,
                            Site<float> site) {
  const Routes& routes = step.routes;
  if (course >= 0) {
    return left_by_way(step, step.minds.minds[row].destination, course, site);
  }
  switch (leg.kind) {
    case Leg::down_field: {
      const Field& field = routes.fields[leg.field];
      const Graph& graph = routes.graphs[field.graph];
      return field.empty_distance[node_at(graph.shape, graph.tiles, site)];
    }
    case Leg::straight_to_goal:
      return length(locate(routes.edges + leg.first_edge, leg.edges, site.position).offset);
    case Leg::own_spot:
      return length(routes.own_spots[row] - site.position);
    case Leg::by_roadmap:
      return left_on_roadmap(step, routes.roadmaps[leg.field], row, site);
    case Leg::guided:
      return -dot(routes.pieces[leg.field].way, site.position);
    default:
      return -dot(leg.heading, site.position);
  }
}

THRONG_HD void note_headway(const Step& step, int slot, int row) {
  Headway& headway = step.measures.headways[row];
  const int index = step.agents.leg[slot];
  const int course = step.minds.used() ? step.minds.orders[row].course : Order::by_leg;
  const Leg& leg = step.routes.legs[max(index, 0)];
  const bool has_own_aim =
      course == Order::stand || course == Order::to_aim ||
      (step.minds.used() && index == step.minds.idle_leg) ||
      (step.commands != nullptr && step.commands[row].kind == Command::steered);
  if (index < 0 || has_own_aim || leg.kind == Leg::spread || leg.kind == Leg::circling ||
      leg.kind == Leg::roaming) {
    headway.watch = Headway::none;
    return;
  }
  headway.idle = static_cast<std::uint8_t>(min(headway.idle + 1, int{Headway::longest_idle}));
  const float metres = left_of_leg(step, leg, row, course, site_of(step.agents, slot));
  if (metres >= unreachable) {
    return;
  }
  const auto left = static_cast<std::uint16_t>(to_int(floor(metres * 4)));
  const auto beyond = [&](int other)
                          THRONG_INLINE_LAMBDA { return static_cast<std::int16_t>(left - other); };
  // The ends of a pacer's beat are seen only to within what they walk in a period.
  const int blur =
      least_setback + to_int(step.agents.top_speed[slot] * (4 * headway_period * step.dt));
  if (headway.watch != Headway::watch_of(index) || beyond(headway.best) < -blur) {
    headway = {left, left, left, Headway::watch_of(index), 0};
  } else if (beyond(headway.worst) > blur) {
    headway.worst = headway.mark = left;
  } else if (beyond(headway.mark) < -least_gain) {
    headway.mark = left;
    headway.idle = 0;
  }
}

/// Each step looks at every `headway_period`th row of cells. Those people are neighbours in memory,
/// which makes a look several times cheaper than taking turns by serial would.
template <class Lanes>
THRONG_HD void watch_headway(const Step& step, const Lanes& lanes) {
  const auto cell_row =
      to_int((lanes.load(step.agents.position.y) - step.grid.shape.corner.y) * (1 / cell_size));
  const auto due =
      lanes.active() && (cell_row & (headway_period - 1)) == step.counters->step % headway_period;
  if (any(due)) {
    const auto row = lanes.load(step.agents.row);
    for_each_lane(due, row, row,
                  [&](int person, int /*same*/) { prefetch(step.measures.headways + person, 0); });
    for_each_lane(due, lanes.index(), row,
                  [&](int slot, int person) { note_headway(step, slot, person); });
  }
}

}  // namespace throng::kernels
