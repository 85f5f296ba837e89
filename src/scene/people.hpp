#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scene/goal_names.hpp"
#include "scene/ground.hpp"
#include "scene/spec.hpp"

namespace throng::scene {

/// The rows of a people file, from its decoded text. Throws `InputError`, naming `file`.
std::vector<Row> read_people(std::string_view text, const std::string& file, const Ground& ground,
                             const GoalNames& goals, std::vector<std::string>& warnings);

}  // namespace throng::scene
