#pragma once

#include "scene/goal_names.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names state_keys();
Names transition_keys();

/// Reads the `[[state]]` tables, once places and signals are known.
void read_states(const TomlValue& top, const GoalNames& goals, MindSpec& minds);

/// Checks the states against the crowds that come to them, and warns of those that none does.
void check_states(Spec& spec);

}  // namespace throng::scene
