#pragma once

#include "import/layers.hpp"

namespace throng::imports {

/// Metres per unit: the key `scale`, or else the drawing's own unit. If it has none, or one that
/// what it shows belies, throws `Ambiguity` with the scale that suits its doors and rooms best.
double scale_of(const Drawing& drawing, const Roles& roles, const PlanFile& file);

/// The metres per pixel that suit these outlines of a picture's walls. Where they say little,
/// it is `usual`.
double guess_pixel_size(world::Lines outlines, double usual);

}  // namespace throng::imports
