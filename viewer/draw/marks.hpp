#pragma once

#include <glm/glm.hpp>
#include <span>
#include <vector>

#include "throng/set.hpp"
#include "viewer/play/camera.hpp"

namespace throng::viewer {

/// Lines and dots on the ground. Their widths are in pixels, as `view` sees them.
class Marks {
 public:
  struct Vertex {
    glm::vec2 point;
    glm::u8vec4 ink;  ///< Its alpha is 255 if nothing may hide it, and 0 otherwise.
  };

  Marks(const View& view, Size size) : view_(view), size_(size) {}

  /// What is added from now on shows through people and walls.
  void come_to_front() { front_ = 255; }

  void line(std::span<const glm::vec2> points, float width, Colour colour);
  void dot(glm::vec2 point, float width, Colour colour);
  void circle(glm::vec2 centre, float metres, float width, Colour colour);

  /// Triangles, three each.
  [[nodiscard]] const std::vector<Vertex>& vertices() const { return vertices_; }

 private:
  [[nodiscard]] float metres_per_pixel(glm::vec2 point) const;
  void quad(glm::vec2 from, glm::vec2 from_aside, glm::vec2 to, glm::vec2 to_aside, Colour colour);

  View view_;
  Size size_;
  std::uint8_t front_ = 0;
  std::vector<Vertex> vertices_;
};

}  // namespace throng::viewer
