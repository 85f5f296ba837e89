#include "engine/feature_state.hpp"

#include <algorithm>

#include "base/limits.hpp"

namespace throng::engine {
namespace {

using kernels::Order;

bool is_index(int value, std::size_t size) {
  return value >= 0 && static_cast<std::size_t>(value) < size;
}
bool is_index_or_none(int value, std::size_t size) { return value == -1 || is_index(value, size); }
bool is_time(int step) { return step >= -1 && step <= kernels::never; }

bool is_possible(const bake::Baked& scene, const kernels::Mind& mind, const Order& order) {
  const bake::Minds& rules = scene.minds;
  const bake::Ways& ways = rules.ways;
  const auto is_place = [](kernels::Float2 point) { return dot(point, point) < 1e10F; };
  if (!is_index_or_none(mind.state, rules.states.size()) ||
      (order.sign & Order::state_bits) != mind.state + 1 ||
      !is_index_or_none(mind.way, ways.ways.size()) || order.course < Order::unborn ||
      (order.course >= 0 && order.course != mind.way) ||
      !is_index_or_none(mind.cell, ways.first_ways.size() - 1) ||
      !is_index_or_none(mind.destination, scene.routes.fields.size()) ||
      !std::ranges::all_of(std::array{mind.since, mind.held, mind.breaks, mind.learnt, mind.caught},
                           is_time) ||
      !is_place(mind.aim) || !is_place(mind.obstacle) || !(mind.berth >= 0 && mind.berth < 1e3F) ||
      !(mind.exposure >= 0)) {
    return false;
  }
  if (mind.way >= 0) {
    const kernels::Way& way = ways.ways[static_cast<std::size_t>(mind.way)];
    if (way.cell != mind.cell || mind.destination < 0 ||
        way.graph != scene.routes.fields[static_cast<std::size_t>(mind.destination)].graph) {
      return false;
    }
  }
  const bool has_strangers = rules.words > 1 + rules.door_words || ways.cell_count() == 0;
  const bool is_born = order.course != Order::unborn && mind.state >= 0;
  if (((order.sign & Order::familiar) == 0 && !has_strangers) ||
      mind.place != (is_born ? rules.states[static_cast<std::size_t>(mind.state)].place : -1)) {
    return false;
  }
  const kernels::Place place =
      mind.place < 0 ? kernels::Place{} : rules.places[static_cast<std::size_t>(mind.place)];
  return is_index_or_none(mind.rank, static_cast<std::size_t>(place.slots)) &&
         is_index_or_none(mind.seat, static_cast<std::size_t>(place.seats)) &&
         (mind.rank < 0 || is_index_or_none(mind.lane, static_cast<std::size_t>(place.slots)));
}

bool is_possible(const bake::Streets& streets, const kernels::Walk& walk) {
  using kernels::Walk;
  const std::size_t corners = streets.corners.size();
  const bool is_linked = is_index(walk.link, streets.links.size()) &&
                         is_index(walk.past[0], corners) &&
                         walk.goal == streets.links[static_cast<std::size_t>(walk.link)].to &&
                         walk.goal != walk.past[0];
  const bool is_at_signal = walk.mode == Walk::to_kerb || walk.mode == Walk::waiting;
  return is_index_or_none(walk.goal, corners) && (is_linked || walk.link == -1) &&
         is_index(walk.mode, Walk::entering + 1) && is_index(walk.form, Walk::on_right + 1) &&
         (!is_at_signal || (is_linked && streets.cycle > 0)) && is_time(walk.hops) &&
         is_time(walk.walked) && dot(walk.aim, walk.aim) < 1e10F;
}

void check_places(const CheckpointReader& file, const bake::Baked& scene,
                  const bake::Psyche& psyche) {
  for (std::size_t index = 0; index < scene.minds.places.size(); ++index) {
    const kernels::Place& place = scene.minds.places[index];
    const kernels::PlaceState& state = psyche.place_states[index];
    const auto holders = [&](int first, int count) {
      return std::span(psyche.holders)
          .subspan(static_cast<std::size_t>(first), static_cast<std::size_t>(count));
    };
    const auto line = holders(place.first_slot, place.slots);
    file.require(std::ranges::find(line, -1) - line.begin() == state.queued &&
                     place.seats - std::ranges::count(holders(place.first_seat, place.seats), -1) ==
                         state.seated,
                 "place_states");
  }
  file.require(
      std::ranges::all_of(psyche.holders,
                          [&](int id) { return is_index_or_none(id, psyche.minds.size()); }),
      "holders");
}

/// For a file from a bake with other ways. People find their way afresh. They keep what they
/// know, but for cells, if those differ too.
void forget_ways(const CheckpointReader& file, const bake::Minds& rules, bake::Psyche& psyche) {
  const std::size_t least = 1 + static_cast<std::size_t>(rules.door_words);
  const std::size_t people = psyche.minds.size();
  const std::vector<int> truth = file.get<int>("truth", least, least + limits::ways);
  const std::size_t kept = truth.size() == psyche.truth.size() ? truth.size() : least;
  const std::vector<int> known = file.get<int>("known", people * truth.size());
  std::copy_n(truth.begin(), kept, psyche.truth.begin());
  for (std::size_t id = 0; id < people; ++id) {
    std::copy_n(&known[id * truth.size()], kept, &psyche.known[id * psyche.truth.size()]);
    kernels::Mind& mind = psyche.minds[id];
    mind.way = mind.cell = mind.destination = mind.spurned = -1;
    psyche.orders[id].course = std::min<int>(psyche.orders[id].course, Order::by_leg);
  }
}

}  // namespace

void add_to_hash(const bake::Psyche& psyche, StateHash& hash) {
  bake::for_each_part_of_psyche([&](std::string_view name, auto member) {
    // Measuring a run does not change it.
    for (const int word : name == "crossings" ? std::span<const int>{} : words_of(psyche.*member)) {
      hash.add(static_cast<std::uint32_t>(word));
    }
  });
}

void save_psyche(CheckpointWriter& file, const bake::Psyche& psyche) {
  bake::for_each_part_of_psyche([&](const char* name, auto member) {
    if (!(psyche.*member).empty()) {
      put_words(file, name, psyche.*member);
    }
  });
}

bake::Psyche load_psyche(const CheckpointReader& file, const bake::Baked& scene) {
  bake::Psyche psyche = scene.psyche;
  const bool has_other_ways =
      !psyche.minds.empty() && file.count("way_loads") != psyche.load.size();
  bake::for_each_part_of_psyche([&](const std::string& name, auto member) {
    const bool is_by_ways = name.starts_with("way_") || name == "known" || name == "truth";
    if (!(has_other_ways && is_by_ways)) {
      get_words(file, name, psyche.*member);
    }
  });
  if (has_other_ways) {
    forget_ways(file, scene.minds, psyche);
  }
  for (std::size_t id = 0; id < psyche.minds.size(); ++id) {
    file.require(is_possible(scene, psyche.minds[id], psyche.orders[id]), "minds");
  }
  for (std::size_t k = 0; k < psyche.switched.size(); ++k) {
    const kernels::SwitchState& state = psyche.switched[k];
    file.require(is_index(state.on, 2) && is_index(state.wanted, 2) && state.next_change >= 0,
                 "switched");
  }
  file.require(
      std::ranges::all_of(psyche.load, is_time) && std::ranges::all_of(psyche.counted, is_time),
      "way_loads");
  file.require(std::ranges::all_of(
                   psyche.walks,
                   [&](const kernels::Walk& walk) { return is_possible(scene.streets, walk); }),
               "walks");
  check_places(file, scene, psyche);
  return psyche;
}

Tally tally_of(const bake::Baked& scene, const bake::Psyche& psyche,
               const std::vector<Person>& people) {
  Tally tally;
  tally.states.resize(scene.minds.states.size());
  tally.areas.resize(scene.areas.size());
  for (const Person& person : people) {
    if (person.state >= 0) {
      ++tally.states[static_cast<std::size_t>(person.state)];
    }
    tally.panicked += (person.traits & Person::panicked) != 0 ? 1 : 0;
    tally.caught += (person.traits & Person::caught) != 0 ? 1 : 0;
    tally.fallen += person.activity == Activity::fallen ? 1 : 0;
    for (std::size_t k = 0; k < scene.areas.size(); ++k) {
      tally.areas[k] += scene.areas[k].contains({person.x, person.y}) ? 1 : 0;
    }
  }
  for (const kernels::PlaceState& place : psyche.place_states) {
    tally.places.push_back({place.queued, place.seated});
  }
  for (std::size_t k = 0; k < scene.lines.size(); ++k) {
    tally.lines.push_back({psyche.crossings[2 * k], psyche.crossings[2 * k + 1]});
  }
  return tally;
}

std::vector<Exposure> exposures_of(const bake::Baked& scene, const bake::Psyche& psyche) {
  std::vector<Exposure> exposures;
  for (std::size_t id = 0; id < psyche.minds.size(); ++id) {
    const kernels::Mind& mind = psyche.minds[id];
    const bool has_it = (psyche.orders[id].sign & Order::caught) != 0;
    exposures.push_back(
        {mind.exposure,
         has_it ? std::optional(std::max(mind.caught, 0) * scene.info.time_step) : std::nullopt});
  }
  return exposures;
}

}  // namespace throng::engine
