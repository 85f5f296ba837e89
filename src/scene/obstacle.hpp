#pragma once

#include <vector>

#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names obstacle_keys();

/// Reads the `[[obstacle]]` tables. Throws `InputError`.
std::vector<Mover> read_movers(const std::vector<TomlValue>& tables, const Ground& ground,
                               std::vector<std::string>& warnings);

}  // namespace throng::scene
