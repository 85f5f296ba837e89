#include "engine/stuck.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

#include "bake/common.hpp"
#include "kernels/space/outline.hpp"
#include "world/sets.hpp"

// People who have stalled are only queueing if they stand in an unbroken crowd with someone who is
// going their way, is ahead of all of them on their leg, and is getting on.

namespace throng::engine {
namespace {

constexpr float stuck_after = 30;  ///< Seconds without progress.
constexpr float together = 1.5F;   ///< Metres between the centres of neighbours in one crowd.

using bake::at;

struct Walker : Progress {
  int way = -1;  ///< That they follow in place of their leg's field.
  bool rests = false;
};

/// Disjoint sets of people, joined wherever two stand together.
world::Sets clusters_of(const std::vector<Walker>& people) {
  world::Sets clusters(people.size());
  using Key = std::tuple<int, float, std::size_t>;  // Row, x, person.
  std::vector<Key> order;
  for (std::size_t k = 0; k < people.size(); ++k) {
    order.emplace_back(std::floor(people[k].position.y / together), people[k].position.x, k);
  }
  std::sort(order.begin(), order.end());
  for (const auto& [row, x, k] : order) {
    for (const int near_row : {row, row + 1}) {
      const Key end{near_row, x + together, 0};
      for (auto other =
               std::lower_bound(order.begin(), order.end(), Key{near_row, x - together, 0});
           other != order.end() && *other < end; ++other) {
        const Walker& neighbour = people[std::get<2>(*other)];
        if (length(neighbour.position - people[k].position) < together) {
          clusters.join(std::get<2>(*other), k);
        }
      }
    }
  }
  return clusters;
}

bool has_stalled(const Walker& person) { return person.stalled >= stuck_after; }

/// Where a leg leads from some place, and a measure that falls along it.
struct Course {
  kernels::Float2 direction;
  float to_go;
};

Course course_along(const bake::Baked& scene, const kernels::Way& way, kernels::Float2 place) {
  const bake::Ways& all = scene.minds.ways;
  const std::size_t node = at(scene.routes.graphs, way.graph).graph.node_at(on_ground(place));
  const bake::Ways::Rooms& rooms = at(all.rooms, way.graph);
  if (rooms.cells[node] != way.cell) {
    return {way.onward, way.to >= 0 && rooms.cells[node] == way.to ? -1 : kernels::unreachable};
  }
  const int entry = way.first + rooms.locals[node];
  return {kernels::unpacked(at(all.directions, entry)),
          static_cast<float>(at(all.distances, entry)) / 100};
}

Course course_of(const bake::Baked& scene, const Walker& person, kernels::Float2 place) {
  if (person.way >= 0) {
    return course_along(scene, at(scene.minds.ways.ways, person.way), place);
  }
  const bake::Routes& routes = scene.routes;
  const kernels::Leg& leg = routes.legs[static_cast<std::size_t>(person.leg)];
  if (leg.kind == kernels::Leg::straight_to_goal) {
    const kernels::Float2 way =
        kernels::locate(&at(routes.edges, leg.first_edge), leg.edges, place).offset * -1.0F;
    return {unit_or(way, way), length(way)};
  }
  if (leg.kind == kernels::Leg::down_field) {
    const auto& [graph, field] = routes.fields[static_cast<std::size_t>(leg.field)];
    const std::size_t node =
        routes.graphs[static_cast<std::size_t>(graph)].graph.node_at(on_ground(place));
    return {{field.direction_x[node], field.direction_y[node]}, field.distance[node]};
  }
  if (leg.kind == kernels::Leg::own_spot) {
    const kernels::Float2 way = routes.own_spots[static_cast<std::size_t>(person.id)] - place;
    return {unit_or(way, way), length(way)};
  }
  if (leg.kind == kernels::Leg::by_roadmap) {
    const auto& [graph, map] = routes.roadmaps[static_cast<std::size_t>(leg.field)];
    const std::size_t node =
        routes.graphs[static_cast<std::size_t>(graph)].graph.node_at(on_ground(place));
    const auto way = map.way(node, routes.goal_rows[static_cast<std::size_t>(person.id)]);
    return {way.towards, way.distance};
  }
  if (leg.kind == kernels::Leg::circling) {
    const kernels::Float2 way =
        unit_or(left_of(person.position - leg.centre) * leg.circle, leg.heading);
    return {way, -dot(way, place - leg.centre)};
  }
  return {leg.heading, -dot(leg.heading, place)};
}

/// Whether one of `movers` is ahead of `person`, and goes their way.
bool is_queueing(const bake::Baked& scene, const Walker& person,
                 const std::vector<Walker>& movers) {
  const float to_go = course_of(scene, person, person.position).to_go;
  return std::any_of(movers.begin(), movers.end(), [&](const Walker& mover) {
    const Course there = course_of(scene, person, mover.position);
    return there.to_go < to_go - 0.3F &&
           dot(there.direction, course_of(scene, mover, mover.position).direction) > 0.5F;
  });
}

struct Crowd {
  std::vector<Walker> stalled, movers;
};

/// The stalled of one crowd, but for those on legs whose foremost is queueing.
std::vector<Walker> stuck_in(const bake::Baked& scene, const Crowd& crowd) {
  const auto to_go = [&](const Walker* person) {
    return course_of(scene, *person, person->position).to_go;
  };
  const auto route = [](const Walker& person) { return std::pair(person.leg, person.way); };
  std::map<std::pair<int, int>, const Walker*> foremost;
  for (const Walker& person : crowd.stalled) {
    const Walker*& known = foremost.try_emplace(route(person), &person).first->second;
    known = to_go(&person) < to_go(known) ? &person : known;
  }
  std::erase_if(foremost,
                [&](const auto& leg) { return is_queueing(scene, *leg.second, crowd.movers); });
  std::vector<Walker> stuck = crowd.stalled;
  std::erase_if(stuck, [&](const Walker& person) { return !foremost.contains(route(person)); });
  return stuck;
}

StuckGroup group_of(const std::vector<Walker>& members) {
  StuckGroup group;
  for (const Walker& member : members) {
    group.x += member.position.x / static_cast<double>(members.size());
    group.y += member.position.y / static_cast<double>(members.size());
    group.ids.push_back(member.id);
  }
  const kernels::Float2 middle{static_cast<float>(group.x), static_cast<float>(group.y)};
  const Walker& central =
      *std::min_element(members.begin(), members.end(), [&](const Walker& a, const Walker& b) {
        return length(a.position - middle) < length(b.position - middle);
      });
  group.x = central.position.x;
  group.y = central.position.y;
  return group;
}

/// All but the settled. Those who move without getting nearer to their goal count as stalled too.
std::vector<Walker> walkers_of(const bake::Baked& scene, Engine& engine) {
  const std::vector<Progress> people = engine.progress();
  const std::vector<kernels::Headway> headways = engine.headways(ids_of(people));
  const std::vector<kernels::Order> orders = engine.orders(ids_of(people));
  const auto period = static_cast<float>(kernels::headway_period * scene.info.time_step);
  std::vector<Walker> walkers;
  for (std::size_t k = 0; k < people.size(); ++k) {
    const Progress& person = people[k];
    if (person.leg < 0) {
      continue;
    }
    const kernels::Headway& headway = headways[k];
    const int course = orders.empty() ? kernels::Order::by_leg : orders[k].course;
    Walker& walker = walkers.emplace_back(Walker{person, std::max(course, -1)});
    walker.rests = course == kernels::Order::stand ||
                   (person.leg == scene.minds.idle_leg && course != kernels::Order::to_aim);
    if (headway.watch == kernels::Headway::watch_of(person.leg) && !walker.rests) {
      walker.stalled = std::max(person.stalled, static_cast<float>(headway.idle) * period);
    }
  }
  return walkers;
}

}  // namespace

std::vector<StuckGroup> find_stuck(const bake::Baked& scene, Engine& engine) {
  const std::vector<Walker> people = walkers_of(scene, engine);
  if (std::none_of(people.begin(), people.end(), has_stalled)) {
    return {};
  }
  world::Sets clusters = clusters_of(people);
  std::map<std::size_t, Crowd> crowds;
  for (std::size_t k = 0; k < people.size(); ++k) {
    if (!people[k].rests) {
      Crowd& crowd = crowds[clusters.root(k)];
      (has_stalled(people[k]) ? crowd.stalled : crowd.movers).push_back(people[k]);
    }
  }
  std::vector<StuckGroup> groups;
  for (const auto& [root, crowd] : crowds) {
    if (const std::vector<Walker> stuck = stuck_in(scene, crowd); !stuck.empty()) {
      groups.push_back(group_of(stuck));
    }
  }
  std::sort(groups.begin(), groups.end(), [](const StuckGroup& a, const StuckGroup& b) {
    return a.ids.size() != b.ids.size() ? a.ids.size() > b.ids.size() : a.ids[0] < b.ids[0];
  });
  return groups;
}

}  // namespace throng::engine
