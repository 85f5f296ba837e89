#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "scene/toml_value.hpp"

namespace throng::scene {

template <class Item>
Names names_of(const std::vector<Item>& items) {
  Names names;
  for (const Item& item : items) {
    names.push_back(item.name);
  }
  return names;
}

/// The table's `name`, which none of `earlier` may have. Without one, it is the `kind` and a
/// number.
template <class Item>
std::string read_name(const TomlValue& table, std::string_view kind,
                      const std::vector<Item>& earlier) {
  const auto field = table.find("name");
  std::string name = field ? field->label() : fmt::format("{} {}", kind, earlier.size() + 1);
  if (std::ranges::find(earlier, name, &Item::name) != earlier.end()) {
    field.value_or(table).where().fail(
        fmt::format("the name {} is taken by an earlier table: rename one of them", quote(name)));
  }
  return name;
}

/// The index of the item that `field` names. `heading` is how one is written, such as "[[place]]".
template <class Item>
int read_reference(const TomlValue& field, std::string_view heading,
                   const std::vector<Item>& items) {
  const auto found = std::ranges::find(items, field.text(), &Item::name);
  if (found == items.end()) {
    field.where().fail(
        fmt::format("no {} is named {}: {}", heading, quote(field.text()),
                    items.empty() ? "add one" : suggest(field.text(), names_of(items))));
  }
  return static_cast<int>(found - items.begin());
}

/// For two tables of a `kind` that have one `name`.
[[noreturn]] inline void fail_duplicate(std::string_view kind, const TomlValue& name,
                                        const TomlValue& first) {
  name.where().fail(fmt::format("there is already a {} named {}, on line {}: rename one of them",
                                kind, quote(name.text()), first.where().line));
}

}  // namespace throng::scene
