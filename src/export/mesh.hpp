#pragma once

#include <cstdint>
#include <glm/glm.hpp>
#include <vector>

namespace throng::exports {

/// In an output's axes and unit. Colours are linear.
struct Mesh {
  std::vector<glm::vec3> points, normals, colours;
  std::vector<std::uint32_t> corners;  ///< Three for each triangle.
};

}  // namespace throng::exports
