#pragma once

#include <vector>

#include "kernels/device.hpp"

namespace throng::engine {

template <class T>
[[nodiscard]] std::vector<T> download(kernels::Device& device, const T* from, int count) {
  std::vector<T> values(static_cast<std::size_t>(count));
  if (count > 0) {
    device.download(values.data(), from, values.size() * sizeof(T));
  }
  return values;
}

/// Allocates for one purpose, which errors name.
class Uploader {
 public:
  Uploader(kernels::Device& device, const char* purpose) : device_(device), purpose_(purpose) {}

  template <class T>
  [[nodiscard]] T* zeroed(std::size_t count) const {
    return count == 0 ? nullptr : static_cast<T*>(device_.allocate(count * sizeof(T), purpose_));
  }

  [[nodiscard]] kernels::Buffer zeroed_columns(int columns, int words) const {
    return device_.allocate_columns(columns, words, kernels::Fill::zeros, purpose_);
  }

  template <class T>
  [[nodiscard]] T* copy(const std::vector<T>& values) const {
    T* const memory = zeroed<T>(values.size());
    copy_to(memory, values);
    return memory;
  }

  /// For a table of the baked scene that nothing writes; see `Device::share`.
  template <class T>
  [[nodiscard]] const T* share(const std::vector<T>& values) const {
    const std::size_t bytes = values.size() * sizeof(T);
    return bytes == 0 ? nullptr
                      : static_cast<const T*>(device_.share(values.data(), bytes, purpose_));
  }

  template <class T>
  void copy_to(T* memory, const std::vector<T>& values) const {
    if (!values.empty()) {
      device_.upload(memory, values.data(), values.size() * sizeof(T));
    }
  }

 private:
  kernels::Device& device_;
  const char* purpose_;
};

}  // namespace throng::engine
