#pragma once

// The keys that set the models up.

#include <map>
#include <string>
#include <vector>

#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// The tables that models have in a `[[crowd]]`, with their keys.
std::map<std::string, Names> model_tables();

/// Reads the table of each model in a `[[crowd]]`, and its `pressure`.
void read_model_settings(const TomlValue& table, Crowd& crowd);

/// Warns of settings for a model that is not in use, unless the models were `overridden`.
void warn_of_idle_settings(const TomlValue& top, const std::vector<TomlValue>& crowds,
                           bool overridden, Spec& spec);

}  // namespace throng::scene
