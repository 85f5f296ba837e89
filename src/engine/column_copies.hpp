#pragma once

#include <bit>
#include <utility>
#include <vector>

#include "kernels/device.hpp"

namespace throng::engine {

/// Host copies of some columns, in order of id.
class ColumnCopies {
 public:
  ColumnCopies(kernels::Device& device, const int* ids, int rows, std::vector<const void*> columns)
      : rows_(static_cast<std::size_t>(rows)),
        columns_(std::move(columns)),
        words_(rows_ * columns_.size()) {
    std::vector<kernels::ColumnCopy> copies;
    for (const void* column : columns_) {
      copies.push_back({column, words_.data() + copies.size() * rows_});
    }
    if (rows > 0) {
      device.download_by_id(ids, rows, copies);
    }
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  /// One column after another.
  [[nodiscard]] std::vector<int> take_words() && { return std::move(words_); }

  /// The copy of the device's `column`, as a function of the row.
  template <class T>
  [[nodiscard]] auto operator[](T* column) const {
    std::size_t index = 0;
    while (columns_.at(index) != column) {
      ++index;
    }
    const int* words = words_.data() + index * rows_;
    return [words](std::size_t row) { return std::bit_cast<T>(words[row]); };
  }

 private:
  std::size_t rows_;
  std::vector<const void*> columns_;
  std::vector<int> words_;
};

}  // namespace throng::engine
