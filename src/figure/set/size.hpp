#pragma once

namespace throng::figure {

/// Of a picture, in pixels.
struct Size {
  int width = 1280, height = 720;
};

}  // namespace throng::figure
