#pragma once

#include "figure/skin.hpp"

namespace throng::figure {

/// One animation of a glTF.
class Clip {
 public:
  /// Without a name it is the first whose name holds "walk", or else the first. Throws
  /// `InputError`.
  Clip(const imports::GltfFile& gltf, const std::optional<std::string>& name);

  /// For each joint, the matrix that moves the skin's vertices, at that share of the clip.
  [[nodiscard]] std::vector<glm::dmat4> matrices(const Skin& skin, double share) const;

 private:
  struct Channel {
    int node;
    std::string path;
    std::vector<double> times, values;
    std::size_t width;
    bool holds;  ///< Each value until the next.

    [[nodiscard]] std::vector<double> at(double time) const;
  };

  const imports::GltfFile& gltf_;
  std::vector<Channel> channels_;
  double start_ = INFINITY, end_ = -INFINITY;
};

}  // namespace throng::figure
