// A kernel together with a copy of its arguments, as a launch or a graph holds it.
#pragma once

#include <cstddef>
#include <cstring>
#include <functional>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace standin {

struct Kernel {
  std::function<void()> thread;  ///< Runs the thread that `threadIdx` and `blockIdx` name.
  std::size_t parameter_bytes = 0;
  std::vector<const void*> words;  ///< Every part of the arguments that may be a pointer.
};

template <class T>
void collect_words([[maybe_unused]] T argument, [[maybe_unused]] std::vector<const void*>& words) {
  // Padding holds leftovers of the stack, so without a way to clear it nothing can be said.
#if __has_builtin(__builtin_clear_padding)
  if constexpr (alignof(T) >= alignof(void*)) {
    __builtin_clear_padding(&argument);
    const std::size_t first = words.size();
    words.resize(first + sizeof(T) / sizeof(void*));
    std::memcpy(&words[first], &argument, sizeof(T));
  }
#endif
}

template <class... Parameters, std::size_t... index>
Kernel bind(void (*kernel)(Parameters...), [[maybe_unused]] void** arguments,
            std::index_sequence<index...>) {
  static_assert((std::is_trivially_copyable_v<std::decay_t<Parameters>> && ...),
                "a kernel's arguments reach the device as bytes");
  const std::tuple<std::decay_t<Parameters>...> copies{
      *static_cast<const std::decay_t<Parameters>*>(arguments[index])...};
  Kernel bound{
      [kernel, copies] { std::apply(kernel, copies); }, (sizeof(Parameters) + ... + 0), {}};
  (collect_words(std::get<index>(copies), bound.words), ...);
  return bound;
}

}  // namespace standin
