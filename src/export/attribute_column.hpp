#pragma once

#include <string>
#include <vector>

#include "export/text.hpp"
#include "throng/scene_info.hpp"

namespace throng::exports {

/// An attribute as an output has it.
struct AttributeColumn {
  std::string name, unit;
  double resolution;
  bool is_whole;

  void put(Text& out, float value) const;
};

/// For each of the scene's attributes. A name that the format has `taken` gets underscores after it
/// until it is free.
std::vector<AttributeColumn> attribute_columns(const SceneInfo& scene,
                                               const std::vector<std::string_view>& taken);

}  // namespace throng::exports
