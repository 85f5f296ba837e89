#pragma once

#include <vector>

#include "viewer/draw/uniforms.hpp"
#include "viewer/geometry.hpp"
#include "viewer/play/camera.hpp"

namespace throng::viewer {

/// All that casts a shadow.
struct Stage {
  Box box;
  float height;
  glm::vec3 sun;  ///< Towards it.
};

/// Where the sun must look to shade what the camera sees, from near to far. A view with little
/// depth needs one map. Their squares keep to whole texels, so that shadows do not crawl as a
/// camera moves.
std::vector<PassUniforms> fit_cascades(const Stage& stage, const View& view, Size size, int texels);

}  // namespace throng::viewer
