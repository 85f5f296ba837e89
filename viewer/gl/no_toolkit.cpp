// pinned_copy.cpp and shared_buffer.cpp, in a build that has no CUDA Toolkit.
#include "viewer/gl/pinned_copy.hpp"
#include "viewer/gl/shared_buffer.hpp"

namespace throng::viewer::gl {

constexpr const char* reason = "this build has no CUDA back end";

SharedBuffer::SharedBuffer(unsigned /*buffer*/, int device) : device_(device) {
  throw Refusal(reason);
}
SharedBuffer::~SharedBuffer() = default;
void SharedBuffer::write(std::size_t /*bytes*/, const Fill& /*fill*/) { throw Refusal(reason); }

const void* PinnedCopy::take(std::size_t /*bytes*/, const SharedBuffer::Fill& /*fill*/) {
  throw Error(reason);
}
void PinnedCopy::release() {}

}  // namespace throng::viewer::gl
