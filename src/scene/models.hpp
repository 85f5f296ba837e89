#pragma once

// The keys that set the models up.

#include <vector>

#include "scene/field.hpp"
#include "scene/spec.hpp"

namespace throng::scene {

/// Reads the table of each model in a `[[crowd]]`, and its `pressure`.
void read_model_settings(const Field& table, Crowd& crowd);

PressureSettings read_pressure(const Field& table);

/// Warns of settings for a model that is not in use, unless the models were `overridden`.
void warn_of_idle_settings(const Field& top, const std::vector<Field>& crowds, bool overridden,
                           Spec& spec);

}  // namespace throng::scene
