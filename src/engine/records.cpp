#include "engine/records.hpp"

#include <algorithm>

#include "engine/feature_state.hpp"

namespace throng::engine {
namespace {

/// Rows in one upload, so that the host never holds a second crowd.
constexpr std::size_t batch_rows = 1U << 14U;

std::size_t offset_of(int index, std::size_t words) {
  return static_cast<std::size_t>(index) * words;
}

}  // namespace

Records::Records(const bake::Baked& scene, kernels::Device& device, const Storage& storage,
                 Rows& rows, bool keeps_departed)
    : scene_(scene),
      device_(device),
      storage_(storage),
      rows_(rows),
      keeps_departed_(keeps_departed) {}

std::size_t Records::find(std::string_view name) const {
  const std::vector<GrowingTable>& tables = storage_.tables();
  return static_cast<std::size_t>(std::ranges::find(tables, name, &GrowingTable::name) -
                                  tables.begin());
}

std::size_t Records::words_of(std::size_t table) const {
  return table < storage_.tables().size() ? static_cast<std::size_t>(storage_.tables()[table].words)
                                          : 0;
}

std::vector<int> Records::download(std::size_t table) const {
  std::vector<int> entries(offset_of(rows_.end(), words_of(table)));
  if (!entries.empty()) {
    device_.download(entries.data(), storage_.memory(table), entries.size() * sizeof(int));
  }
  return entries;
}

void Records::recall(std::size_t table, int id, int* entry) const {
  if (const auto kept = kept_.find(table); kept != kept_.end()) {
    std::copy_n(&kept->second[offset_of(id, words_of(table))], words_of(table), entry);
  } else if (const auto& first = storage_.tables()[table].first) {
    first(id, entry);
  }
}

int* Records::kept_entry(std::size_t table, int id) {
  if (!keeps_departed_ || !storage_.tables()[table].is_hashed) {
    return nullptr;
  }
  const std::size_t words = words_of(table);
  if (!kept_.contains(table)) {
    const auto people = static_cast<int>(scene_.info.people);
    std::vector<int> all(offset_of(people, words));
    for (int each = 0; each < people; ++each) {
      recall(table, each, &all[offset_of(each, words)]);
    }
    kept_.emplace(table, std::move(all));
  }
  return &kept_.at(table)[offset_of(id, words)];
}

void Records::fill(std::size_t table, std::span<const int> rows) {
  const std::size_t words = words_of(table);
  std::vector<int> entries;
  for (std::size_t first = 0; first < rows.size(); first += batch_rows) {
    const auto batch = rows.subspan(first, std::min(batch_rows, rows.size() - first));
    entries.assign(batch.size() * words, 0);
    for (std::size_t k = 0; k < batch.size(); ++k) {
      recall(table, rows_.id_in(batch[k]), &entries[k * words]);
    }
    device_.upload_rows(storage_.memory(table), static_cast<int>(words), batch, entries.data());
  }
}

void Records::fill(std::span<const int> rows) {
  for (std::size_t table = 0; table < storage_.tables().size(); ++table) {
    if (storage_.tables()[table].entries == &Capacity::rows) fill(table, rows);
  }
}

void Records::fill_new() {
  for (std::size_t table = 0; table < storage_.tables().size(); ++table) {
    if (storage_.tables()[table].first) fill(table, numbers_below(rows_.end()));
  }
}

void Records::keep(std::span<const int> rows) {
  for (std::size_t table = 0; table < storage_.tables().size(); ++table) {
    if (rows.empty() || kept_entry(table, 0) == nullptr) {
      continue;
    }
    const std::vector<int> entries = download(table);
    const std::size_t words = words_of(table);
    for (const int row : rows) {
      std::copy_n(&entries[offset_of(row, words)], words, kept_entry(table, rows_.id_in(row)));
    }
  }
}

void Records::read(std::size_t table, std::span<const int> ids, int* entries) const {
  const std::size_t words = words_of(table);
  if (words == 0 || ids.empty()) {
    return;
  }
  const std::vector<int> by_row = download(table);
  for (const int id : ids) {
    if (const int row = rows_.row_of(id); row >= 0) {
      std::copy_n(&by_row[offset_of(row, words)], words, entries);
    } else {
      std::fill_n(entries, words, 0);
      recall(table, id, entries);
    }
    entries += words;
  }
}

void Records::write(std::size_t table, std::span<const int> ids, const int* entries) {
  const std::size_t words = words_of(table);
  std::vector<int> rows;
  std::vector<int> values;
  for (std::size_t k = 0; words > 0 && k < ids.size(); ++k, entries += words) {
    if (const int row = rows_.row_of(ids[k]); row >= 0) {
      rows.push_back(row);
      values.insert(values.end(), entries, entries + words);
    } else if (int* const kept = kept_entry(table, ids[k])) {
      std::copy_n(entries, words, kept);
    }
    if (rows.size() == batch_rows || k + 1 == ids.size()) {
      device_.upload_rows(storage_.memory(table), static_cast<int>(words), rows, values.data());
      rows.clear();
      values.clear();
    }
  }
}

}  // namespace throng::engine
