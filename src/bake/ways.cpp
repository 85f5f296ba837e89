#include "bake/ways.hpp"

#include <fmt/format.h>

#include <map>
#include <queue>

#include "bake/common.hpp"
#include "bake/routes.hpp"
#include "bake/switches.hpp"
#include "base/limits.hpp"
#include "base/per_worker.hpp"
#include "base/workers.hpp"
#include "nav/cells.hpp"

namespace throng::bake {
namespace {

using kernels::no_route;
using kernels::Way;

/// A way this near to a hazard's edge is dangerous, and nobody squeezes past it within the second.
/// Metres.
constexpr float hazard_margin = 2, hazard_heat = 0.8F;

int centimetres(float metres) { return static_cast<int>(std::lround(metres * 100)); }

struct Draft {
  Way way;
  std::vector<nav::Seed> seeds;
};

/// The index of the point nearest to the mean, and the width of them all with a body's to spare.
std::pair<std::size_t, int> middle_and_width(const std::vector<Float2>& points, float radius) {
  Float2 low = points[0];
  Float2 high = low;
  for (const Float2 point : points) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  const auto middle = std::ranges::min_element(
      points, {}, [&](Float2 point) { return length(point - (low + high) * 0.5F); });
  return {middle - points.begin(), centimetres(length(high - low) + 2 * radius)};
}

/// What the ways of every graph are drafted from.
struct Layout {
  const std::vector<kernels::Segment>& doors;
  const std::vector<scene::Signal>& signals;
  const Routes& routes;
  const Location& where;
};

class GraphWays {
 public:
  GraphWays(const Layout& layout, int index, nav::Cells cells, Ways& all)
      : doors_(layout.doors),
        signals_(layout.signals),
        routes_(layout.routes),
        where_(layout.where),
        index_(index),
        graph_(at(routes_.graphs, index).graph),
        cells_(std::move(cells)),
        all_(all),
        first_cell_(all.cell_count()),
        sizes_(static_cast<std::size_t>(cells_.count)),
        drafts_(sizes_.size()) {}

  /// Adds nothing if nobody would have a choice or a portal to pass.
  void add() {
    Ways::Rooms& rooms = at(all_.rooms, index_);
    for (const int cell : cells_.of_node) {
      rooms.cells.push_back(cell < 0 ? -1 : first_cell_ + cell);
      rooms.locals.push_back(cell < 0 ? 0 : at(sizes_, cell)++);
    }
    for (const nav::Portal& portal : cells_.portals) {
      draft_portal(portal);
    }
    bool is_of_use = !cells_.portals.empty();
    for (int field = 0; field < size_of(routes_.fields); ++field) {
      if (at(routes_.fields, field).graph == index_) {
        is_of_use = draft_goals(field) > 1 || is_of_use;
      }
    }
    if (is_of_use) {
      solve(lay_out());
    } else {
      rooms = {};
    }
  }

 private:
  /// The other leaf of a double door may be shut, and the graph knows of no wall there.
  [[nodiscard]] bool is_beside_another_door(Float2 place, int own) const {
    return own >= 0 && std::ranges::any_of(doors_, [&](const kernels::Segment& door) {
             return &door != &at(doors_, own) &&
                    length(world::offset_from(door, place)) < 2 * graph_.radius;
           });
  }

  void draft_portal(const nav::Portal& portal) {
    std::vector<Float2> places;
    Float2 onward{0, 0};
    Draft draft{};
    for (const auto& [here, beyond] : portal.links) {
      places.push_back(graph_.place(here));
      onward = onward + graph_.place(beyond) - graph_.place(here);
      if (!is_beside_another_door(graph_.place(beyond), portal.door)) {
        draft.seeds.push_back({beyond, {0, 0}});
      }
    }
    if (draft.seeds.empty()) {
      draft.seeds.push_back({portal.links[portal.links.size() / 2].second, {0, 0}});
    }
    const auto [middle, width] = middle_and_width(places, graph_.radius);
    draft.way = {index_,
                 first_cell_ + portal.from,
                 first_cell_ + portal.to,
                 -1,
                 portal.door < 0 ? -1 : size_of(signals_) + portal.door,
                 hazards_at(places[middle], portal.to),
                 0,
                 at(all_.rooms, index_).locals[portal.links[middle].second],
                 -1,
                 width,
                 places[middle],
                 unit_or(onward, Float2{1, 0})};
    at(drafts_, portal.from).push_back(std::move(draft));
  }

