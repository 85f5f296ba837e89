#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "throng/frame.hpp"
#include "viewer/gl/staging_buffer.hpp"

namespace throng::viewer {

/// Looks for one person on the GPU, and reads back only them.
class PersonFinder {
 public:
  /// In the earlier state and in the later.
  using Pair = std::array<Instance, 2>;

  PersonFinder();

  /// Among the first `rows` of the two states that are bound. Waits for the GPU.
  [[nodiscard]] std::optional<Pair> find(std::int32_t id, std::size_t rows) const;

 private:
  gl::Object program_, found_;
  gl::StagingBuffer staging_;
};

}  // namespace throng::viewer
