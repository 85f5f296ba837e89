#include "scene/goal_names.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "base/text.hpp"

namespace throng::scene {
namespace {

/// Text far longer than any name is not worth folding in full.
std::string key(std::string_view name) { return fold(name.substr(0, 4 * limits::name_bytes)); }

}  // namespace

std::optional<int> GoalNames::add(const std::string& name) {
  const auto index = static_cast<int>(names_.size());
  if (const auto [entry, is_new] = exact_.emplace(name, index); !is_new) {
    return entry->second;
  }
  if (const auto [entry, is_new] = folded_.emplace(key(name), index); !is_new) {
    entry->second.reset();
  }
  names_.push_back(name);
  return std::nullopt;
}

std::optional<int> GoalNames::find(const std::string& name) const {
  const auto entry = exact_.find(name);
  return entry == exact_.end() ? std::nullopt : std::optional(entry->second);
}

std::optional<int> GoalNames::find_loosely(const std::string& name) const {
  if (const auto index = find(name)) {
    return index;
  }
  const auto entry = folded_.find(key(name));
  return entry == folded_.end() ? std::nullopt : entry->second;
}

void GoalNames::fail_unknown(std::string_view name, const Location& where) const {
  const auto entry = folded_.find(key(name));
  if (entry != folded_.end() && !entry->second) {
    where.fail(
        fmt::format("goal {} could be any of several that differ only in letter case or "
                    "spacing: spell it as its [[goal]] does",
                    quote(name)));
  }
  where.fail(fmt::format("unknown goal {}: {}", quote(name),
                         names_.empty() ? "add a [[goal]] of that name" : suggest(name, names_)));
}

}  // namespace throng::scene
