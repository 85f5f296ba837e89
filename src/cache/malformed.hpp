#pragma once

#include <stdexcept>

namespace throng::cache {

/// Bytes that no writer would have made. The message says what is wrong with them.
class Malformed : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace throng::cache
