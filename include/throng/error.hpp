#pragma once

#include <stdexcept>

namespace throng {

/// A failure that is not the input's fault: no GPU, no memory, a full disk.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Bad input or usage. The message names the file, the line and the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

}  // namespace throng
