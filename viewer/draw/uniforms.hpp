#pragma once

// The blocks of shaders/scene.glsl, laid out as std140 has them.

#include <array>
#include <cstdint>
#include <glm/glm.hpp>

namespace throng::viewer {

inline constexpr int most_cascades = 3;

struct PassUniforms {
  glm::mat4 to_clip;
  std::array<glm::vec4, 4> sides;
  glm::vec4 eye, right, up, ahead;
  glm::vec2 pixels;
  float magnification, detail;
  std::uint32_t is_sun, draws_all;
  glm::vec2 padding;

  /// Sets `sides` from `to_clip`.
  void find_sides() {
    const glm::mat4 rows = glm::transpose(to_clip);
    sides = {rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1]};
    for (glm::vec4& side : sides) side /= glm::length(glm::vec3(side));
  }
};

struct SceneUniforms {
  std::array<glm::mat4, most_cascades> to_shadow;
  glm::vec4 shadow_texel, sun, density_map, pressure_map, terrain_map;
  std::array<glm::vec4, 5> ramp;
  std::array<glm::vec4, 10> categories;
  std::array<glm::vec4, 6> activities;
  std::array<glm::vec4, 5> moods;
  std::array<std::uint32_t, 36> switched;
  glm::vec4 full_scale;
  float time, visibility, blend;
  std::uint32_t cascades, rows, colouring, overlays;
  std::int32_t selected, hidden;
  float stature;
  glm::vec2 padding;
};

static_assert(sizeof(PassUniforms) % 16 == 0 && sizeof(SceneUniforms) % 16 == 0);

}  // namespace throng::viewer
