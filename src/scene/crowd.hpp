#pragma once

#include <filesystem>
#include <string>

#include "scene/goal_names.hpp"
#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"
#include "world/wkt.hpp"

namespace throng::scene {

/// What a crowd refers to: the parts of the scene that are read before it.
struct Surroundings {
  Spec& spec;  ///< Complete but for its crowds. Warnings go here.
  Ground& ground;
  const GoalNames& goals;
  std::filesystem::path folder;  ///< Of the scene file.
  std::string model;             ///< For crowds that name none.
};

/// Reads one `[[crowd]]`, and its people file. Throws `InputError`.
Crowd read_crowd(const TomlValue& table, const Surroundings& scene);

/// The values that crowds have in common with other tables.
GoalChoice read_choice(const TomlValue& field, const GoalNames& goals);
world::Wkt read_wkt(const TomlValue& field, std::string subject);
/// In local coordinates. It need not be walkable.
world::Point read_place(const TomlValue& field, const Ground& ground);
void check_order_of_keyframes(const TomlValue& table, double last_time, double time);
Arrive read_arrive(const TomlValue& table);
std::string read_model(const TomlValue& table, const std::string& fallback);

}  // namespace throng::scene
