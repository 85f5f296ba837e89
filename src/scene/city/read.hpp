#pragma once

#include "scene/field.hpp"
#include "scene/ground.hpp"
#include "scene/import/plan.hpp"
#include "scene/spec.hpp"

namespace throng::scene {

/// Reads `[city]`. It narrows `ground` to pavements and crossings, and gives `spec` its streets and
/// cars.
void read_city(const Field& table, Plan& plan, Ground& ground, Spec& spec);

/// Reads `[detail]`, once `spec` has its cameras.
void read_detail(const Field& top, Spec& spec);

}  // namespace throng::scene
