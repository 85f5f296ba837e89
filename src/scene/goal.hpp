#pragma once

#include <vector>

#include "scene/goal_names.hpp"
#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// Reads the `[[goal]]` tables into `spec.goals`.
GoalNames read_goals(const std::vector<TomlValue>& tables, Ground& ground, Spec& spec);

/// The name of a goal, or a list of such names.
GoalChoice read_choice(const TomlValue& field, const GoalNames& goals);
/// The key `arrive`, which crowds have too.
Arrive read_arrive(const TomlValue& table);

}  // namespace throng::scene
