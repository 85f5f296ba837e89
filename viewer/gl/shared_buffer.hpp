#pragma once

#include <cstddef>
#include <functional>

#include "throng/error.hpp"
#include "throng/simulation.hpp"

namespace throng::viewer::gl {

/// An OpenGL buffer that CUDA can write. It must go before the buffer and its context do.
class SharedBuffer {
 public:
  /// CUDA will not share with this context. The message says why.
  class Refusal : public Error {
   public:
    using Error::Error;
  };

  /// For the GPU of that ordinal. Throws `Refusal`.
  SharedBuffer(unsigned buffer, int device);
  SharedBuffer(const SharedBuffer&) = delete;
  SharedBuffer& operator=(const SharedBuffer&) = delete;
  ~SharedBuffer();

  /// Lends the buffer's first `bytes` as device memory to `fill`, which must write them all in the
  /// order of the stream. OpenGL waits for that, and the host does not. Throws `Refusal` if the
  /// buffer cannot be lent.
  using Fill = std::function<void(void* memory, CUstream_st* stream)>;
  void write(std::size_t bytes, const Fill& fill);

 private:
  int device_;
  void* resource_ = nullptr;
};

}  // namespace throng::viewer::gl
