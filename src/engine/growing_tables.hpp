#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "bake/baked.hpp"
#include "engine/storage.hpp"

namespace throng::engine {

/// Those that the features of a scene need. `scene` must outlive them.
std::vector<GrowingTable> growing_tables(const bake::Baked& scene, const kernels::Device& device);

/// They also have the steps point to those two of `kernels::Sources`.
std::vector<GrowingTable> tables_of_sources(const kernels::Float2* places, int* bidder);

/// It also has the steps allow for the speeds that commands can ask for. `commands` is by id.
GrowingTable table_of_commands(const bake::Baked& scene,
                               const std::map<int, kernels::Command>& commands);

/// With room for all that can happen in a window, or in one period of the minds if that is shorter.
GrowingTable table_of_events(const bake::Baked& scene);

}  // namespace throng::engine
