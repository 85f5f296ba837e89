#include "viewer/draw/cascades.hpp"

#include <algorithm>
#include <cmath>

namespace throng::viewer {
namespace {

using Points = std::vector<glm::vec3>;

/// The part of a convex polygon on the side that `plane` faces.
Points clipped(const Points& polygon, glm::vec4 plane) {
  Points kept;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const glm::vec3 a = polygon[k];
    const glm::vec3 b = polygon[(k + 1) % polygon.size()];
    const float over_a = glm::dot(plane, glm::vec4(a, 1));
    const float over_b = glm::dot(plane, glm::vec4(b, 1));
    if (over_a >= 0) kept.push_back(a);
    if ((over_a >= 0) != (over_b >= 0)) kept.push_back(glm::mix(a, b, over_a / (over_a - over_b)));
  }
  return kept;
}

/// The corners of what the camera sees of the stage, and of its shadows, between two depths.
Points seen_between(const Stage& stage, const View& view, Size size, float nearest,
                    float furthest) {
  const glm::vec2 thrown = -glm::vec2(stage.sun) * (stage.height / stage.sun.z);
  const glm::vec3 low(stage.box.low + glm::min(thrown, 0.0F), 0);
  const glm::vec3 high(stage.box.high + glm::max(thrown, 0.0F), stage.height);
  std::array<glm::vec3, 4> rays{};
  std::ranges::transform(Box{{0, 0}, {size.width, size.height}}.corners(), rays.begin(),
                         [&](glm::vec2 pixel) { return view.ray(pixel, size); });
  const auto facing = [](glm::vec3 normal, glm::vec3 point) {
    return glm::vec4(normal, -glm::dot(normal, point));
  };

  // Each solid's faces are cut by the other's planes.
  std::vector<glm::vec4> frustum{facing(view.ahead(), view.eye + nearest * view.ahead()),
                                 facing(-view.ahead(), view.eye + furthest * view.ahead())};
  std::vector<Points> frustum_faces;
  for (std::size_t k = 0; k < rays.size(); ++k) {
    const glm::vec3 next = rays[(k + 1) % rays.size()];
    frustum.push_back(facing(glm::cross(rays[k], next), view.eye));
    frustum_faces.push_back({view.eye + nearest * rays[k], view.eye + furthest * rays[k],
                             view.eye + furthest * next, view.eye + nearest * next});
  }
  std::vector<glm::vec4> box;
  for (int axis = 0; axis < 3; ++axis) {
    box.insert(box.end(), {facing(glm::mat3(1)[axis], low), facing(-glm::mat3(1)[axis], high)});
  }
  std::vector<Points> box_faces;
  for (const float z : {low.z, high.z}) {
    box_faces.push_back(
        {{low.x, low.y, z}, {high.x, low.y, z}, {high.x, high.y, z}, {low.x, high.y, z}});
  }
  Points corners;
  for (const auto& [faces, planes] : {std::pair{&frustum_faces, &box}, {&box_faces, &frustum}}) {
    for (Points face : *faces) {
      for (const glm::vec4 plane : *planes) face = clipped(face, plane);
      corners.insert(corners.end(), face.begin(), face.end());
    }
  }
  return corners;
}

PassUniforms cascade_over(const Points& points, const Stage& stage, int texels) {
  const View sun{stage.sun, {0, 0, 0}};
  const glm::mat3 axes(sun.right(), sun.up(), stage.sun);
  glm::vec3 low(INFINITY);
  glm::vec3 high(-INFINITY);
  for (const glm::vec3 point : points) {
    low = glm::min(low, point * axes);
    high = glm::max(high, point * axes);
  }
  constexpr float notch = 1.19F, least_side = 6;
  const float needed = 1.02F * std::max({high.x - low.x, high.y - low.y, least_side});
  const float side = std::pow(notch, std::ceil(std::log(needed) / std::log(notch)));
  const float texel = side / static_cast<float>(texels);
  const glm::vec2 middle = glm::round(glm::vec2(low + high) / (2 * texel)) * texel;
  // Depth runs from 0 to 1 towards the sun, and reaches whatever could stand in its way.
  const float bottom = low.z - 2;
  const float depth = high.z + (stage.height + 2) / stage.sun.z - bottom;

  PassUniforms pass{};
  pass.to_clip = glm::transpose(glm::mat4(
      glm::vec4(axes[0], -middle.x) * (2 / side), glm::vec4(axes[1], -middle.y) * (2 / side),
      glm::vec4(axes[2], -bottom) / depth, glm::vec4(0, 0, 0, 1)));
  pass.find_sides();
  pass.right = {axes[0], 0};
  pass.up = {axes[1], 0};
  pass.ahead = {-stage.sun, 0};
  pass.pixels = glm::vec2(static_cast<float>(texels));
  pass.magnification = 1 / texel;
  pass.detail = 0.35F;
  pass.is_sun = 1;
  return pass;
}

}  // namespace

std::vector<PassUniforms> fit_cascades(const Stage& stage, const View& view, Size size,
                                       int texels) {
  constexpr float closest = 0.1F, sharp_within = 3, deepest_ratio = 4, longest_reach = 150;
  const float beyond_all = glm::distance(view.eye, {stage.box.middle(), 0}) +
                           glm::length(stage.box.size()) + stage.height / stage.sun.z;
  float nearest = INFINITY;
  float furthest = 0;
  for (const glm::vec3 point : seen_between(stage, view, size, closest, beyond_all)) {
    nearest = std::min(nearest, glm::dot(point - view.eye, view.ahead()));
    furthest = std::max(furthest, glm::dot(point - view.eye, view.ahead()));
  }
  if (furthest == 0) return {};
  // Far enough away, shadows are too small to miss. A long lens brings all that nearer.
  const float first = std::max(nearest, sharp_within * std::max(view.focal_length / 35, 1.0F));
  const float ratio = std::clamp(furthest / first, 1.001F, longest_reach);
  const int count = std::min(static_cast<int>(std::ceil(std::log(ratio) / std::log(deepest_ratio))),
                             most_cascades);
  std::vector<PassUniforms> cascades;
  float from = closest;
  for (int k = 1; k <= count; ++k) {
    const float to = first * std::pow(ratio, static_cast<float>(k) / static_cast<float>(count));
    if (const Points seen = seen_between(stage, view, size, from, to); !seen.empty())
      cascades.push_back(cascade_over(seen, stage, texels));
    from = to;
  }
  return cascades;
}

}  // namespace throng::viewer
