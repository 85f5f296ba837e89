#include "bake/measures.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "bake/common.hpp"
#include "kernels/space/outline.hpp"

namespace throng::bake {
namespace {

using kernels::Leg;

/// Where the people of one first leg enter.
struct Entrants {
  float radius = kernels::unreachable;
  std::vector<Float2> places;
};

std::map<int, Entrants> entrants_by_leg(const People& people) {
  std::map<int, Entrants> all;
  const auto add = [&](const kernels::Arrival& who, Float2 place) {
    Entrants& entrants = all[who.leg];
    entrants.radius = std::min(entrants.radius, at(people.profiles, who.profile).radius);
    entrants.places.push_back(place);
  };
  for (const Starter& starter : people.starters) {
    add(starter.who, starter.place);
  }
  std::set<std::pair<int, int>> seen;  // Legs and the first places of areas.
  const auto add_entrance = [&](int id, int entrance) {
    const kernels::Arrival who = people.roster.arrival(id);
    const kernels::Entrance& way_in = at(people.entrances, entrance);
    if (way_in.places == 0 || seen.emplace(who.leg, way_in.first_place).second) {
      for (int k = 0; k < std::max(way_in.places, 1); ++k) {
        add(who, people.place_at(entrance, k));
      }
    }
  };
  for (const Booking& booking : people.bookings) {
    add_entrance(booking.id, booking.entrance);
  }
  for (const Stream& stream : people.streams) {
    for (const int entrance : stream.entrances) {
      add_entrance(stream.first_id, entrance);
    }
  }
  return all;
}

/// The ground that the people of one first leg can get to before they leave.
class Range {
 public:
  Range(const world::Ground& ground, const Routes& routes, const Leg& leg, const Entrants& entrants,
        bool has_states)
      : ground_(ground),
        routes_(routes),
        leg_(leg),
        radius_(entrants.radius),
        leaves_(leg.has_outline() && leg.next == Leg::leave && !has_states) {
    if (leg.kind == Leg::down_field) {
      flood(at(routes.fields, leg.field), entrants.places);
    }
  }

  [[nodiscard]] bool holds(Float2 place) const {
    if (!ground_.contains(place) ||
        ground_.clearance(place, radius_) < radius_ * world::Ground::fit ||
        (graph_ != nullptr && !is_reached_[graph_->node_at(on_ground(place))])) {
      return false;
    }
    if (!leaves_) {
      return true;
    }
    const auto goal = kernels::locate(&at(routes_.edges, leg_.first_edge), leg_.edges, place);
    return goal.winding == 0 && length(goal.offset) > leg_.reach;
  }

 private:
  void flood(const RouteField& route, const std::vector<Float2>& starts) {
    graph_ = &at(routes_.graphs, route.graph).graph;
    const nav::Field& field = route.field;
    const auto meets_goal = [&](std::size_t from, std::size_t to) {
      return leaves_ && (field.flags[from] & field.flags[to] & kernels::at_hand) != 0 &&
             field.distance[from] + field.distance[to] <=
                 length(graph_->place(to) - graph_->place(from));
    };
    is_reached_.resize(graph_->size());
    std::vector<std::size_t> front;
    std::vector<bool> is_passed(graph_->size());
    const auto reach = [&](std::size_t node) {
      is_reached_[node] = true;
      if (!is_passed[node]) {
        is_passed[node] = true;
        front.push_back(node);
      }
    };
    for (const Float2 start : starts) {
      reach(graph_->node_at(on_ground(start)));
    }
    while (!front.empty()) {
      const std::size_t node = front.back();
      front.pop_back();
      for (int k = 0; k < kernels::links_per_node; ++k) {
        // Part of the ground of a node past the goal's edge may lie before it.
        const std::size_t other = graph_->link(node, k);
        is_reached_[other] = true;
        if (!meets_goal(node, other)) {
          reach(other);
        }
      }
    }
  }

  const world::Ground& ground_;
  const Routes& routes_;
  const Leg& leg_;
  float radius_;
  bool leaves_;  ///< Whether they vanish at the goal of this leg.
  const nav::Graph* graph_ = nullptr;
  std::vector<bool> is_reached_;
};

bool is_line(const scene::Measure& measure) { return measure.area.polygons.empty(); }

bool touches(const Range& range, const scene::Measure& line) {
  // People take one more stride once they have reached their goal. Metres.
  constexpr float pitch = 0.02F, stride = 0.05F;
  const Float2 from = world::to_floats(line.from);
  const Float2 along = world::to_floats(line.to) - from;
  const Float2 aside = left_of(unit_or(along, along)) * stride;
  const int pieces = static_cast<int>(length(along) / pitch) + 1;
  for (int k = 0; k <= pieces; ++k) {
    const Float2 place = from + along * (kernels::to_real(k) / kernels::to_real(pieces));
    if (range.holds(place + aside) || range.holds(place - aside)) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::vector<kernels::Segment> lines_of(const std::vector<scene::Measure>& measures) {
  std::vector<kernels::Segment> lines;
  for (const scene::Measure& measure : measures) {
    if (is_line(measure)) {
      lines.push_back(world::segment_between(measure.from, measure.to));
    }
  }
  return lines;
}

std::vector<world::Region> areas_of(const std::vector<scene::Measure>& measures) {
  std::vector<world::Region> areas;
  for (const scene::Measure& measure : measures) {
    if (!is_line(measure)) {
      areas.emplace_back(measure.area.polygons);
    }
  }
  return areas;
}

std::vector<std::string> warn_of_idle_lines(const std::vector<scene::Measure>& measures,
                                            const world::Ground& ground, const Routes& routes,
                                            const People& people, bool has_states) {
  std::vector<const scene::Measure*> idle;
  for (const scene::Measure& measure : measures) {
    if (is_line(measure)) {
      idle.push_back(&measure);
    }
  }
  // A program can add people anywhere.
  if (idle.empty() || !people.reserves.empty()) {
    return {};
  }
  const std::map<int, Entrants> by_leg = entrants_by_leg(people);
  if (by_leg.empty()) {
    return {};
  }
  for (const auto& [leg, entrants] : by_leg) {
    if (!idle.empty()) {
      const Range range(ground, routes, at(routes.legs, leg), entrants, has_states);
      std::erase_if(idle, [&](const scene::Measure* line) { return touches(range, *line); });
    }
  }
  std::vector<std::string> warnings;
  warnings.reserve(idle.size());
  for (const scene::Measure* line : idle) {
    warnings.push_back(line->where.say(fmt::format(
        "nobody can cross the line of measure \"{}\": it lies along a wall, on ground that nobody "
        "gets to, or in or behind the goal where people leave; draw it across their way, before "
        "the goal",
        line->name)));
  }
  return warnings;
}

}  // namespace throng::bake
