#pragma once

#include "scene/mind_spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names personality_keys();

/// From a `[[crowd]]`, once the states and `[contagion]` are known.
Mindset read_mindset(const TomlValue& table, const MindSpec& minds);

}  // namespace throng::scene
