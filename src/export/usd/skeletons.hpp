#pragma once

#include "export/tracks.hpp"
#include "export/usd/library.hpp"

namespace throng::exports::usd {

/// The prim Crowd, with a SkelRoot for each person.
void put_skeletons(Text& out, const SceneInfo& scene, const Space& space, const Cast& cast,
                   const Tracks& tracks, Library& library);

/// What they all refer to, at the top of the layer.
void put_rig(Text& out, const Space& space, const Cast& cast);

}  // namespace throng::exports::usd
