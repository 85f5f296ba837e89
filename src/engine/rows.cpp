#include "engine/rows.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "bake/common.hpp"

namespace throng::engine {

using bake::at;

Rows::Rows(const bake::Baked& scene)
    : roster_(scene.people.roster),
      are_ids_(!scene.has_latecomers()),
      people_(static_cast<int>(scene.info.people)) {}

int Rows::row_of(int id) const {
  if (are_ids_) {
    return id;
  }
  const auto found = rows_.find(id);
  return found == rows_.end() ? -1 : found->second;
}

std::size_t Rows::find_free(std::size_t count) {
  searched_.resize(std::max(searched_.size(), count + 1));
  std::size_t& first = searched_[count];
  for (std::size_t row = first; row < std::min(first + count, ids_.size()); ++row) {
    first = ids_[row] >= 0 ? row + 1 : first;
  }
  ids_.resize(std::max(ids_.size(), first + count), -1);
  return first;
}

std::vector<int> Rows::deal(std::span<const int> ids) {
  std::vector<int> dealt;
  try {
    for (const int id : ids) {
      if (row_of(id) >= 0) {
        continue;
      }
      const auto [leader, size] = roster_.group(id);
      const auto first = static_cast<int>(find_free(static_cast<std::size_t>(size)));
      for (int rank = 0; rank < size; ++rank) {
        dealt.push_back(first + rank);
        at(ids_, first + rank) = leader + rank;
        rows_.emplace(leader + rank, first + rank);
      }
    }
  } catch (...) {
    take_back(dealt);
    throw;
  }
  return dealt;
}

std::vector<int> Rows::idle(const std::vector<bool>& is_needed) const {
  std::vector<int> rows;
  for (int row = 0; row < bake::size_of(ids_);) {
    const int id = at(ids_, row);
    const int end = row + (id < 0 ? 1 : roster_.group(id).second);
    const bool is_idle =
        id >= 0 && std::none_of(is_needed.begin() + row, is_needed.begin() + end, std::identity{});
    for (; row < end; ++row) {
      if (is_idle) rows.push_back(row);
    }
  }
  return rows;
}

void Rows::take_back(std::span<const int> rows) {
  for (const int row : rows) {
    rows_.erase(std::exchange(at(ids_, row), -1));
  }
  while (!ids_.empty() && ids_.back() < 0) {
    ids_.pop_back();
  }
  searched_.clear();
}

}  // namespace throng::engine
