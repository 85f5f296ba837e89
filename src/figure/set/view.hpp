#pragma once

#include <glm/glm.hpp>
#include <optional>

#include "figure/set/size.hpp"
#include "throng/scene_info.hpp"

namespace throng::figure {

/// A camera at one moment. It does not roll.
struct View {
  glm::vec3 eye = {0, -1, 1}, target = {0, 0, 0};
  float focal_length = 35;  ///< Millimetres, on a frame 36 mm wide.

  [[nodiscard]] glm::vec3 ahead() const;
  /// Looking straight down, north is up.
  [[nodiscard]] glm::vec3 right() const;
  [[nodiscard]] glm::vec3 up() const { return glm::cross(right(), ahead()); }
  /// Pixels a metre, at a depth of 1 m.
  [[nodiscard]] float magnification(Size size) const {
    return static_cast<float>(size.width) * focal_length / 36;
  }

  /// From the eye through a pixel, counted from the top left, to a depth of 1 m.
  [[nodiscard]] glm::vec3 ray(glm::vec2 pixel, Size size) const;
  [[nodiscard]] std::optional<glm::vec2> ground_under(glm::vec2 pixel, Size size) const;

  friend bool operator==(const View&, const View&) = default;
};

/// All of the world, as large as fits: at a slant, and from straight above.
View overview(const SceneInfo& scene, Size size);
View plan_view(const SceneInfo& scene, Size size);

/// Through the keys on a smooth curve that never overshoots, so equal keys hold still.
View view_at(const Camera& camera, double time, Point origin);

}  // namespace throng::figure
