#include "bake/minds.hpp"

#include "bake/baked.hpp"
#include "bake/common.hpp"
#include "bake/places.hpp"
#include "bake/traits.hpp"
#include "base/limits.hpp"
#include "kernels/features/doors/switches.hpp"

namespace throng::bake {
namespace {

using kernels::bits_per_word;

/// Seconds from one of a person's thoughts to the next.
constexpr double thinking_time = 1;

static_assert(limits::signals <= kernels::most_signals);

int words_for(int bits) { return (bits + bits_per_word - 1) / bits_per_word; }

void add_switch(const scene::Spec& spec, const scene::Schedule& schedule, kernels::Switch which,
                Baked& baked) {
  Minds& minds = baked.minds;
  which.first_change = size_of(minds.changes);
  which.changes = size_of(schedule);
  for (std::size_t k = 0; k < schedule.size(); ++k) {
    minds.changes.push_back({steps_in(schedule[k], spec.time_step), k % 2 == 0 ? 1 : 0});
  }
  minds.switches.push_back(which);
  // A door that is shut from the start is so in frame 0, and nobody is placed in it.
  const int on = which.first_wall >= 0 && !schedule.empty() && schedule[0] == 0 ? 1 : 0;
  baked.features.switches.states.push_back({on, on, 0});
  at(baked.features.switches.truth, which.bit / bits_per_word) |= on << which.bit % bits_per_word;
}

void bake_signals(const scene::Spec& spec, Baked& baked) {
  Minds& minds = baked.minds;
  for (const scene::Signal& signal : spec.minds.signals) {
    const std::vector<kernels::Segment> outline = world::outline_of(signal.area);
    add_switch(spec, signal.on, {size_of(minds.signals), 0, 0, -1, {}}, baked);
    minds.signals.push_back({static_cast<float>(signal.fright), size_of(minds.edges),
                             size_of(outline), world::to_floats(signal.centre),
                             static_cast<float>(signal.radius)});
    minds.edges.insert(minds.edges.end(), outline.begin(), outline.end());
  }
}

void bake_doors(const scene::Spec& spec, Baked& baked) {
  const std::vector<kernels::Segment> doors = doors_of(spec);
  for (int k = 0; k < size_of(doors); ++k) {
    const kernels::Segment& door = at(doors, k);
    const scene::Door& given = at(spec.minds.doors, k);
    add_switch(spec, given.shut,
               {bits_per_word + k, 0, 0, size_of(baked.ground.walls()) + 2 * k, door}, baked);
    const Float2 a{door.ax, door.ay};
    const Float2 b{door.bx, door.by};
    const Float2 along = unit_or(b - a, Float2{1, 0});
    if (!baked.joints.empty()) {
      baked.joints.insert(baked.joints.end(), {{along * -1.0F, along * -1.0F}, {along, along}});
    }
    constexpr float gap = 0.35F;
    for (const Float2 end : {a, b}) {
      const auto is_near = [&](const kernels::Segment& other) {
        return &other != &door && length(world::offset_from(other, end)) < gap;
      };
      if (baked.ground.contains(end) && std::ranges::none_of(doors, is_near) &&
          baked.ground.clearance(end, gap) >= gap) {
        baked.info.warnings.push_back(given.where.say(
            fmt::format("door \"{}\" ends at {}, away from any wall, so people can walk round it",
                        given.name, in_scene(spec, {end.x, end.y}))));
      }
    }
  }
  baked.ground.add_doors(doors, kernels::doors::wall_of({}, false, 0));
}

void bake_states(const scene::Spec& spec, Minds& minds) {
  const double thought = minds.period * spec.time_step;
  for (const scene::State& state : spec.minds.states) {
    kernels::Behaviour& baked = minds.states.emplace_back(kernels::Behaviour{
        static_cast<int>(state.action), state.place.value_or(-1), state.other.value_or(-1),
        size_of(minds.transitions), size_of(state.next), 0});
    for (const scene::Transition& way : state.next) {
      minds.transitions.push_back(
          {way.to, way.when ? static_cast<int>(*way.when) + 1 : 0,
           span_of(way.after, spec.time_step), static_cast<float>(way.chance),
           way.rate ? static_cast<float>(*way.rate * thought) : 1, static_cast<float>(way.density),
           way.near.value_or(-1), way.signal.value_or(-1)});
      baked.watched |= way.near ? std::uint64_t{1} << *way.near : 0;
    }
  }
}

void bake_people(const scene::Spec& spec, Baked& baked) {
  const auto people = static_cast<std::size_t>(
      baked.info.people - (baked.keeps_departed() ? 0 : baked.people.open_ended));
  const auto words = static_cast<std::size_t>(baked.minds.words);
  if (static_cast<double>(people * words) > limits::known_words) {
    spec.world_where.fail(
        fmt::format("{} people cannot each keep track of {} doors and rooms: their product is "
                    "limited to {:.0f} billion",
                    people, words * bits_per_word, limits::known_words * bits_per_word / 1e9));
  }
  baked.minds.first_panic_profile = size_of(baked.people.profiles);
  for (const scene::Crowd& crowd : spec.crowds) {
    baked.people.profiles.push_back(profile_of(crowd, spec.pressure.packing, Manner::panicked));
  }
}

}  // namespace

void bake_minds(const scene::Spec& spec, Baked& baked) {
  const scene::MindSpec& given = spec.minds;
  Minds& minds = baked.minds;
  minds.period = static_cast<int>(thinking_time / spec.time_step + 1e-6);
  minds.panic = {
      static_cast<int>(std::ceil(given.panic.duration / (minds.period * spec.time_step))),
      given.panic.falls ? 1 : 0, span_of(given.panic.down, spec.time_step),
      static_cast<float>(given.panic.get_up)};
  if (given.contagion) {
    minds.contagion = {static_cast<float>(given.contagion->range),
                       steps_in(given.contagion->incubation, spec.time_step)};
  }
  minds.ways = find_ways(spec, baked.ground, baked.routes);
  const bool has_strangers = std::ranges::any_of(
      spec.crowds, [](const scene::Crowd& crowd) { return crowd.mindset.knowledge < 1; });
  minds.door_words = words_for(size_of(given.doors));
  minds.words = 1 + minds.door_words + (has_strangers ? words_for(minds.ways.cell_count()) : 0);

  FeatureState& features = baked.features;
  features.switches.truth.assign(static_cast<std::size_t>(minds.words), 0x7FFFFFFF);
  std::fill_n(features.switches.truth.begin(), 1 + minds.door_words, 0);
  features.mind_state.load = features.mind_state.counted = std::vector<int>(minds.ways.ways.size());
  bake_states(spec, minds);
  bake_places(spec, baked.ground, minds);
  features.mind_state.holders.assign(minds.spots.size(), -1);
  features.mind_state.place_states.resize(minds.places.size());
  bake_people(spec, baked);
  bake_signals(spec, baked);
  bake_doors(spec, baked);
}

}  // namespace throng::bake
