#pragma once

#include "bake/baked.hpp"
#include "engine/uploader.hpp"
#include "kernels/state/step.hpp"

namespace throng::engine {

/// Sets `step.minds`, once the walls are on the device. What they change is left for `put_psyche`.
void upload_minds(const bake::Baked& scene, const Uploader& up, kernels::Step& step);

/// Calls `visit(values, memory)` for each member of `psyche`, with the device's copy.
template <class Psyche, class Visit>
void for_each_resident_part(Psyche& psyche, const kernels::Step& step, Visit visit) {
  const kernels::Minds& minds = step.minds;
  visit(psyche.orders, minds.orders);
  visit(psyche.minds, minds.minds);
  visit(psyche.known, minds.known);
  visit(psyche.truth, minds.truth);
  visit(psyche.switched, minds.switched);
  visit(psyche.load, minds.load);
  visit(psyche.counted, minds.counted);
  visit(psyche.holders, minds.holders);
  visit(psyche.place_states, minds.place_states);
  visit(psyche.crossings, step.measures.crossings);
  visit(psyche.walks, step.streets.walks);
  visit(psyche.flows, step.tiles.flows);
}

/// With the walls of the doors.
void put_psyche(const bake::Baked& scene, const bake::Psyche& psyche, const Uploader& up,
                const kernels::Step& step);

}  // namespace throng::engine
