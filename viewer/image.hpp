#pragma once

#include <cstdint>
#include <vector>

#include "viewer/options.hpp"

namespace throng::viewer {

struct Image {
  Size size;
  std::vector<std::uint8_t> rgb;  ///< Row by row, from the top.
};

}  // namespace throng::viewer
