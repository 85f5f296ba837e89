#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "scene/goal_names.hpp"
#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names crowd_keys();
Names circling_keys();

/// What a crowd refers to: the parts of the scene that are read before it.
struct Surroundings {
  Spec& spec;  ///< Complete but for its crowds. Warnings go here.
  Ground& ground;
  const GoalNames& goals;
  std::filesystem::path folder;  ///< Of the scene file.
  std::string model;             ///< For crowds that name none.
};

/// Reads the `[[crowd]]` tables, and their people files, into `scene.spec`.
void read_crowds(const std::vector<TomlValue>& tables, const Surroundings& scene);

std::string read_model(const TomlValue& table, const std::string& fallback);

}  // namespace throng::scene
