#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "bake/baked.hpp"

namespace throng::engine {

/// Who has which row. A group has consecutive rows, all from when the first member is about to
/// enter until the last has left. No result depends on which rows people get.
class Rows {
 public:
  /// If everyone is there from the start, their rows are their ids, for good.
  explicit Rows(const bake::Baked& scene);

  /// -1 for someone without one.
  [[nodiscard]] int row_of(int id) const;
  [[nodiscard]] int id_in(int row) const {
    return are_ids_ ? row : ids_[static_cast<std::size_t>(row)];
  }
  /// All rows in use are below this.
  [[nodiscard]] int end() const { return are_ids_ ? people_ : static_cast<int>(ids_.size()); }
  [[nodiscard]] int used() const { return are_ids_ ? people_ : static_cast<int>(rows_.size()); }

  /// Gives those who have none the lowest free rows, and returns these. If it throws, it has
  /// given none.
  std::vector<int> deal(std::span<const int> ids);
  /// The rows of the groups of which nobody `is_needed`, which is by row.
  [[nodiscard]] std::vector<int> idle(const std::vector<bool>& is_needed) const;
  void take_back(std::span<const int> rows);

 private:
  [[nodiscard]] std::size_t find_free(std::size_t count);

  const bake::Roster& roster_;
  bool are_ids_;
  int people_;
  std::vector<int> ids_;  ///< By row; -1 for a free one.
  std::unordered_map<int, int> rows_;
  std::vector<std::size_t> searched_;  ///< By count: no free run of that many starts below it.
};

}  // namespace throng::engine
