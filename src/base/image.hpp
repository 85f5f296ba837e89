#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace throng {

struct GreyImage {
  struct Pixel {
    std::uint8_t grey, opacity;
  };

  int width = 0, height = 0;
  std::vector<Pixel> pixels;  ///< Row by row, from the top.
};

/// Decodes a PNG of any depth and colour type. Values count as they are stored, whatever gamma the
/// file states. Throws `InputError`, which names `file`.
GreyImage read_png(const std::string& bytes, const std::string& file);

}  // namespace throng
