#pragma once

#include "import/drawing.hpp"
#include "import/dxf_groups.hpp"

namespace throng::imports::dxf {

/// What the first of `entities` draws, in its own coordinates; the vertices of a POLYLINE follow
/// it. Nothing, if it is of a kind that is not read.
std::optional<Figures> figures_of(std::span<const Record> entities);

}  // namespace throng::imports::dxf
