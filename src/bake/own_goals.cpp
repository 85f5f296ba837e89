#include "bake/own_goals.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "bake/random_points.hpp"
#include "bake/scatter.hpp"
#include "base/limits.hpp"

namespace throng::bake {
namespace {

constexpr std::size_t survey_points = 1024;

/// The island with most of the goal area, among those on which some of the crowd starts.
int choose_island(const scene::Crowd& crowd, const world::Ground& ground, const nav::Graph& graph,
                  const std::vector<int>& islands, std::uint64_t seed) {
  const auto survey = [&](const std::vector<world::Polygon>& polygons) {
    const world::Region region(polygons);
    return clear_places(ground, {region, seed, kernels::Purpose::destination, -1}, graph.radius,
                        survey_points, [](Float2) { return true; });
  };
  const auto island_at = [&](Float2 place) { return islands[graph.node_at(on_ground(place))]; };
  std::map<int, double> starts;
  if (!crowd.area.polygons.empty()) {
    for (const Float2 place : survey(crowd.area.polygons)) {
      ++starts[island_at(place)];
    }
  } else {
    const world::Point first = crowd.rows.empty() ? crowd.area.points.at(0) : crowd.rows[0].place;
    const Float2 place = world::to_floats(first);
    ++starts[island_at(ground.nearest_clear(place, graph.radius).value_or(place))];
  }
  std::map<int, double> scores;
  for (const Float2 place : survey(crowd.goal_area)) {
    scores[island_at(place)] += starts[island_at(place)] + 1e-4;
  }
  const auto best =
      std::ranges::max_element(scores, {}, [](const auto& score) { return score.second; });
  return best == scores.end() ? -1 : best->first;
}

}  // namespace

bool has_many_points(const scene::Crowd& crowd) {
  std::set<std::pair<double, double>> points;
  return std::ranges::any_of(crowd.rows, [&](const scene::Row& row) {
    return row.target && points.emplace(row.target->x, row.target->y).second &&
           points.size() > limits::own_fields;
  });
}

DrawnGoals draw_goals(const scene::Crowd& crowd, int number, const world::Ground& ground,
                      const nav::Graph* graph, std::uint64_t seed) {
  const auto count = static_cast<std::size_t>(crowd.count);
  if (count == 0) {
    return {};
  }
  const std::vector<int> islands = graph != nullptr ? nav::islands_of(*graph) : std::vector<int>();
  const int island = graph != nullptr ? choose_island(crowd, ground, *graph, islands, seed) : 0;
  const world::Region region(crowd.goal_area);
  const auto radius = static_cast<float>(crowd.radius);
  const auto draw = [&](std::size_t wanted, auto accept) {
    return clear_places(
        ground, {region, seed, kernels::Purpose::destination, number}, radius, wanted,
        [&](Float2 place) {
          return (graph == nullptr || islands[graph->node_at(on_ground(place))] == island) &&
                 accept(place);
        });
  };
  if (crowd.arrive == scene::Arrive::stay) {
    const float room = 1.5F * radius;
    Occupancy taken(region.box(), crowd.count, room);
    std::vector<Float2> apart = draw(count, [&](Float2 place) {
      const bool free = region.box().overlaps({{place.x, place.y}, {place.x, place.y}}) &&
                        taken.is_free(place, room);
      if (free) {
        taken.add(place, room);
      }
      return free;
    });
    if (apart.size() == count) {
      return {std::move(apart), true};
    }
  }
  std::vector<Float2> goals = draw(std::max(count, survey_points), [](Float2) { return true; });
  if (goals.empty()) {
    crowd.goal_where.fail(
        fmt::format("the goal_area of crowd \"{}\" has no room for a body of radius {} m",
                    crowd.name, crowd.radius));
  }
  for (std::size_t k = 0; goals.size() < count; ++k) {
    goals.push_back(goals[k]);
  }
  goals.resize(count);
  return {std::move(goals), false};
}

void OwnGoals::add(int graph, int id, const scene::Crowd& crowd) {
  const auto map = static_cast<std::size_t>(map_on(graph));
  if (map == requests_.size()) {
    requests_.push_back({graph, crowd.goal_where, {}});
  }
  requests_[map].ids.push_back(id);
}

int OwnGoals::map_on(int graph) const {
  return static_cast<int>(std::ranges::find(requests_, graph, &Request::graph) - requests_.begin());
}

Roadmaps OwnGoals::build(const world::Ground& ground, const std::vector<RouteGraph>& graphs,
                         const std::vector<Float2>& spots, double most_roads) const {
  Roadmaps built;
  for (const Request& request : requests_) {
    std::vector<Float2> goals;
    for (const int id : request.ids) {
      goals.push_back(spots[static_cast<std::size_t>(id)]);
    }
    std::vector<int> rows;
    const nav::Graph& graph = graphs[static_cast<std::size_t>(request.graph)].graph;
    auto roadmap =
        nav::build_roadmap(ground, graph, goals, {most_roads, limits::roadmap_table}, rows);
    if (!roadmap) {
      request.where.fail(fmt::format(
          "a roadmap to goals of their own for {} people would pass {:.0f} million roads or {:.0f} "
          "million distances; let them share named goals, or use a smaller or simpler world",
          goals.size(), limits::field_nodes / 1e6, limits::roadmap_table / 1e6));
    }
    most_roads -= static_cast<double>(roadmap->roads.size());
    built.maps.push_back({request.graph, std::move(*roadmap)});
    built.goal_rows.resize(spots.size());
    for (std::size_t k = 0; k < rows.size(); ++k) {
      built.goal_rows[static_cast<std::size_t>(request.ids[k])] = rows[k];
    }
  }
  return built;
}

}  // namespace throng::bake
