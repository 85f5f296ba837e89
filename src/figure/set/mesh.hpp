#pragma once

#include <cstdint>
#include <glm/glm.hpp>
#include <vector>

#include "throng/scene_info.hpp"

namespace throng::figure {

/// As in viewer/shaders/set.frag.
enum class Surface : std::uint32_t { land, paving, matting, wall, facade, roof, flame, lamp };

/// A `SetVertex::mover` from this up shows only while a switch is on: signals, then doors.
inline constexpr std::uint32_t first_switch = 1024;
/// A shut door is as tall as the walls, up to this. Metres.
inline constexpr float door_height = 2.1F;

struct SetVertex {
  glm::vec3 point, normal;
  float bays;  ///< Along its wall, which has a whole number of them for windows.
  glm::vec3 albedo;
  float top;  ///< The height of the wall that it is on.
  Surface surface;
  std::uint32_t layer;  ///< How many layers of the ground may lie over it.
  std::uint32_t mover;  ///< One more than the index of its obstacle; 0 if it stands still.
};

/// Triangles, three vertices each. Those that cast shadows come first, and then the ground from the
/// top down, so that little is drawn twice.
struct SetMesh {
  std::vector<SetVertex> vertices;
  std::size_t casters = 0;
  float tallest = 0;
};

SetMesh make_set(const SceneInfo& scene);

/// Its place from the scene's origin, and the way that its x axis points.
glm::vec4 pose_of(const MovingObstacle& obstacle, double time, Point origin);

}  // namespace throng::figure
