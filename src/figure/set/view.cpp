#include "figure/set/view.hpp"

#include <algorithm>
#include <cmath>

#include "figure/set/geometry.hpp"

namespace throng::figure {
namespace {

/// Slides `view` sideways and back until it just holds the world.
View framed(View view, const SceneInfo& scene, Size size) {
  constexpr float filled = 0.94F, head_height = 2;
  const glm::vec2 slope =
      filled / 2 * glm::vec2(size.width, size.height) / view.magnification(size);
  const glm::mat3 axes(view.right(), view.up(), view.ahead());
  // Where the four sides of the frustum cross depth 0, if each touches the world.
  glm::vec2 low(INFINITY);
  glm::vec2 high(-INFINITY);
  const auto hold = [&](glm::vec2 place) {
    for (const float height : {0.0F, head_height}) {
      const glm::vec3 seen = glm::vec3(place, height) * axes;
      low = glm::min(low, glm::vec2(seen) + slope * seen.z);
      high = glm::max(high, glm::vec2(seen) - slope * seen.z);
    }
  };
  for (const Area::Polygon& polygon : scene.set.walkable.polygons) {
    for (const Point point : polygon.front()) hold(to_local(point, scene.origin));
  }
  if (scene.set.walkable.polygons.empty()) std::ranges::for_each(Box::of(scene).corners(), hold);
  const glm::vec2 back = (high - low) / (2.0F * slope);
  const glm::vec3 ahead = view.ahead();
  view.eye = axes * glm::vec3((low + high) / 2.0F, -std::max(back.x, back.y));
  view.target = view.eye - ahead * (view.eye.z / ahead.z);
  return view;
}

/// Monotone cubic interpolation of `value(key)`. With two keys it is linear.
template <class Value>
double along(const std::vector<Camera::Key>& keys, double time, Value value) {
  const auto next = static_cast<std::size_t>(
      std::ranges::upper_bound(keys, time, {}, &Camera::Key::time) - keys.begin());
  if (next == 0 || next == keys.size()) return value(next == 0 ? keys.front() : keys.back());
  const auto slope_before = [&](std::size_t k) {
    return (value(keys[k]) - value(keys[k - 1])) / (keys[k].time - keys[k - 1].time);
  };
  const auto slope_at = [&](std::size_t k) {
    const double before = slope_before(std::max<std::size_t>(k, 1));
    const double after = slope_before(std::min(k + 1, keys.size() - 1));
    return before * after > 0 ? 2 * before * after / (before + after) : 0;
  };
  const double span = keys[next].time - keys[next - 1].time;
  const double s = (time - keys[next - 1].time) / span;
  return std::lerp(value(keys[next - 1]), value(keys[next]), s * s * (3 - 2 * s)) +
         span * s * (1 - s) * ((1 - s) * slope_at(next - 1) - s * slope_at(next));
}

}  // namespace

glm::vec3 View::ahead() const {
  const glm::vec3 way = target - eye;
  return glm::length(way) > 1e-6F ? glm::normalize(way) : glm::vec3(0, 0, -1);
}

glm::vec3 View::right() const {
  const glm::vec2 level = ahead();
  return glm::length(level) > 1e-4F ? glm::vec3(-left_of(glm::normalize(level)), 0)
                                    : glm::vec3(1, 0, 0);
}

glm::vec3 View::ray(glm::vec2 pixel, Size size) const {
  const glm::vec2 slope = (pixel - glm::vec2(size.width, size.height) / 2.0F) / magnification(size);
  return ahead() + slope.x * right() - slope.y * up();
}

std::optional<glm::vec2> View::ground_under(glm::vec2 pixel, Size size) const {
  const glm::vec3 way = ray(pixel, size);
  if (way.z > -1e-3F) return std::nullopt;
  return eye - way * (eye.z / way.z);
}

View overview(const SceneInfo& scene, Size size) {
  // The world's longer side runs along the picture's, turned a little so that walls show depth.
  const glm::vec2 world = Box::of(scene).size();
  const bool crosswise = (world.x >= world.y) == (size.width >= size.height);
  const glm::vec2 from = crosswise ? glm::vec2(-0.26F, -0.966F) : glm::vec2(-0.966F, 0.26F);
  return framed({glm::vec3(from, 0.8F), {0, 0, 0}}, scene, size);
}

View plan_view(const SceneInfo& scene, Size size) {
  return framed({{0, 0, 1}, {0, 0, 0}, 100}, scene, size);
}

View view_at(const Camera& camera, double time, Point origin) {
  const auto place = [&](std::array<double, 3> Camera::Key::*member) {
    const auto axis = [&](std::size_t k) {
      return along(camera.keys, time, [&](const Camera::Key& key) { return (key.*member)[k]; });
    };
    return glm::vec3(to_local({axis(0), axis(1)}, origin), axis(2));
  };
  // A zoom looks even when the focal length grows by the same ratio every second.
  const double zoom =
      along(camera.keys, time, [](const Camera::Key& key) { return std::log(key.focal_length); });
  return {place(&Camera::Key::at), place(&Camera::Key::look_at),
          static_cast<float>(std::exp(zoom))};
}

}  // namespace throng::figure
