#pragma once

#include <vector>

#include "engine/device_engine.hpp"

namespace throng::engine {

/// Reads one column after another, of those who are present, in order of id. A copy of all at once
/// would add a third to the memory of a large run.
class ColumnReader {
 public:
  explicit ColumnReader(DeviceEngine& engine);

  [[nodiscard]] std::size_t count() const { return count_; }
  /// Those of another model than the column's have 0.
  [[nodiscard]] std::vector<int> words(const bake::Column& column);
  /// Sets the words of those who have the column.
  void overlay(const bake::Column& column, std::vector<int>& words);

 private:
  [[nodiscard]] std::vector<int> read(const int* column);

  DeviceEngine& engine_;
  std::vector<bool> is_present_;
  std::size_t count_ = 0;
};

}  // namespace throng::engine
