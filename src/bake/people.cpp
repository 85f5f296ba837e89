#include "bake/people.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "bake/common.hpp"
#include "bake/scatter.hpp"
#include "bake/traits.hpp"
#include "base/limits.hpp"

namespace throng::bake {
namespace {

using scene::Crowd;

bool is_scattered(const Crowd& crowd) {
  return crowd.source == Crowd::Source::count && !crowd.area.polygons.empty() && crowd.count > 0;
}

[[noreturn]] void fail_to_fit(const Crowd& crowd, const std::string& how_many) {
  crowd.source_where.fail(fmt::format(
      "{} people of radius {} m do not fit the area of crowd \"{}\", which has room for {}; lower "
      "count, widen the area, or let them enter over time with rate",
      crowd.count, crowd.radius, crowd.name, how_many));
}

class Placer {
 public:
  Placer(const scene::Spec& spec, const world::Ground& ground, const Journeys& journeys,
         const Movers& movers, std::vector<kernels::Member>& members, SceneInfo& info)
      : spec_(spec),
        ground_(ground),
        journeys_(journeys),
        movers_(movers),
        members_(members),
        info_(info) {}

  People place() && {
    for (std::size_t crowd = 0; crowd < spec_.crowds.size(); ++crowd) {
      people_.profiles.push_back(profile_of(spec_, spec_.crowds[crowd], false));
      people_.profiles.push_back(profile_of(spec_, spec_.crowds[crowd], true));
      largest_radius_ = std::max(largest_radius_, radius_of(crowd));
    }
    Occupancy occupancy(ground_.region().box(), info_.people, largest_radius_);
    for (std::size_t index = 0; index < spec_.crowds.size(); ++index) {
      const Crowd& crowd = spec_.crowds[index];
      if (crowd.source == Crowd::Source::file) {
        add_rows(index, occupancy);
      } else if (crowd.source == Crowd::Source::reserve) {
        add_reserve(index);
      } else if (crowd.area.polygons.empty()) {
        add_at_point(index, occupancy);
      } else if (crowd.count > 0) {
        const std::vector<Float2> places = survey_area(index);
        if (crowd.source == Crowd::Source::rate || crowd.start > 0) {
          entrances_[index] = {0, 0, static_cast<int>(people_.places.size()),
                               static_cast<int>(places.size())};
          people_.places.insert(people_.places.end(), places.begin(), places.end());
        }
        if (crowd.source == Crowd::Source::rate && crowd.groups) {
          add_at_places(index, places, occupancy);
        } else if (crowd.source == Crowd::Source::rate) {
          add_source(index);
        }
      }
    }
    scatter_crowds(occupancy);
    queue_by_place();
    for (const kernels::Arrival& arrival : people_.arrivals) {
      people_.due_in_order.push_back(arrival.due);
    }
    std::sort(people_.due_in_order.begin(), people_.due_in_order.end());
    for (const Starter& starter :
         members_.empty() ? std::span<const Starter>{} : people_.starters) {
      at(members_, starter.who.id).pace = starter.who.top_speed;
    }
    for (const kernels::Arrival& who :
         members_.empty() ? std::span<const kernels::Arrival>{} : people_.arrivals) {
      at(members_, who.id).pace = who.top_speed;
    }
    return std::move(people_);
  }

 private:
  [[nodiscard]] float radius_of(std::size_t crowd) const {
    return static_cast<float>(spec_.crowds[crowd].radius);
  }

  /// Of a crowd's first member. Those of the others can be made from the same places.
  [[nodiscard]] Journey journey_of(std::size_t crowd) const {
    return {journeys_.first_leg(crowd), static_cast<int>(info_.crowds[crowd].first_id)};
  }

  /// How many come before member `k` of a crowd in their group.
  [[nodiscard]] int rank_of(std::size_t crowd, std::size_t k) const {
    const int id = static_cast<int>(info_.crowds[crowd].first_id) + static_cast<int>(k);
    return members_.empty() ? 0 : id - at(members_, id).leader;
  }

