#include "viewer/gl/staging_buffer.hpp"

#include <algorithm>
#include <cstring>

namespace throng::viewer::gl {
namespace {

constexpr std::size_t largest = 1U << 20U;

}  // namespace

StagingBuffer::StagingBuffer(std::size_t bytes)
    : size_(std::clamp<std::size_t>(bytes, 1, largest)),
      buffer_(buffer(size_, HostAccess::reads)) {}

void StagingBuffer::read_bytes(GLuint source, std::size_t offset,
                               std::span<std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size(); done += size_) {
    const std::span<std::byte> piece = bytes.subspan(done, std::min(size_, bytes.size() - done));
    glCopyNamedBufferSubData(source, buffer_, static_cast<GLintptr>(offset + done), 0,
                             std::ssize(piece));
    if (const void* copy = glMapNamedBufferRange(buffer_, 0, std::ssize(piece), GL_MAP_READ_BIT)) {
      std::memcpy(piece.data(), copy, piece.size());
      glUnmapNamedBuffer(buffer_);
    }
    check("reading a buffer");
  }
}

}  // namespace throng::viewer::gl
