#include "throng/survey.hpp"

#include <map>

#include "api/baked_scene.hpp"
#include "world/area.hpp"

namespace throng {
namespace {

/// A square for each node of the first route graph from which none of its fields or roadmaps leads
/// anywhere.
void add_unreached(const bake::Baked& scene, Area& area) {
  const bake::Routes& routes = scene.routes;
  if (routes.graphs.empty()) return;
  const nav::Graph& graph = routes.graphs[0].graph;
  const std::vector<int> islands = nav::islands_of(graph);
  std::vector<bool> is_reached(graph.size());
  const auto mark = [&](std::size_t node) {
    is_reached[static_cast<std::size_t>(islands[node])] = true;
  };
  for (const bake::RouteField& route : routes.fields) {
    for (std::size_t node = 0; route.graph == 0 && node < graph.size(); ++node) {
      if (graph.usable(node) && route.field.distance[node] < kernels::unreachable) mark(node);
    }
  }
  for (const auto* spots : {&routes.own_spots, &routes.spots}) {
    for (const kernels::Float2 spot : *spots) {
      if (const std::size_t node = graph.node_at(on_ground(spot));
          !routes.roadmaps.empty() && graph.usable(node))
        mark(node);
    }
  }
  for (int row = 0; row < graph.tile_rows; ++row) {
    for (int column = 0; column < graph.shape.tile_columns; ++column) {
      graph.for_each_in_tile(column, row, [&](std::size_t node) {
        if (is_reached[static_cast<std::size_t>(islands[node])]) return;
        const bool is_fine = graph.tiles[static_cast<std::size_t>(row) *
                                             static_cast<std::size_t>(graph.shape.tile_columns) +
                                         static_cast<std::size_t>(column)] %
                                 2 ==
                             1;
        const double half = graph.tile / (is_fine ? 8 : 2);
        const kernels::Float2 middle = graph.middle_of(node, column, row);
        const auto [x, y] = world::in_scene({middle.x, middle.y}, scene.origin);
        area.polygons.push_back({{{x - half, y - half},
                                  {x + half, y - half},
                                  {x + half, y + half},
                                  {x - half, y + half}}});
      });
    }
  }
}

/// A walk that goes on at random spends its time on each link by the link's length and weight.
void add_streets(const imports::Streets& streets, world::Point origin, Survey& survey) {
  constexpr double side = Survey::District::side;
  constexpr int pieces = 4;
  std::map<std::pair<double, double>, double> loads;
  double total = 0;
  for (const imports::Streets::Link& link : streets.links) {
    const world::Point from = streets.goals[static_cast<std::size_t>(link.from)].place + origin;
    const world::Point to = streets.goals[static_cast<std::size_t>(link.to)].place + origin;
    const imports::Streets::Line& line = streets.lines[static_cast<std::size_t>(link.line)];
    survey.streets.push_back({{from.x, from.y},
                              {to.x, to.y},
                              link.crossing >= 0,
                              line.connectivity,
                              line.control,
                              line.depth,
                              line.integration});
    for (int piece = 0; piece < pieces; ++piece) {
      const world::Point place = from + (to - from) * ((piece + 0.5) / pieces);
      loads[{std::floor(place.y / side), std::floor(place.x / side)}] +=
          link.weight * distance(from, to) / pieces;
    }
    total += link.weight * distance(from, to);
  }
  for (const auto& [square, load] : loads) {
    survey.districts.push_back(
        {{(square.second + 0.5) * side, (square.first + 0.5) * side}, load / total});
  }
}

}  // namespace

Survey survey(const Scene& scene) {
  const auto baked = api::BakedScene::of(scene);
  Survey found;
  for (const world::Shape& start : baked->starts) {
    found.starts.push_back(world::area_of(start, baked->origin));
  }
  if (const auto& streets = baked->streets.plan) {
    found.cut_off = world::area_of({streets->cut_off, {}}, baked->origin);
    add_streets(*streets, baked->origin, found);
  }
  add_unreached(*baked, found.cut_off);
  return found;
}

}  // namespace throng