  /// Member `k` of a crowd, due `delay` seconds after its start.
  [[nodiscard]] kernels::Arrival member(std::size_t index, std::size_t k, double delay) const {
    const Crowd& crowd = spec_.crowds[index];
    const int id = static_cast<int>(info_.crowds[index].first_id) + static_cast<int>(k);
    const bool is_row = k < crowd.rows.size();
    const int leader = id - rank_of(index, k);
    const auto& personality = crowd.mindset.personality;
    const double mobility =
        personality ? draw(personality->mobility, spec_.seed, leader, Trait::mobility) : 1;
    const double drawn =
        std::min(draw_speed(crowd.speed, spec_.seed, leader) * mobility, limits::max_speed);
    return {id, step_at(crowd.start + delay, spec_.time_step),
            is_row ? journeys_.first_leg(index, k) : journeys_.first_leg(index),
            2 * static_cast<int>(index) + (pushes(crowd, spec_.seed, id) ? 1 : 0),
            static_cast<float>(is_row ? crowd.rows[k].speed.value_or(drawn) : drawn)};
  }

  [[nodiscard]] static double delay_of(const Crowd& crowd, std::size_t k) {
    return crowd.source == Crowd::Source::rate ? static_cast<double>(k) / crowd.rate : 0;
  }

  /// Where someone who is to start at `point` does.
  [[nodiscard]] Float2 start_near(std::size_t crowd, world::Point point, Journey journey,
                                  const Location& where) const {
    const auto place = ground_.nearest_clear(world::to_floats(point), radius_of(crowd));
    if (!place) {
      where.fail(fmt::format("there is no room for a body of radius {} m at or near {}",
                             radius_of(crowd), in_scene(spec_, point)));
    }
    if (const auto goal = journeys_.out_of_reach(journey, *place)) {
      fail_unreachable(where, *goal, in_scene(spec_, point), crowd);
    }
    return *place;
  }

  [[noreturn]] void fail_unreachable(const Location& where, const std::string& goal,
                                     const std::string& from, std::size_t crowd) const {
    where.fail(fmt::format("{} is unreachable from {}: there is no way there at least {:g} m wide",
                           goal, from, 2 * spec_.crowds[crowd].radius));
  }

  void add_fixed(const Starter& person, Occupancy& occupancy) {
    const float radius = people_.profiles[static_cast<std::size_t>(person.who.profile)].radius;
    if (person.who.due == 0 && occupancy.is_free(person.place, radius) &&
        !movers_.cover_at_start(person.place, radius)) {
      occupancy.add(person.place, radius);
      people_.starters.push_back(person);
    } else {
      later_.push_back(person);
    }
  }

  void add_rows(std::size_t index, Occupancy& occupancy) {
    const Crowd& crowd = spec_.crowds[index];
    Location where{crowd.people_file};
    for (std::size_t k = 0; k < crowd.rows.size(); ++k) {
      const kernels::Arrival who = member(index, k, crowd.rows[k].time);
      where.line = crowd.rows[k].line;
      add_fixed({who, start_near(index, crowd.rows[k].place, {who.leg, who.id}, where)}, occupancy);
    }
  }

  void add_reserve(std::size_t index) {
    people_.reserves[index] = size_of(people_.queues);
    for (std::size_t k = 0; k < static_cast<std::size_t>(spec_.crowds[index].count); ++k) {
      const int first = size_of(people_.arrivals);
      people_.queues.push_back({first, first, size_of(people_.places), 1});
      people_.places.push_back({0, 0});
      join_last_queue(member(index, k, 0));
      people_.arrivals.back().due = kernels::never;
    }
  }

  void add_at_point(std::size_t index, Occupancy& occupancy) {
    const Crowd& crowd = spec_.crowds[index];
    std::vector<Float2> places;
    for (const world::Point point : crowd.area.points) {
      places.push_back(start_near(index, point, journey_of(index), crowd.goal_where));
    }
    add_at_places(index, places, occupancy);
  }

  /// A group comes out of one place, in single file.
  void add_at_places(std::size_t index, const std::vector<Float2>& places, Occupancy& occupancy) {
    const Crowd& crowd = spec_.crowds[index];
    for (std::size_t k = 0; k < static_cast<std::size_t>(crowd.count); ++k) {
      const int rank = rank_of(index, k);
      const kernels::Arrival who =
          member(index, k, delay_of(crowd, k - static_cast<std::size_t>(rank)));
      const auto draw = static_cast<std::uint32_t>(
          kernels::random_bits(spec_.seed, kernels::Purpose::entry, who.id - rank, -1));
      add_fixed({who, places[draw % places.size()]}, occupancy);
    }
  }

