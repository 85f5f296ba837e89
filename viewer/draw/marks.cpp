#include "viewer/draw/marks.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "viewer/geometry.hpp"

namespace throng::viewer {

float Marks::metres_per_pixel(glm::vec2 point) const {
  return std::max(glm::distance(glm::vec3(point, 0), view_.eye), 1.0F) / view_.magnification(size_);
}

void Marks::quad(glm::vec2 from, glm::vec2 from_aside, glm::vec2 to, glm::vec2 to_aside,
                 Colour colour) {
  for (const glm::vec2 point : {from - from_aside, to - to_aside, to + to_aside, from - from_aside,
                                to + to_aside, from + from_aside}) {
    vertices_.push_back({point, {colour[0], colour[1], colour[2], front_}});
  }
}

void Marks::line(std::span<const glm::vec2> points, float width, Colour colour) {
  for (std::size_t k = 1; k < points.size(); ++k) {
    if (points[k] == points[k - 1]) continue;
    const glm::vec2 way = glm::normalize(points[k] - points[k - 1]) * (width / 2);
    const glm::vec2 at_start = way * metres_per_pixel(points[k - 1]);
    const glm::vec2 at_end = way * metres_per_pixel(points[k]);
    quad(points[k - 1] - at_start, left_of(at_start), points[k] + at_end, left_of(at_end), colour);
  }
}

void Marks::dot(glm::vec2 point, float width, Colour colour) {
  const glm::vec2 half(width / 2 * metres_per_pixel(point), 0);
  quad(point - half, left_of(half), point + half, left_of(half), colour);
}

void Marks::circle(glm::vec2 centre, float metres, float width, Colour colour) {
  constexpr int sides = 48;
  std::vector<glm::vec2> points;
  for (int k = 0; k <= sides; ++k) {
    const float angle = 2 * std::numbers::pi_v<float> * static_cast<float>(k) / sides;
    points.push_back(centre + metres * glm::vec2(std::cos(angle), std::sin(angle)));
  }
  line(points, width, colour);
}

}  // namespace throng::viewer
