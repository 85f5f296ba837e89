#include "bake/people.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "bake/common.hpp"
#include "bake/random_points.hpp"
#include "bake/scatter.hpp"
#include "base/limits.hpp"
#include "scene/words.hpp"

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
  /// `people` has only its profiles and its roster.
  Placer(const Crowds& crowds, People people, const StartingGround& on, const Basics& basics)
      : crowds_(crowds),
        ground_(on.ground),
        doors_(on.doors),
        movers_(on.movers),
        reach_(on.reach),
        basics_(basics),
        people_(std::move(people)) {}

  Placed place() && {
    float largest_radius = 0.1F;
    for (const Crowd& crowd : crowds_) {
      largest_radius = std::max(largest_radius, static_cast<float>(crowd.radius));
      const bool is_open =
          crowd.source == Crowd::Source::rate || crowd.source == Crowd::Source::reserve;
      people_.open_ended += is_open ? crowd.count : 0;
    }
    Occupancy occupancy(ground_.region().box(), first_ids_.back() - people_.open_ended,
                        largest_radius);
    for (std::size_t index = 0; index < crowds_.size(); ++index) {
      const Crowd& crowd = crowds_[index];
      if (crowd.source == Crowd::Source::file) {
        add_rows(index, occupancy);
      } else if (crowd.source == Crowd::Source::reserve) {
        people_.reserves.insert(index);
      } else if (crowd.area.polygons.empty()) {
        add_at_point(index, occupancy);
      } else if (crowd.count > 0) {
        const std::vector<Float2> places = survey_area(index);
        if (crowd.source == Crowd::Source::rate || crowd.start > 0) {
          areas_[index] = {size_of(people_.places), size_of(places)};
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
    std::ranges::sort(people_.bookings);
    return {std::move(people_), std::move(warnings_)};
  }

 private:
  [[nodiscard]] float radius_of(std::size_t crowd) const {
    return static_cast<float>(crowds_[crowd].radius);
  }

  [[nodiscard]] int id_of(std::size_t crowd, std::size_t k) const {
    return first_ids_[crowd] + static_cast<int>(k);
  }

  [[nodiscard]] kernels::Arrival member(std::size_t crowd, std::size_t k) const {
    return people_.roster.arrival(id_of(crowd, k));
  }

  int open(const kernels::Entrance& entrance) {
    people_.entrances.push_back(entrance);
    return size_of(people_.entrances) - 1;
  }

  /// Those who are to enter at one and the same place form one queue.
  int entrance_at(Float2 place) {
    const auto [found, is_new] = single_places_.try_emplace({place.x, place.y});
    return is_new ? found->second = open({.own_place = place}) : found->second;
  }

  void book(const kernels::Arrival& who, int entrance) {
    people_.bookings.push_back({who.due, who.id, entrance});
  }

  /// Where someone who is to start at `point` does.
  [[nodiscard]] Float2 start_near(std::size_t crowd, world::Point point, Journey journey,
                                  const Location& where) const {
    const auto place = ground_.nearest_clear(world::to_floats(point), radius_of(crowd));
    if (!place) {
      where.fail(fmt::format("there is no room for a body of radius {} m at or near {}",
                             radius_of(crowd), scene::in_words(point, basics_.origin)));
    }
    if (const auto goal = reach_.out_of_reach(journey, *place)) {
      fail_unreachable(where, *goal, scene::in_words(point, basics_.origin), crowd);
    }
    return *place;
  }

  [[noreturn]] void fail_unreachable(const Location& where, const std::string& goal,
                                     const std::string& from, std::size_t crowd) const {
    where.fail(fmt::format("{} is unreachable from {}: there is no way there at least {:g} m wide",
                           goal, from, 2 * crowds_[crowd].radius));
  }

  void add_fixed(const Starter& person, Occupancy& occupancy) {
    const float radius = people_.profiles[static_cast<std::size_t>(person.who.profile)].radius;
    if (person.who.due == 0 && occupancy.is_free(person.place, radius) &&
        !movers_.cover_at_start(person.place, radius)) {
      occupancy.add(person.place, radius);
      people_.starters.push_back(person);
    } else {
      book(person.who, entrance_at(person.place));
    }
  }

  void add_rows(std::size_t index, Occupancy& occupancy) {
    const Crowd& crowd = crowds_[index];
    Location where{crowd.people_file};
    for (std::size_t k = 0; k < crowd.rows.size(); ++k) {
      const kernels::Arrival who = member(index, k);
      where.line = crowd.rows[k].line;
      add_fixed({who, start_near(index, crowd.rows[k].place, {who.leg, who.id}, where)}, occupancy);
    }
  }

  void add_at_point(std::size_t index, Occupancy& occupancy) {
    const Crowd& crowd = crowds_[index];
    std::vector<Float2> places;
    for (const world::Point point : crowd.area.points) {
      places.push_back(start_near(index, point, reach_.journey_of(index), crowd.goal_where));
    }
    add_at_places(index, places, occupancy);
  }

  /// A group comes out of one place, in single file.
  void add_at_places(std::size_t index, const std::vector<Float2>& places, Occupancy& occupancy) {
    const Crowd& crowd = crowds_[index];
    Stream stream{id_of(index, 0), id_of(index, static_cast<std::size_t>(crowd.count)), {}, true};
    for (const Float2 place : places) {
      stream.entrances.push_back(entrance_at(place));
    }
    // Those who are due at time 0 may start in their places.
    for (int& id = stream.first_id;
         id < stream.end_id && (crowd.source != Crowd::Source::rate || people_.roster.due(id) == 0);
         ++id) {
      const int entrance = people_.booking(stream, id, basics_.seed).entrance;
      add_fixed({people_.roster.arrival(id), at(people_.entrances, entrance).own_place}, occupancy);
    }
    if (stream.first_id < stream.end_id) {
      people_.streams.push_back(std::move(stream));
    }
  }

  [[nodiscard]] std::size_t queues_for(const Crowd& crowd) const {
    // Each queue tries one place a step, so many are needed to fill an area that is nearly full.
    const double wanted = 8 + 16 * crowd.rate * basics_.time_step;
    const double useful =
        8 + 2 * most_that_fit(world::Region(crowd.area.polygons), static_cast<float>(crowd.radius));
    return static_cast<std::size_t>(std::min({wanted, useful, static_cast<double>(crowd.count)}));
  }

  /// A sample of the places in a crowd's area from which its journey can be made.
  std::vector<Float2> survey_area(std::size_t index) {
    const Crowd& crowd = crowds_[index];
    const world::Region region(crowd.area.polygons);
    const Journey journey = reach_.journey_of(index);
    std::vector<Float2> cut_off;
    std::vector<Float2> places = clear_places(
        ground_, {region, basics_.seed, kernels::Purpose::entry, static_cast<int>(index)},
        radius_of(index), 4096 + 4 * queues_for(crowd), [&](Float2 place) {
          const bool reachable = reach_.reachable(journey, place);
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
    const std::string goal = reach_.out_of_reach(journey, cut_off[0]).value();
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
    warnings_.push_back(crowd.goal_where.say(fmt::format(
        "{} is unreachable from about {:.2g}% of the area of crowd \"{}\", such as {}; nobody "
        "starts there",
        goal, std::min(100 * share, 99.0), crowd.name,
        scene::in_words(world::Point{cut_off[0].x, cut_off[0].y}, basics_.origin))));
    return places;
  }

  void add_source(std::size_t index) {
    const Crowd& crowd = crowds_[index];
    Stream stream{id_of(index, 0), id_of(index, static_cast<std::size_t>(crowd.count)), {}, false};
    stream.entrances.resize(queues_for(crowd));
    std::ranges::generate(stream.entrances, [&] { return open(areas_.at(index)); });
    people_.streams.push_back(std::move(stream));
  }

  [[nodiscard]] bool is_in_a_door(Float2 place, float radius) const {
    return std::ranges::any_of(doors_, [&](const kernels::Segment& door) {
      return length(world::offset_from(door, place)) < radius;
    });
  }

  /// Places for one crowd; too few if it does not fit. Sets `packed` if it had to be.
  std::vector<Float2> scatter(std::size_t index, char& packed, Occupancy& occupancy) const {
    const Crowd& crowd = crowds_[index];
    const world::Region region(crowd.area.polygons);
    const float radius = radius_of(index);
    Scatter request{region,
                    static_cast<std::size_t>(crowd.count),
                    radius,
                    basics_.seed,
                    static_cast<int>(index),
                    [&](Float2 place) {
                      return ground_.clearance(place, radius) >= radius &&
                             reach_.reachable(reach_.journey_of(index), place) &&
                             !is_in_a_door(place, radius) &&
                             (crowd.start > 0 || !movers_.cover_at_start(place, radius));
                    }};
    if (crowd.groups) {
      request.is_companion = [&](std::size_t k) {
        return people_.roster.group(id_of(index, k)).first < id_of(index, k);
      };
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
    const world::Box box = world::Region(crowds_[index].area.polygons).box();
    const auto is_in_the_way = [&](const Crowd& crowd) {
      const world::Region region(crowd.area.polygons);
      return box.overlaps(region.box()) && static_cast<double>(crowd.count) > 0.2 * region.area();
    };
    bool changed = false;
    for (std::size_t other = 0; other <= index; ++other) {
      if (packed[other] == 0 && is_scattered(crowds_[other]) &&
          (other == index || is_in_the_way(crowds_[other]))) {
        packed[other] = 1;
        changed = true;
      }
    }
    return changed;
  }

  void scatter_crowds(const Occupancy& fixed) {
    const std::size_t crowds = crowds_.size();
    std::vector<std::vector<Float2>> places(crowds);
    std::vector<std::size_t> most(crowds);
    std::vector<char> packed(crowds);
    Occupancy occupancy = fixed;
    for (std::size_t index = 0; index < crowds;) {
      const Crowd& crowd = crowds_[index];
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
                                       movers_.movers.empty() ? "" : " beside the obstacles"));
      }
    }
    for (std::size_t index = 0; index < crowds; ++index) {
      for (std::size_t k = 0; k < places[index].size(); ++k) {
        if (crowds_[index].start > 0) {
          const kernels::Entrance& area = areas_.at(index);
          book(member(index, k), open({area.first_place, area.places, 1, places[index][k]}));
        } else {
          people_.starters.push_back({member(index, k), places[index][k]});
        }
      }
    }
  }

  const Crowds& crowds_;
  const world::Ground& ground_;
  std::span<const kernels::Segment> doors_;
  const Movers& movers_;
  const Reach& reach_;
  const Basics& basics_;
  std::vector<int> first_ids_ = first_ids_of(crowds_);
  std::vector<std::string> warnings_;
  People people_;
  std::map<std::size_t, kernels::Entrance> areas_;        ///< By crowd: the places of its area.
  std::map<std::pair<float, float>, int> single_places_;  ///< Their entrances.
};

}  // namespace

void check_room(const Crowds& crowds) {
  for (const Crowd& crowd : crowds) {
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

Placed place_people(const Crowds& crowds, std::vector<kernels::Profile> profiles, Roster roster,
                    const StartingGround& on, const Basics& basics) {
  People people;
  people.profiles = std::move(profiles);
  people.roster = std::move(roster);
  return Placer(crowds, std::move(people), on, basics).place();
}

std::vector<world::Shape> starts_of(const Crowds& crowds) {
  std::vector<world::Shape> starts;
  for (const Crowd& crowd : crowds) {
    world::Shape& start = starts.emplace_back(crowd.area);
    std::ranges::transform(crowd.rows, std::back_inserter(start.points), &scene::Row::place);
  }
  return starts;
}

}  // namespace throng::bake
