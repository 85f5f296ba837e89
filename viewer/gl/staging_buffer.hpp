#pragma once

#include <cstddef>
#include <span>

#include "viewer/gl/objects.hpp"

namespace throng::viewer::gl {

/// The only kind of buffer that the host reads. A driver may move a buffer that is read into the
/// host's memory, where every draw would have to fetch it from, so the GPU first copies it here.
class StagingBuffer {
 public:
  /// For reads of up to `bytes`. It stays small, so long ones go in pieces.
  explicit StagingBuffer(std::size_t bytes);

  /// Fills `values` from `offset` bytes into `source`. Waits for the GPU.
  template <class T>
  void read(GLuint source, std::size_t offset, std::span<T> values) const {
    read_bytes(source, offset, std::as_writable_bytes(values));
  }
  template <class T>
  [[nodiscard]] T read(GLuint source, std::size_t offset = 0) const {
    T value{};
    read(source, offset, std::span(&value, 1));
    return value;
  }

 private:
  void read_bytes(GLuint source, std::size_t offset, std::span<std::byte> bytes) const;

  std::size_t size_;
  Object buffer_;
};

}  // namespace throng::viewer::gl
