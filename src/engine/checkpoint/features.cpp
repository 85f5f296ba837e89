#include "engine/checkpoint/features.hpp"

#include <algorithm>
#include <functional>

#include "bake/common.hpp"
#include "engine/checkpoint/checks.hpp"
#include "engine/checkpoint/fields.hpp"
#include "engine/checkpoint/format1.hpp"
#include "engine/checkpoint/legends.hpp"
#include "engine/feature_state.hpp"

namespace throng::engine {
namespace {

using bake::at;
using kernels::Mind;
using kernels::MoverMemory;
using kernels::Order;

template <class Field>
void mind_fields(Field field) {
  static_assert(sizeof(Mind) == 25 * sizeof(int), "give the new member a name in one of these");
  field("mind.state", &Mind::state);
  field("mind.since", &Mind::since);
  field("mind.held", &Mind::held);
  field("mind.breaks", &Mind::breaks);
  field("mind.learnt", &Mind::learnt);
  field("mind.rises", &Mind::rises);
  field("mind.caught", &Mind::caught);
  field("mind.restless", &Mind::restless);
  field("mind.spurned_until", &Mind::spurned_until);
  field("mind.place", &Mind::place);
  field("mind.rank", &Mind::rank);
  field("mind.seat", &Mind::seat);
  field("mind.lane", &Mind::lane);
  field("mind.served", &Mind::served);
  field("mind.aim_until", &Mind::aim_until);
  field("mind.aim", &Mind::aim);
  field("mind.obstacle", &Mind::obstacle);
  field("mind.berth", &Mind::berth);
  field("mind.exposure", &Mind::exposure);
}

template <class Field>
void baked_mind_fields(Field field) {
  field(baked_part("mind.way"), &Mind::way);
  field(baked_part("mind.cell"), &Mind::cell);
  field(baked_part("mind.destination"), &Mind::destination);
  field(baked_part("mind.spurned"), &Mind::spurned);
}

template <class Field>
void order_fields(Field field) {
  field("order.course", &Order::course);  // 0 for along their way.
  field("order.sign", &Order::sign);
}

template <class Field>
void switch_fields(Field field) {
  field("switch.on", &kernels::SwitchState::on);
  field("switch.wanted", &kernels::SwitchState::wanted);
  field("switch.next_change", &kernels::SwitchState::next_change);
}

template <class Field>
void memory_fields(Field field) {
  field("mover.home", &MoverMemory::home);
  field("mover.homing_until", &MoverMemory::homing_until);
  field("mover.side", &MoverMemory::side);
  field("mover.side_until", &MoverMemory::side_until);
}

/// Calls `visit(name, table)` for the shared tables that baking numbers.
template <class Features, class Visit>
void for_each_baked_table(Features& features, Visit visit) {
  visit(baked_part("way_loads"), features.mind_state.load);
  visit(baked_part("way_counts"), features.mind_state.counted);
  visit(baked_part("flows"), features.flows);
}

void put_minds(CheckpointWriter& file, const bake::Baked& scene, const bake::MindState& state) {
  mind_fields(field_writer(file, state.minds));
  baked_mind_fields(field_writer(file, state.minds));
  std::vector<Order> orders = state.orders;
  for (Order& order : orders) {
    order.course = std::min(order.course, 0);
  }
  order_fields(field_writer(file, orders));
  std::vector<int> switches;
  for (auto word = state.known.begin(); word != state.known.end(); word += scene.minds.words) {
    switches.insert(switches.end(), word, word + 1 + scene.minds.door_words);
  }
  file.put("known.switches", switches);
  put_known_cells(file, scene, state.known);
}

void get_minds(const CheckpointReader& file, const bake::Baked& scene, bool has_same_bake,
               bake::MindState& state) {
  mind_fields(field_reader(file, state.minds));
  if (has_same_bake) {
    baked_mind_fields(field_reader(file, state.minds));
  }
  order_fields(field_reader(file, state.orders));
  const std::size_t each = 1 + static_cast<std::size_t>(scene.minds.door_words);
  const auto switches = file.get<int>("known.switches", each * state.minds.size());
  for (std::size_t k = 0; k < state.minds.size(); ++k) {
    std::copy_n(&switches[k * each], each,
                &state.known[k * static_cast<std::size_t>(scene.minds.words)]);
    Mind& mind = state.minds[k];
    int& course = state.orders[k].course;
    course = course < 0 ? course : std::max<int>(mind.way, Order::by_leg);
    // Another bake may have marked out fewer slots and seats. Those who lose theirs ask again.
    if (mind.place >= 0 && mind.place < bake::size_of(scene.minds.places)) {
      const kernels::Place& place = at(scene.minds.places, mind.place);
      mind.rank = mind.rank < place.slots ? mind.rank : -1;
      mind.seat = mind.seat < place.seats ? mind.seat : -1;
      mind.lane = mind.rank >= 0 ? std::min(mind.lane, place.slots - 1) : mind.lane;
    }
  }
  get_known_cells(file, scene, has_same_bake, state.known);
}

void get_named(const CheckpointReader& file, const bake::Baked& scene, Resumption& resumption) {
  std::vector<int>& ids = resumption.recorded;
  ids = file.get<int>("recorded", 0, static_cast<std::size_t>(scene.info.people));
  file.require(std::ranges::adjacent_find(ids, std::greater_equal{}) == ids.end() &&
                   (ids.empty() || (ids.front() >= 0 && ids.back() < scene.info.people)) &&
                   (!scene.has_personal_state() || std::ranges::includes(ids, resumption.ids)),
               "recorded");
  bake::FeatureState& features = resumption.features = scene.first_features(ids);
  if (scene.minds.period > 0) {
    get_minds(file, scene, resumption.has_same_bake, features.mind_state);
  }
  switch_fields(field_reader(file, features.switches.states));
  get_walks(file, scene.streets, resumption.has_same_bake, features.walks);
  get_words(file, "crossings", features.crossings);
  if (resumption.has_same_bake) {
    for_each_baked_table(
        features, [&](const std::string& name, auto& table) { get_words(file, name, table); });
  }
}

/// Who holds which slot and seat follows from the minds of those present.
void seat_people(const CheckpointReader& file, const bake::Baked& scene, Resumption& resumption) {
  bake::MindState& state = resumption.features.mind_state;
  for (std::size_t k = 0; k < state.minds.size(); ++k) {
    const Mind& mind = state.minds[k];
    if (mind.rank < 0 && mind.seat < 0) continue;
    const kernels::Place& place = at(scene.minds.places, mind.place);
    int& holder = at(state.holders,
                     mind.rank >= 0 ? place.first_slot + mind.rank : place.first_seat + mind.seat);
    file.require(holder < 0 && std::ranges::binary_search(resumption.ids, resumption.recorded[k]),
                 "minds");
    holder = resumption.recorded[k];
    kernels::PlaceState& counts = at(state.place_states, mind.place);
    ++(mind.rank >= 0 ? counts.queued : counts.seated);
  }
  for (std::size_t k = 0; k < scene.minds.places.size(); ++k) {
    const auto line = state.holders.begin() + scene.minds.places[k].first_slot;
    file.require(std::count(line, line + state.place_states[k].queued, -1) == 0, "minds");
  }
}

void tell_truth(const bake::Switches& baked, bake::SwitchStates& switches) {
  for (std::size_t k = 0; k < switches.states.size(); ++k) {
    const int bit = baked.all[k].bit;
    int& word = at(switches.truth, bit / kernels::bits_per_word);
    const int shift = bit % kernels::bits_per_word;
    word = (word & ~(1 << shift)) | switches.states[k].on << shift;
  }
}

}  // namespace

void put_features(CheckpointWriter& file, const bake::Baked& scene, const std::vector<int>& ids,
                  const bake::FeatureState& features) {
  file.put("recorded", ids);
  if (scene.minds.period > 0) {
    put_minds(file, scene, features.mind_state);
  }
  switch_fields(field_writer(file, features.switches.states));
  put_walks(file, scene.streets, features.walks);
  put_words(file, "crossings", features.crossings);
  for_each_baked_table(
      features, [&](const std::string& name, const auto& table) { put_words(file, name, table); });
}

void get_features(const CheckpointReader& file, const bake::Baked& scene, Resumption& resumption) {
  if (file.version() == 1) {
    resumption.recorded = ids_with_tables(scene);
    resumption.features = format1::get_features(file, scene);
  } else {
    get_named(file, scene, resumption);
  }
  check_features(file, scene, resumption.features);
  seat_people(file, scene, resumption);
  tell_truth(scene.switches, resumption.features.switches);
}

void put_memories(CheckpointWriter& file, const std::vector<MoverMemory>& memories) {
  memory_fields(field_writer(file, memories));
}

std::vector<MoverMemory> get_memories(const CheckpointReader& file, std::size_t count) {
  std::vector<MoverMemory> memories(count);
  if (file.version() == 1) {
    get_words(file, "mover_memories", memories);
  } else {
    memory_fields(field_reader(file, memories));
  }
  return memories;
}

}  // namespace throng::engine
