#include "engine/checkpoint/checks.hpp"

#include <algorithm>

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

}  // namespace

void check_features(const CheckpointReader& file, const bake::Baked& scene,
                    const bake::FeatureState& features) {
  const bake::MindState& state = features.mind_state;
  for (std::size_t k = 0; k < state.minds.size(); ++k) {
    file.require(is_possible(scene, state.minds[k], state.orders[k]), "minds");
  }
  for (const kernels::SwitchState& one : features.switches.states) {
    file.require(is_index(one.on, 2) && is_index(one.wanted, 2) && one.next_change >= 0,
                 "switched");
  }
  file.require(
      std::ranges::all_of(state.load, is_time) && std::ranges::all_of(state.counted, is_time),
      "way_loads");
  file.require(std::ranges::all_of(
                   features.walks,
                   [&](const kernels::Walk& walk) { return is_possible(scene.streets, walk); }),
               "walks");
}

}  // namespace throng::engine
