#pragma once

#include "scene/mind_spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

// These throw `InputError`.

/// A number, or [low, high]; with `may_be_normal`, also { mean, sd }.
Spread read_spread(const TomlValue& field, const Range& range, bool may_be_normal = false);

/// From a `[[crowd]]`, once the states and `[contagion]` are known.
Mindset read_mindset(const TomlValue& table, const MindSpec& minds);

/// `[panic]` and `[contagion]`.
void read_feelings(const TomlValue& top, MindSpec& minds);

}  // namespace throng::scene
