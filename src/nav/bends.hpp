#pragma once

#include "nav/graph.hpp"

namespace throng::nav {

/// Fills `graph.bend`. All shortest ways round a wide bend meet at its inner corner, so a crowd
/// would keep to the inside even at full speed, unless walkers there counted towards a jam.
void mark_bends(Graph& graph, const world::Ground& ground, const world::Shape& walkable);

}  // namespace throng::nav
