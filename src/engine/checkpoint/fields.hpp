#pragma once

// Saves the members of a record as parts of their own, by name.

#include <functional>
#include <string>
#include <type_traits>
#include <vector>

#include "engine/checkpoint_file.hpp"
#include "kernels/maths/vec2.hpp"

namespace throng::engine {

/// Calls `visit(name, pick)` for a member, or for each coordinate of one. `pick(record)` refers to
/// it.
template <class Record, class Member, class Visit>
void for_each_number(const std::string& name, Member member, Visit visit) {
  using Value = std::decay_t<std::invoke_result_t<Member, Record&>>;
  if constexpr (std::is_same_v<Value, kernels::Float2>) {
    visit(
        name + ".x", [&](auto& record) -> auto& { return std::invoke(member, record).x; });
    visit(
        name + ".y", [&](auto& record) -> auto& { return std::invoke(member, record).y; });
  } else {
    visit(
        name, [&](auto& record) -> auto& { return std::invoke(member, record); });
  }
}

/// A function of a name and a member, which puts that member of all records.
template <class Record>
auto field_writer(CheckpointWriter& file, const std::vector<Record>& records) {
  return [&](const std::string& field, auto member) {
    for_each_number<Record>(field, member, [&](const std::string& name, auto pick) {
      std::vector<std::decay_t<decltype(pick(records[0]))>> values;
      values.reserve(records.size());
      for (const Record& record : records) values.push_back(pick(record));
      if (!values.empty()) file.put(name, values);
    });
  };
}

/// The same for getting it.
template <class Record>
auto field_reader(const CheckpointReader& file, std::vector<Record>& records) {
  return [&](const std::string& field, auto member) {
    for_each_number<Record>(field, member, [&](const std::string& name, auto pick) {
      if (records.empty()) return;
      const auto values = file.get<std::decay_t<decltype(pick(records[0]))>>(name, records.size());
      for (std::size_t k = 0; k < records.size(); ++k) pick(records[k]) = values[k];
    });
  };
}

}  // namespace throng::engine