  /// A way for each separate part of the goal in each cell. Returns how many.
  int draft_goals(int number) {
    int count = 0;
    const nav::Field& field = at(routes_.fields, number).field;
    const float reach = reach_of(number);
    std::map<int, std::vector<std::size_t>> at_hand;
    for (std::size_t node = 0; node < graph_.size(); ++node) {
      if ((field.flags[node] & kernels::at_hand) != 0) {
        at_hand[cells_.of_node[node]].push_back(node);
      }
    }
    for (const auto& entry : at_hand) {
      const int cell = entry.first;
      const std::vector<std::size_t>& nodes = entry.second;
      std::vector<Float2> all_places;
      for (const std::size_t node : nodes) {
        all_places.push_back(graph_.place(node));
      }
      for (const std::vector<std::size_t>& cluster : nav::clusters_of(all_places, graph_.tile)) {
        Draft draft{};
        std::vector<Float2> places;
        for (const std::size_t k : cluster) {
          const std::size_t node = nodes[k];
          places.push_back(all_places[k]);
          draft.seeds.push_back({node, Float2{field.direction_x[node], field.direction_y[node]} *
                                           field.distance[node]});
        }
        if (std::ranges::all_of(draft.seeds,
                                [&](const nav::Seed& seed) { return lies_beyond(seed, cell); })) {
          continue;
        }
        const int door = drop_barred(draft.seeds, reach);
        const auto [middle, width] = middle_and_width(places, graph_.radius);
        draft.way = {index_,
                     first_cell_ + cell,
                     -1,
                     number,
                     door,
                     hazards_at(places[middle], -1),
                     0,
                     0,
                     -1,
                     width,
                     places[middle],
                     {1, 0}};
        at(drafts_, cell).push_back(std::move(draft));
        ++count;
      }
    }
    return count;
  }

  [[nodiscard]] float reach_of(int field) const {
    return std::ranges::find_if(routes_.legs,
                                [&](const kernels::Leg& leg) {
                                  return leg.kind == kernels::Leg::down_field && leg.field == field;
                                })
        ->reach;
  }

  /// The door that, when shut, keeps a body at `seed` from the goal; or -1.
  [[nodiscard]] int door_before(const nav::Seed& seed, float reach) const {
    const Float2 from = graph_.place(seed.node);
    const float distance = std::max(length(seed.to_goal), 1e-6F);
    const Float2 stop = from + seed.to_goal * (std::max(distance - reach, 0.0F) / distance);
    for (int k = 0; k < size_of(doors_); ++k) {
      const Float2 off = world::offset_from(at(doors_, k), stop);
      const bool is_across =
          length(off) < distance && dot(off, world::offset_from(at(doors_, k), from)) < 0;
      if (length(off) < graph_.radius || is_across) {
        return k;
      }
    }
    return -1;
  }

  /// Drops the seeds that a door can bar, unless that is all of them. Then returns its switch.
  int drop_barred(std::vector<nav::Seed>& seeds, float reach) const {
    const auto is_barred = [&](const nav::Seed& seed) { return door_before(seed, reach) >= 0; };
    if (std::ranges::all_of(seeds, is_barred)) {
      return size_of(signals_) + door_before(seeds[0], reach);
    }
    std::erase_if(seeds, is_barred);
    return -1;
  }

  /// A goal just behind a door is at hand from before it, but must be reached through the door.
  [[nodiscard]] bool lies_beyond(const nav::Seed& seed, int cell) const {
    const int there =
        cells_.of_node[graph_.node_at(on_ground(graph_.place(seed.node) + seed.to_goal * 1.02F))];
    return there >= 0 && there != cell;
  }

  [[nodiscard]] int hazards_at(Float2 place, int cell_beyond) const {
    int bits = 0;
    for (int k = 0; k < size_of(signals_); ++k) {
      const scene::Signal& signal = at(signals_, k);
      const Float2 centre = world::to_floats(signal.centre);
      if (signal.radius > 0 &&
          (length(centre - place) < signal.radius + hazard_margin ||
           (cell_beyond >= 0 &&
            cells_.of_node[graph_.node_at(on_ground(centre))] == cell_beyond))) {
        bits |= 1 << k;
      }
    }
    return bits;
  }

  std::vector<const Draft*> lay_out() {
    std::vector<const Draft*> in_order;
    std::size_t entries = all_.distances.size();
    for (int cell = 0; cell < cells_.count; ++cell) {
      for (Draft& draft : at(drafts_, cell)) {
        draft.way.first = static_cast<int>(entries);
        entries += static_cast<std::size_t>(at(sizes_, cell));
        all_.ways.push_back(draft.way);
        all_.hazards |= draft.way.hazards;
        in_order.push_back(&draft);
        if (static_cast<double>(entries) > limits::way_entries || all_.ways.size() > limits::ways) {
          where_.fail(
              fmt::format("the world has too many rooms, or too many doors to a large room, for "
                          "people to find their way in: the limits are {} "
                          "ways out of rooms, and {:.0f} million route nodes for them all",
                          limits::ways, limits::way_entries / 1e6));
        }
      }
      all_.first_ways.push_back(size_of(all_.ways));
    }
    all_.distances.resize(entries, no_route);
    all_.directions.resize(entries);
    return in_order;
  }

