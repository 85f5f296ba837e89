#include "bake/minds.hpp"

#include <fmt/format.h>

#include "bake/common.hpp"
#include "bake/journeys.hpp"
#include "bake/places.hpp"
#include "bake/traits.hpp"
#include "base/limits.hpp"

namespace throng::bake {
namespace {

/// Seconds from one of a person's thoughts to the next.
constexpr double thinking_time = 1;

void add_states(const std::vector<scene::State>& states, double time_step, Minds& minds) {
  const double thought = minds.period * time_step;
  for (const scene::State& state : states) {
    kernels::Behaviour& baked = minds.states.emplace_back(kernels::Behaviour{
        static_cast<int>(state.action), state.place.value_or(-1), state.other.value_or(-1),
        size_of(minds.transitions), size_of(state.next), 0});
    for (const scene::Transition& way : state.next) {
      minds.transitions.push_back(
          {way.to, way.when ? static_cast<int>(*way.when) + 1 : 0, span_of(way.after, time_step),
           static_cast<float>(way.chance), way.rate ? static_cast<float>(*way.rate * thought) : 1,
           static_cast<float>(way.density), way.near.value_or(-1), way.signal.value_or(-1)});
      baked.watched |= way.near ? std::uint64_t{1} << *way.near : 0;
    }
  }
}

}  // namespace

Minds bake_minds(const scene::MindSpec& given, const Crowds& crowds, const world::Ground& ground,
                 const Journeys& journeys, const Basics& basics) {
  Minds minds;
  minds.period = static_cast<int>(thinking_time / basics.time_step + 1e-6);
  minds.panic = {
      static_cast<int>(std::ceil(given.panic.duration / (minds.period * basics.time_step))),
      given.panic.falls ? 1 : 0, span_of(given.panic.down, basics.time_step),
      static_cast<float>(given.panic.get_up)};
  if (given.contagion) {
    minds.contagion = {static_cast<float>(given.contagion->range),
                       steps_in(given.contagion->incubation, basics.time_step)};
  }
  minds.ways = find_ways(given.doors, given.signals, ground, journeys.routes, basics.world_where);
  const bool has_strangers = std::ranges::any_of(
      crowds, [](const scene::Crowd& crowd) { return crowd.mindset.knowledge < 1; });
  minds.door_words = words_for(size_of(given.doors));
  minds.words = 1 + minds.door_words + (has_strangers ? words_for(minds.ways.cell_count()) : 0);

  add_states(given.states, basics.time_step, minds);
  minds.state_legs = journeys.state_legs;
  minds.idle_leg = journeys.idle_leg;
  minds.first_panic_profile = first_panic_profile(crowds);
  Places places = lay_out_places(given.places, crowds, ground, basics);
  minds.places = std::move(places.places);
  minds.spots = std::move(places.spots);
  return minds;
}

void check_knowledge(const Minds& minds, std::int64_t people, const Location& where) {
  using kernels::bits_per_word;
  if (static_cast<double>(people * minds.words) > limits::known_words) {
    where.fail(fmt::format(
        "{} people cannot each keep track of {} doors and rooms: their product is "
        "limited to {:.0f} billion",
        people, minds.words * bits_per_word, limits::known_words * bits_per_word / 1e9));
  }
}

MindState first_state(const Minds& minds) {
  MindState first;
  first.load = first.counted = std::vector<int>(minds.ways.ways.size());
  first.holders.assign(minds.spots.size(), -1);
  first.place_states.resize(minds.places.size());
  return first;
}

}  // namespace throng::bake
