#include "engine/upload_minds.hpp"

#include "kernels/features/doors/switches.hpp"

namespace throng::engine {
namespace {

template <class T>
int count_of(const std::vector<T>& items) {
  return static_cast<int>(items.size());
}

void upload_ways(const bake::Ways& ways, const Uploader& up, kernels::Minds& minds) {
  std::vector<kernels::Rooms> rooms;
  for (const bake::Ways::Rooms& graph : ways.rooms) {
    rooms.push_back({up.copy(graph.cells), up.copy(graph.locals)});
  }
  minds.rooms = up.copy(rooms);
  minds.way_count = count_of(ways.ways);
  if (ways.ways.empty()) {
    return;
  }
  minds.hazards = ways.hazards;
  minds.ways = up.copy(ways.ways);
  minds.first_ways = up.copy(ways.first_ways);
  minds.distances = up.copy(ways.distances);
  minds.directions = {up.copy(ways.directions)};
  minds.to_go = up.copy(ways.to_go);
  minds.load = up.zeroed<int>(ways.ways.size());
  minds.counted = up.zeroed<int>(ways.ways.size());
}

}  // namespace

void upload_minds(const bake::Baked& scene, const Uploader& up, kernels::Step& step) {
  const bake::Minds& baked = scene.minds;
  kernels::Minds& minds = step.minds;
  minds.period = baked.period;
  minds.panic = baked.panic;
  minds.contagion = baked.contagion;
  minds.words = baked.words;
  minds.door_words = baked.door_words;
  minds.thinker_count = up.zeroed<int>(1);
  minds.planner_count = up.zeroed<int>(1);
  minds.searcher_counts = up.zeroed<int>(2);

  minds.states = up.copy(baked.states);
  minds.state_count = count_of(baked.states);
  minds.transitions = up.copy(baked.transitions);
  minds.state_legs = up.copy(baked.state_legs);
  minds.idle_leg = baked.idle_leg;
  minds.first_panic_profile = baked.first_panic_profile;

  step.switches = {count_of(scene.switches.all),
                   count_of(scene.switches.signals),
                   up.copy(scene.switches.all),
                   up.copy(scene.switches.changes),
                   up.zeroed<kernels::SwitchState>(scene.switches.all.size()),
                   up.zeroed<int>(scene.features.switches.truth.size()),
                   const_cast<kernels::Segment*>(step.wall_index.walls)};
  minds.signals = up.copy(scene.switches.signals);
  minds.edges = up.copy(scene.switches.edges);

  minds.place_count = count_of(baked.places);
  minds.places = up.copy(baked.places);
  minds.spots = up.copy(baked.spots);
  minds.holders = up.zeroed<int>(baked.spots.size());
  minds.place_states = up.zeroed<kernels::PlaceState>(baked.places.size());
  minds.bidders = up.copy(std::vector<int>(baked.places.size(), -1));
  upload_ways(baked.ways, up, minds);
}

void put_shared_features(const bake::Baked& scene, const bake::FeatureState& features,
                         const Uploader& up, const kernels::Step& step) {
  for_each_shared_table(features, step,
                        [&](const auto& values, auto* memory) { up.copy_to(memory, values); });
  std::vector<kernels::Segment> walls;
  for (std::size_t k = scene.switches.signals.size(); k < scene.switches.all.size(); ++k) {
    for (const int side : {0, 1}) {
      walls.push_back(kernels::doors::wall_of(scene.switches.all[k].door,
                                              features.switches.states[k].on == 1, side));
    }
  }
  if (!walls.empty()) {
    up.copy_to(step.switches.walls + scene.switches.all[scene.switches.signals.size()].first_wall,
               walls);
  }
}

}  // namespace throng::engine
