// Runs a few lines of PTX as a kernel.
#pragma once

#include <fmt/core.h>

#include <bit>
#include <cstring>
#include <memory>
#include <string>
#include <vector>

#include "tests/ptx/module.hpp"
#include "tests/ptx/scheduler.hpp"
#include "tests/standin/heap.hpp"

namespace standin::ptx {

struct Snippet {
  /// It has registers %p, %h, %r and %d, of 1, 16, 32 and 64 bits, and %f and %g for floats, each
  /// from 0 to 9. %thread numbers the launch's threads. %all points to a word of 64 bits for each,
  /// which starts at 0, and %own to its own.
  std::string body;
  unsigned threads = 1, blocks = 1;
  Order order = Order::forward;
  std::string before = {};  ///< For the top level of the module.
};

struct Outcome {
  std::vector<std::uint64_t> words;
  Cost cost;
};

inline Outcome run(const Snippet& snippet) {
  Module module(fmt::format(R"(.version 8.4 .target sm_75 .address_size 64 {}
    .visible .entry snippet(.param .u64 words) {{
      .reg .pred %p<10>; .reg .b16 %h<10>; .reg .b32 %r<10>, %thread; .reg .b64 %d<10>, %all, %own;
      .reg .f32 %f<10>; .reg .f64 %g<10>;
      ld.param.u64 %all, [words];
      mad.lo.u32 %thread, %ctaid.x, %ntid.x, %tid.x;
      mad.wide.u32 %own, %thread, 8, %all;
      {}
      ret;
    }})",
                            snippet.before, snippet.body));
  Outcome outcome{std::vector<std::uint64_t>(std::size_t{snippet.threads} * snippet.blocks), {}};
  const std::size_t bytes = sizeof(std::uint64_t) * outcome.words.size();
  const std::unique_ptr<void, bool (*)(void*)> memory(heap::allocate(bytes), heap::release);
  const heap::Access access;
  std::memset(memory.get(), 0, bytes);
  const auto address = std::bit_cast<std::array<std::byte, 8>>(memory.get());
  Shuffler shuffler(snippet.order, 1);
  outcome.cost = execute(module.kernel("snippet"), {snippet.blocks, snippet.threads},
                         {address.begin(), address.end()}, shuffler);
  std::memcpy(outcome.words.data(), memory.get(), bytes);
  return outcome;
}

/// The text of the fault; empty if there is none.
inline std::string fault_of(const Snippet& snippet) {
  try {
    run(snippet);
  } catch (const Fault& fault) {
    return fault.what();
  }
  return "";
}

}  // namespace standin::ptx
