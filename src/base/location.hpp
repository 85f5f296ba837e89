#pragma once

#include <string>

#include "throng/error.hpp"

namespace throng {

/// A place in a user's file.
struct Location {
  std::string file;
  int line = 0;  ///< Counts from 1; 0 for the file as a whole.

  /// "hall.toml:14: " and the message.
  [[nodiscard]] std::string say(const std::string& message) const {
    return (line > 0 ? file + ':' + std::to_string(line) : file) + ": " + message;
  }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(say(cause)); }
};

}  // namespace throng
