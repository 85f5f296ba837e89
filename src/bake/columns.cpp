#include "bake/columns.hpp"

#include <algorithm>
#include <stdexcept>

namespace throng::bake {

std::string Column::attribute_name() const {
  std::string plain = name;
  std::ranges::replace(plain, '.', '_');
  return plain;
}

bool any_model(const std::vector<kernels::Profile>& profiles, bool kernels::ModelInfo::*property) {
  return std::ranges::any_of(profiles, [&](const kernels::Profile& profile) {
    return kernels::model_with(profile.model).*property;
  });
}

std::vector<Column> columns_of(const std::vector<kernels::Profile>& profiles) {
  std::vector<Column> columns;
  for (const kernels::ColumnInfo& info : kernels::shared_columns) {
    for (int part = 0; part < info.words(); ++part) {
      const std::string ending = info.words() == 1 ? "" : (part == 0 ? ".x" : ".y");
      columns.push_back({info.name + ending, info, static_cast<int>(columns.size())});
    }
  }
  for (const kernels::ModelInfo& model : kernels::all_models()) {
    const int key = kernels::model_key(model.name);
    if (std::ranges::count(profiles, key, &kernels::Profile::model) == 0) {
      continue;
    }
    if (std::ssize(model.columns) > kernels::most_own_columns) {
      throw std::logic_error(std::string(model.name) + " has more than most_own_columns");
    }
    int word = kernels::shared_words;
    for (const kernels::ColumnInfo& info : model.columns) {
      columns.push_back({std::string(model.name) + "." + info.name, info, word++, key});
    }
  }
  return columns;
}

std::vector<Attribute> attributes_of(const std::vector<Column>& columns) {
  std::vector<Attribute> attributes;
  for (const Column& column : columns) {
    if (column.info.shown_to > 0) {
      attributes.push_back({column.attribute_name(), column.info.unit, column.info.shown_to});
    }
  }
  return attributes;
}

}  // namespace throng::bake
