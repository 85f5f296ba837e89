#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "base/location.hpp"
#include "base/wording.hpp"

namespace throng::scene {

/// Finds the index of a goal by its name.
class GoalNames {
 public:
  /// Gives `name` the next index. If it has one already, returns that instead.
  std::optional<int> add(const std::string& name);

  [[nodiscard]] const Names& all() const { return names_; }
  [[nodiscard]] std::optional<int> find(const std::string& name) const;
  /// Also takes another letter case or spacing, where only one goal is spelt like that.
  [[nodiscard]] std::optional<int> find_loosely(const std::string& name) const;

  [[noreturn]] void fail_unknown(std::string_view name, const Location& where) const;

 private:
  Names names_;
  std::unordered_map<std::string, int> exact_;
  std::unordered_map<std::string, std::optional<int>> folded_;  ///< Empty where several match.
};

}  // namespace throng::scene