  [[nodiscard]] std::size_t queues_for(const Crowd& crowd) const {
    // Each queue tries one place a step, so many are needed to fill an area that is nearly full.
    const double wanted = 8 + 16 * crowd.rate * spec_.time_step;
    const double useful =
        8 + 2 * most_that_fit(world::Region(crowd.area.polygons), static_cast<float>(crowd.radius));
    return static_cast<std::size_t>(std::min({wanted, useful, static_cast<double>(crowd.count)}));
  }

  /// A sample of the places in a crowd's area from which its journey can be made.
  std::vector<Float2> survey_area(std::size_t index) {
    const Crowd& crowd = spec_.crowds[index];
    const world::Region region(crowd.area.polygons);
    const Journey journey = journey_of(index);
    std::vector<Float2> cut_off;
    std::vector<Float2> places = clear_places(
        ground_, {region, spec_.seed, kernels::Purpose::entry, static_cast<int>(index)},
        radius_of(index), 4096 + 4 * queues_for(crowd), [&](Float2 place) {
          const bool reachable = journeys_.reachable(journey, place);
          if (!reachable) {
            cut_off.push_back(place);
          }
          return reachable;
        });
    if (places.empty() && cut_off.empty()) {
      fail_to_fit(crowd, "nobody");
    }
    if (cut_off.empty()) {
      return places;
    }
    const std::string goal = journeys_.out_of_reach(journey, cut_off[0]).value();
    if (places.empty()) {
      fail_unreachable(crowd.goal_where, goal, fmt::format("the area of crowd \"{}\"", crowd.name),
                       index);
    }
    const auto share =
        static_cast<double>(cut_off.size()) / static_cast<double>(cut_off.size() + places.size());
    // Every town has a few nooks from which no corner is in view.
    if (crowd.wanders && share < 0.01) {
      return places;
    }
    info_.warnings.push_back(crowd.goal_where.say(fmt::format(
        "{} is unreachable from about {:.2g}% of the area of crowd \"{}\", such as {}; nobody "
        "starts there",
        goal, std::min(100 * share, 99.0), crowd.name,
        in_scene(spec_, {cut_off[0].x, cut_off[0].y}))));
    return places;
  }

  /// Opens an empty queue into the area of a crowd.
  kernels::Queue& open_queue(std::size_t crowd) {
    kernels::Queue& queue = people_.queues.emplace_back(entrances_.at(crowd));
    queue.first = queue.end = static_cast<int>(people_.arrivals.size());
    return queue;
  }

  void join_last_queue(const kernels::Arrival& who) {
    people_.arrivals.push_back(who);
    ++people_.queues.back().end;
  }

  void add_source(std::size_t index) {
    const Crowd& crowd = spec_.crowds[index];
    const std::size_t queues = queues_for(crowd);
    for (std::size_t queue = 0; queue < queues; ++queue) {
      open_queue(index);
      for (std::size_t k = queue; k < static_cast<std::size_t>(crowd.count); k += queues) {
        join_last_queue(member(index, k, delay_of(crowd, k)));
      }
    }
  }

  [[nodiscard]] bool is_in_a_door(Float2 place, float radius) const {
    return std::ranges::any_of(doors_, [&](const kernels::Segment& door) {
      return length(world::offset_from(door, place)) < radius;
    });
  }

  /// Places for one crowd; too few if it does not fit. Sets `packed` if it had to be.
  std::vector<Float2> scatter(std::size_t index, char& packed, Occupancy& occupancy) const {
    const Crowd& crowd = spec_.crowds[index];
    const world::Region region(crowd.area.polygons);
    const float radius = radius_of(index);
    Scatter request{region,
                    static_cast<std::size_t>(crowd.count),
                    radius,
                    spec_.seed,
                    static_cast<int>(index),
                    [&](Float2 place) {
                      return ground_.clearance(place, radius) >= radius &&
                             journeys_.reachable(journey_of(index), place) &&
                             !is_in_a_door(place, radius) &&
                             (crowd.start > 0 || !movers_.cover_at_start(place, radius));
                    }};
    if (crowd.groups) {
      request.is_companion = [&](std::size_t k) { return rank_of(index, k) > 0; };
      request.in_sight = [&](Float2 a, Float2 b) { return ground_.in_sight(a, b); };
    }
    packed = packed != 0 || needs_packing(request) ? 1 : 0;
    // Those who come later find other places if theirs are taken by then.
    std::optional<Occupancy> own;
    if (crowd.start > 0) {
      own.emplace(region.box(), crowd.count, radius);
    }
    return (packed != 0 ? scatter_packed : scatter_at_random)(request, own ? *own : occupancy);
  }

