#pragma once

#include <cstddef>
#include <functional>

#include "throng/error.hpp"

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

  /// Lends the buffer's first `bytes` as device memory to `fill`, which must write them all and
  /// wait for that to end. Throws `Refusal` if it cannot be lent.
  void write(std::size_t bytes, const std::function<void(void*)>& fill);

 private:
  int device_;
  void* resource_ = nullptr;
};

}  // namespace throng::viewer::gl
