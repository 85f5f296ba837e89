#pragma once

#include <glm/glm.hpp>
#include <optional>
#include <vector>

#include "throng/simulation.hpp"
#include "viewer/geometry.hpp"
#include "viewer/gl/objects.hpp"

namespace throng::viewer {

/// A number for each square of the world.
struct GroundMap {
  GroundMap(const Box& box, float side);

  /// Its corner, and the inverse of its size.
  [[nodiscard]] glm::vec4 placement() const {
    return {corner, 1.0F / (glm::vec2(cells) * cell_side)};
  }

  glm::vec2 corner;
  float cell_side;
  glm::ivec2 cells;
  gl::Object texture;
};

/// People a square metre, worked out on the GPU from the crowd that is bound. It colours people and
/// the ground, and darkens what stands in a crowd.
class DensityMap {
 public:
  explicit DensityMap(const SceneInfo& scene);

  void update(std::size_t rows) const;
  [[nodiscard]] const GroundMap& map() const { return map_; }

 private:
  GroundMap map_;
  gl::Object sums_, splat_, blur_;
};

/// Nothing for a level world.
std::optional<GroundMap> terrain_map(const SceneInfo& scene);

/// The pressures of `cells`, of which there must be some.
GroundMap pressure_map(const SceneInfo& scene, const std::vector<GridCell>& cells);

}  // namespace throng::viewer
