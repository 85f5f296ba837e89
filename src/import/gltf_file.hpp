#pragma once

#include <tiny_gltf.h>

#include <functional>
#include <glm/glm.hpp>

#include "import/plan.hpp"

namespace throng::imports {

glm::dmat4 transform_of(const tinygltf::Node& node);

/// A glTF whose indices and sizes are checked as they are used. Every member throws `InputError`.
class GltfFile {
 public:
  /// Images keep their encoded bytes, if `keeps_images`, and are otherwise empty.
  GltfFile(const PlanFile& file, bool keeps_images);

  template <class T>
  const T& item(const std::vector<T>& items, int index, const char* kind) const {
    if (index < 0 || index >= std::ssize(items)) {
      fail(std::string("it has no ") + kind + " number " + std::to_string(index));
    }
    return items[static_cast<std::size_t>(index)];
  }

  /// The first `width` numbers of each element of an accessor.
  [[nodiscard]] std::vector<double> numbers(int accessor, std::size_t width) const;
  /// Three for each triangle, anticlockwise unless `is_mirrored`. None for points and lines.
  [[nodiscard]] std::vector<std::uint32_t> corners(const tinygltf::Primitive& primitive,
                                                   std::size_t vertices, bool is_mirrored) const;

  /// Given a node, its parent or -1, and where the node is at rest.
  using Visit = std::function<void(int, int, const glm::dmat4&)>;
  /// For each node of the scene, parents first.
  void for_each_node(const Visit& visit) const;

  [[noreturn]] void fail(const std::string& cause) const { file_.where().fail(cause); }

  const tinygltf::Model model;

 private:
  void descend(int node, int parent, const glm::dmat4& outer, int depth, std::int64_t& visits,
               const Visit& visit) const;

  const PlanFile& file_;
};

}  // namespace throng::imports
