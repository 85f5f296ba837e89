#pragma once

#include <vector>

#include "bake/canvas.hpp"
#include "kernels/device.hpp"

namespace throng::engine {

/// A device's copy of a canvas. The table of pages stays where it is, so recorded steps stay valid.
class DevicePaint {
 public:
  DevicePaint(kernels::Device& device, const bake::Canvas& canvas);

  [[nodiscard]] const kernels::PaintPage* pages() const { return pages_; }

  /// Uploads the pages that have changed.
  void show(const bake::Canvas& canvas);

 private:
  void reserve(std::size_t pages);

  kernels::Device* device_;
  kernels::PaintPage* pages_;
  std::vector<bake::Canvas::Page> shown_;
  std::vector<int*> memory_;  ///< By page: where its words go, once it has had any.
  std::vector<int*> spare_;
};

}  // namespace throng::engine
