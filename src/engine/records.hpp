#pragma once

#include <cstring>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bake/baked.hpp"
#include "engine/rows.hpp"
#include "engine/storage.hpp"

namespace throng::engine {

/// Everyone's entries in the tables that a device keeps by row, as seen by id.
class Records {
 public:
  /// With `keeps_departed`, the hashed entries of those who leave move to the host.
  Records(const bake::Baked& scene, kernels::Device& device, const Storage& storage, Rows& rows,
          bool keeps_departed);

  /// Gives the owners of some rows their first entries.
  void fill(std::span<const int> rows);
  /// The same for all rows, while the tables are still as allocated: zeros.
  void fill_new();
  /// Before the owners of some rows give them up.
  void keep(std::span<const int> rows);

  /// The entries of `ids`, whether those have yet to enter, are present or have left. Empty if the
  /// scene has no such table.
  template <class T>
  [[nodiscard]] std::vector<T> read(std::string_view name, std::span<const int> ids) const {
    const std::size_t table = find(name);
    std::vector<T> values(ids.size() * words_of(table) * sizeof(int) / sizeof(T));
    read(table, ids, reinterpret_cast<int*>(values.data()));
    return values;
  }

  template <class T>
  void write(std::string_view name, std::span<const int> ids, const std::vector<T>& values) {
    write(find(name), ids, reinterpret_cast<const int*>(values.data()));
  }

 private:
  /// The number of tables if there is none.
  [[nodiscard]] std::size_t find(std::string_view name) const;
  [[nodiscard]] std::size_t words_of(std::size_t table) const;
  [[nodiscard]] std::vector<int> download(std::size_t table) const;
  void fill(std::size_t table, std::span<const int> rows);
  /// For someone without a row. `entry` is zeros.
  void recall(std::size_t table, int id, int* entry) const;
  /// Null if the table's entries are not kept.
  [[nodiscard]] int* kept_entry(std::size_t table, int id);
  void read(std::size_t table, std::span<const int> ids, int* entries) const;
  void write(std::size_t table, std::span<const int> ids, const int* entries);

  const bake::Baked& scene_;
  kernels::Device& device_;
  const Storage& storage_;
  Rows& rows_;
  bool keeps_departed_;
  std::map<std::size_t, std::vector<int>> kept_;  ///< By table, then id; once anyone has left.
};

}  // namespace throng::engine