  /// Marks a crowd, and earlier dense ones that may share its ground, for packing. False if all
  /// were.
  bool pack_with_neighbours(std::size_t index, std::vector<char>& packed) const {
    const world::Box box = world::Region(spec_.crowds[index].area.polygons).box();
    const auto is_in_the_way = [&](const Crowd& crowd) {
      const world::Region region(crowd.area.polygons);
      return box.overlaps(region.box()) && static_cast<double>(crowd.count) > 0.2 * region.area();
    };
    bool changed = false;
    for (std::size_t other = 0; other <= index; ++other) {
      if (packed[other] == 0 && is_scattered(spec_.crowds[other]) &&
          (other == index || is_in_the_way(spec_.crowds[other]))) {
        packed[other] = 1;
        changed = true;
      }
    }
    return changed;
  }

  void scatter_crowds(const Occupancy& fixed) {
    const std::size_t crowds = spec_.crowds.size();
    std::vector<std::vector<Float2>> places(crowds);
    std::vector<std::size_t> most(crowds);
    std::vector<char> packed(crowds);
    Occupancy occupancy = fixed;
    for (std::size_t index = 0; index < crowds;) {
      const Crowd& crowd = spec_.crowds[index];
      if (is_scattered(crowd)) {
        places[index] = scatter(index, packed[index], occupancy);
        most[index] = std::max(most[index], places[index].size());
      }
      if (!is_scattered(crowd) || places[index].size() == static_cast<std::size_t>(crowd.count)) {
        ++index;
      } else if (pack_with_neighbours(index, packed)) {
        occupancy = fixed;
        index = 0;
      } else {
        fail_to_fit(crowd, fmt::format("about {}{}", most[index],
                                       spec_.movers.empty() ? "" : " beside the obstacles"));
      }
    }
    for (std::size_t index = 0; index < crowds; ++index) {
      for (std::size_t k = 0; k < places[index].size(); ++k) {
        if (spec_.crowds[index].start > 0) {
          open_queue(index).own_place = static_cast<int>(people_.places.size());
          people_.places.push_back(places[index][k]);
          join_last_queue(member(index, k, 0));
        } else {
          people_.starters.push_back({member(index, k, 0), places[index][k]});
        }
      }
    }
  }

  /// Those who are to enter at one and the same place form one queue.
  void queue_by_place() {
    std::sort(later_.begin(), later_.end(), [](const Starter& a, const Starter& b) {
      return std::tie(a.place.y, a.place.x, a.who.due, a.who.id) <
             std::tie(b.place.y, b.place.x, b.who.due, b.who.id);
    });
    const Starter* last = nullptr;
    for (const Starter& person : later_) {
      if (last == nullptr || last->place.x != person.place.x || last->place.y != person.place.y) {
        const auto first = static_cast<int>(people_.arrivals.size());
        people_.queues.push_back({first, first, static_cast<int>(people_.places.size()), 1});
        people_.places.push_back(person.place);
      }
      join_last_queue(person.who);
      last = &person;
    }
  }

  const scene::Spec& spec_;
  const world::Ground& ground_;
  const Journeys& journeys_;
  const Movers& movers_;
  std::vector<kernels::Member>& members_;
  SceneInfo& info_;
  std::vector<kernels::Segment> doors_ = doors_of(spec_);
  float largest_radius_ = 0.1F;
  People people_;
  std::map<std::size_t, kernels::Queue> entrances_;  ///< By crowd: the places of its area.
  std::vector<Starter> later_;  ///< Those with a place of their own who do not start in it.
};

}  // namespace

void check_room(const scene::Spec& spec) {
  for (const Crowd& crowd : spec.crowds) {
    if (is_scattered(crowd)) {
      const double most =
          most_that_fit(world::Region(crowd.area.polygons), static_cast<float>(crowd.radius)) +
          static_cast<double>(crowd.area.polygons.size() - 1);
      if (static_cast<double>(crowd.count) > most) {
        fail_to_fit(crowd, fmt::format("at most {:.0f}", std::floor(most)));
      }
    }
  }
}

People place_people(const scene::Spec& spec, const world::Ground& ground, const Journeys& journeys,
                    const Movers& movers, std::vector<kernels::Member>& members, SceneInfo& info) {
  return Placer(spec, ground, journeys, movers, members, info).place();
}

}  // namespace throng::bake
