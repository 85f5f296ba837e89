#pragma once

// The syntax of ASCII DXF: pairs of lines, a group code and its value.

#include <span>
#include <string_view>

#include "import/plan.hpp"

namespace throng::imports::dxf {

struct Group {
  int code;
  int line;
  std::string_view value;
};

/// Groups that belong together, such as an entity or an edge of a hatch. Readers of numbers throw
/// `InputError`. The groups and the file must outlive it.
class Record {
 public:
  /// `groups` must not be empty.
  Record(std::span<const Group> groups, const PlanFile& file) : groups_(groups), file_(&file) {}

  [[nodiscard]] std::span<const Group> groups() const { return groups_; }
  [[nodiscard]] const PlanFile& file() const { return *file_; }
  [[nodiscard]] std::string_view type() const { return groups_[0].value; }
  [[nodiscard]] int line() const { return groups_[0].line; }

  /// These read the first group with that code.
  [[nodiscard]] std::string_view text(int code) const;
  [[nodiscard]] double number(int code, double otherwise = 0) const;
  /// From that code and the tenth after it.
  [[nodiscard]] world::Point point(int code) const { return {number(code), number(code + 10)}; }
  [[nodiscard]] bool has_flag(int flag, int code = 70) const;

  [[nodiscard]] double number(const Group& group) const;
  /// A record for each group with that code, up to the next.
  [[nodiscard]] std::vector<Record> split_at(int code) const;

 private:
  std::span<const Group> groups_;
  const PlanFile* file_;
};

/// The file as UTF-8, read in the code page that its header names.
std::string text_of(const PlanFile& file);

/// Up to and with the EOF. They point into `text`.
std::vector<Group> groups_of(std::string_view text, const PlanFile& file);

/// With the characters that `\U+00E4` and `\M+18CFB` stand for.
std::string unescaped(std::string_view text);

}  // namespace throng::imports::dxf
