#pragma once

// The table of columns, and those of the models, as one scene has them.

#include <optional>
#include <string>
#include <vector>

#include "kernels/state/model.hpp"
#include "throng/scene_info.hpp"

namespace throng::bake {

/// One word of a column.
struct Column {
  std::string name;  ///< Such as "speed", "position.x" or "city.pause".
  kernels::ColumnInfo info;
  int word;                       ///< In a buffer.
  std::optional<int> model = {};  ///< The key of the one whose people have it.

  [[nodiscard]] bool is_real() const {
    using Type = kernels::ColumnInfo::Type;
    return info.type == Type::real || info.type == Type::vector;
  }
  /// The index into `Agents::own`.
  [[nodiscard]] std::size_t own() const {
    return static_cast<std::size_t>(word - kernels::shared_words);
  }
  [[nodiscard]] bool stands_in_for(std::string_view other) const {
    return info.former != nullptr && other == info.former;
  }
  [[nodiscard]] std::string attribute_name() const;
};

/// Whether a model that any profile uses has a property.
bool any_model(const std::vector<kernels::Profile>& profiles, bool kernels::ModelInfo::*property);

/// The shared columns, and then those of the models in use.
std::vector<Column> columns_of(const std::vector<kernels::Profile>& profiles);

std::vector<Attribute> attributes_of(const std::vector<Column>& columns);

}  // namespace throng::bake
