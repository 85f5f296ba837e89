#pragma once

// What is drawn is in floats, from `SceneInfo::origin`.

#include <array>
#include <glm/glm.hpp>

#include "throng/scene_info.hpp"

namespace throng::figure {

inline glm::vec2 to_local(Point point, Point origin) {
  return glm::dvec2(point.x - origin.x, point.y - origin.y);
}
inline Point to_scene(glm::vec2 point, Point origin) {
  return {origin.x + point.x, origin.y + point.y};
}
inline glm::vec2 left_of(glm::vec2 way) { return {-way.y, way.x}; }

/// Heights are from the lowest ground.
inline float ground_height(const SceneInfo& scene, glm::vec2 place) {
  const Terrain& terrain = scene.set.scenery.terrain;
  return static_cast<float>(terrain.height_at(to_scene(place, scene.origin)) - terrain.lowest);
}

struct Box {
  glm::vec2 low, high;

  static Box of(const SceneInfo& scene) {
    return {to_local({scene.min_x, scene.min_y}, scene.origin),
            to_local({scene.max_x, scene.max_y}, scene.origin)};
  }
  [[nodiscard]] glm::vec2 size() const { return high - low; }
  [[nodiscard]] glm::vec2 middle() const { return (low + high) / 2.0F; }
  [[nodiscard]] Box widened(float by) const { return {low - by, high + by}; }
  /// Anticlockwise.
  [[nodiscard]] std::array<glm::vec2, 4> corners() const {
    return {low, {high.x, low.y}, high, {low.x, high.y}};
  }
};

}  // namespace throng::figure
