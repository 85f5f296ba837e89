#pragma once

#include "bake/baked.hpp"
#include "engine/uploader.hpp"
#include "kernels/state/step.hpp"

namespace throng::engine {

/// Sets `step.minds` and `step.switches`, once the walls are on the device. What they change is
/// left for `put_shared_features`, and the tables by row and by slot for `Storage`.
void upload_minds(const bake::Baked& scene, const Uploader& up, kernels::Step& step);

/// Calls `visit(values, memory)` for each table of `features` that is not personal, with the
/// device's copy. There, holders are rows.
template <class Features, class Visit>
void for_each_shared_table(Features& features, const kernels::Step& step, Visit visit) {
  visit(features.switches.truth, step.switches.truth);
  visit(features.switches.states, step.switches.states);
  visit(features.mind_state.load, step.minds.load);
  visit(features.mind_state.counted, step.minds.counted);
  visit(features.mind_state.holders, step.minds.holders);
  visit(features.mind_state.place_states, step.minds.place_states);
  visit(features.crossings, step.measures.crossings);
  visit(features.flows, step.tiles.flows);
}

/// With the walls of the doors.
void put_shared_features(const bake::Baked& scene, const bake::FeatureState& features,
                         const Uploader& up, const kernels::Step& step);

}  // namespace throng::engine
