#pragma once

#include "figure/clip.hpp"

namespace throng::figure {

struct WalkOptions {
  double height = 1.75;          ///< Metres.
  std::optional<double> stride;  ///< At that height.
};

/// Stands the skin up, and finds which way its clip walks, how far, and where a cycle starts.
/// Throws `InputError`.
RiggedCharacter bake_walk(const Skin& skin, const Clip& clip, const WalkOptions& options,
                          const Location& where);

}  // namespace throng::figure
