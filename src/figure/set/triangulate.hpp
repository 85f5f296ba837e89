#pragma once

#include <glm/glm.hpp>
#include <vector>

namespace throng::figure {

using Outline = std::vector<glm::vec2>;

/// Anticlockwise triangles, three points each, over all that lies within an odd number of `rings`.
std::vector<glm::vec2> triangulate(const std::vector<Outline>& rings);

}  // namespace throng::figure
