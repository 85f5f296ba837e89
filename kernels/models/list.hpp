#pragma once

// Every steering model. Each has a folder with its `Model`: see hooks.hpp.

#include "kernels/models/aggregate/model.hpp"
#include "kernels/models/biocrowds/model.hpp"
#include "kernels/models/city/model.hpp"
#include "kernels/models/hidac/model.hpp"
#include "kernels/models/natural/model.hpp"
#include "kernels/models/orca/model.hpp"

namespace throng::kernels {

template <class... Model>
struct ModelList {
  static_assert(sizeof...(Model) <= 31, "`Step::models` has a bit for each");

  static std::vector<ModelInfo> infos() { return {Model::info()...}; }

  /// Calls `visit(model)` for those of `Step::models`, in their turns.
  template <class Visit>
  static void for_each_of(int models, Visit visit) {
    for (const Turn turn : {Turn::first, Turn::usual, Turn::late, Turn::last}) {
      int index = 0;
      (((models >> index++ & 1) != 0 && Model::turn == turn ? visit(Model{}) : void()), ...);
    }
  }

  THRONG_HD static float influence(int key, float density) {
    return ((key == Model::key ? Model::influence(density) : 0.0F) + ...);
  }
};

using Models = ModelList<hidac::Model, aggregate::Model, orca::Model, biocrowds::Model, city::Model,
                         natural::Model>;

}  // namespace throng::kernels
