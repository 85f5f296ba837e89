#pragma once

#include <vector>

#include "scene/field.hpp"
#include "scene/ground.hpp"
#include "scene/spec.hpp"

namespace throng::scene {

/// Reads the `[[obstacle]]` tables. Throws `InputError`.
std::vector<Mover> read_movers(const std::vector<Field>& tables, const Ground& ground,
                               std::vector<std::string>& warnings);

}  // namespace throng::scene
