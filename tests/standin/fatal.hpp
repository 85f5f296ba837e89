#pragma once

#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>
#include <utility>

namespace standin {

/// For what is undefined on hardware, and so has no error code.
template <class... Arguments>
[[noreturn]] void fatal(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
  fmt::print(stderr, "CUDA stand-in: {}\n",
             fmt::format(format, std::forward<Arguments>(arguments)...));
  std::abort();
}

}  // namespace standin
