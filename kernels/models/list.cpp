#include "kernels/models/list.hpp"

#include <algorithm>
#include <stdexcept>

namespace throng::kernels {

std::span<const ModelInfo> all_models() {
  static const std::vector<ModelInfo> models = Models::infos();
  return models;
}

const ModelInfo& model_with(int key) {
  const auto models = all_models();
  const auto found =
      std::ranges::find(models, key, [](const ModelInfo& model) { return model_key(model.name); });
  if (found == models.end()) throw std::out_of_range("no model has that key");
  return *found;
}

}  // namespace throng::kernels