  void solve(const std::vector<const Draft*>& drafts) {
    const nav::FieldSolver solver(graph_);
    const Ways::Rooms& rooms = at(all_.rooms, index_);
    PerWorker<nav::FieldSolver::Local> locals;
    in_parallel(size_of(drafts), [&](int k) {
      const auto& [way, seeds] = *at(drafts, k);
      for (const nav::Reached& reached : locals.own(solver).within(seeds, rooms.cells, way.cell)) {
        const int entry = way.first + at(rooms.locals, reached.node);
        at(all_.distances, entry) = centimetres(reached.distance);
        at(all_.directions, entry) = kernels::packed(reached.direction);
      }
    });
  }

  const std::vector<kernels::Segment>& doors_;
  const std::vector<scene::Signal>& signals_;
  const Routes& routes_;
  const Location& where_;
  int index_;
  const nav::Graph& graph_;
  nav::Cells cells_;
  Ways& all_;
  int first_cell_;
  std::vector<int> sizes_;                  ///< By cell, in nodes.
  std::vector<std::vector<Draft>> drafts_;  ///< By cell.
};

int way_back(const Ways& all, const Way& way) {
  constexpr int furthest = 200;  // Centimetres.
  std::pair nearest(furthest, -1);
  for (int k = at(all.first_ways, way.to); k < at(all.first_ways, way.to + 1); ++k) {
    if (const Way& other = at(all.ways, k); other.to == way.cell && other.door == way.door) {
      nearest = std::min(nearest, {at(all.distances, other.first + way.entry), k});
    }
  }
  return nearest.second;
}

/// Dijkstra's search, backwards from the ways that end at the destination.
void measure_to_go(const Ways& all, const std::vector<std::vector<int>>& ways_into, int destination,
                   int* to_go) {
  std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>> front;
  for (int k = 0; k < size_of(all.ways); ++k) {
    if (at(all.ways, k).destination == destination) {
      front.emplace(to_go[k] = 0, k);
    }
  }
  while (!front.empty()) {
    const auto [left, k] = front.top();
    front.pop();
    if (left > to_go[k]) {
      continue;
    }
    const Way& way = at(all.ways, k);
    for (const int before : at(ways_into, way.cell)) {
      const int total = left + at(all.distances, way.first + at(all.ways, before).entry);
      if (total < to_go[before] && at(all.ways, before).back != k) {
        front.emplace(to_go[before] = total, before);
      }
    }
  }
}

}  // namespace

Ways find_ways(const std::vector<scene::Door>& doors, const std::vector<scene::Signal>& signals,
               const world::Ground& ground, const Routes& routes, const Location& where) {
  const std::vector<kernels::Segment> segments = segments_of(doors);
  std::vector<bool> is_on_a_way(doors.size(), routes.graphs.empty());
  std::vector<nav::Disc> dangers;
  for (const scene::Signal& signal : signals) {
    if (signal.radius > 0) {
      dangers.push_back(
          {world::to_floats(signal.centre), static_cast<float>(signal.radius) + hazard_heat});
    }
  }
  Ways all;
  all.rooms.resize(routes.graphs.size());
  for (int index = 0; index < size_of(routes.graphs); ++index) {
    nav::Cells cells = nav::find_cells(ground, at(routes.graphs, index).graph, segments, dangers);
    for (const nav::Portal& portal : cells.portals) {
      if (portal.door >= 0) {
        is_on_a_way[static_cast<std::size_t>(portal.door)] = true;
      }
    }
    GraphWays({segments, signals, routes, where}, index, std::move(cells), all).add();
  }
  for (std::size_t door = 0; door < doors.size(); ++door) {
    if (!is_on_a_way[door]) {
      doors[door].where.fail(
          fmt::format("nobody can walk through door \"{}\": draw its line across a gap, from one "
                      "jamb to the other",
                      doors[door].name));
    }
  }
  if (static_cast<double>(all.ways.size() * routes.fields.size()) > limits::way_entries) {
    where.fail(
        fmt::format("{} destinations and {} ways out of rooms are too many: their product is "
                    "limited to {:.0f} million",
                    routes.fields.size(), all.ways.size(), limits::way_entries / 1e6));
  }
  std::vector<std::vector<int>> ways_into(static_cast<std::size_t>(all.cell_count()));
  for (int k = 0; k < size_of(all.ways); ++k) {
    if (Way& way = at(all.ways, k); way.to >= 0) {
      way.back = way_back(all, way);
      at(ways_into, way.to).push_back(k);
    }
  }
  all.to_go.assign(all.ways.size() * routes.fields.size(), no_route);
  in_parallel(size_of(routes.fields), [&](int field) {
    measure_to_go(all, ways_into, field,
                  all.to_go.data() + static_cast<std::size_t>(field) * all.ways.size());
  });
  return all;
}

}  // namespace throng::bake
