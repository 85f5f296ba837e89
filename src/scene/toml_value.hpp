#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/location.hpp"
#include "base/wording.hpp"
#include "scene/document.hpp"
#include "scene/range.hpp"

namespace throng::scene {

/// A value of a scene file that knows its name and place. Each reader throws `InputError` if the
/// value is not of the kind asked for. The document must outlive it.
class TomlValue {
 public:
  TomlValue(const Value& value, std::string file, std::string name);

  [[nodiscard]] const Value& value() const { return *value_; }
  [[nodiscard]] Location where() const { return {file_, value_->line}; }
  [[nodiscard]] bool is(Value::Kind kind) const { return value_->kind == kind; }

  /// Fails with "NAME is VALUE, but must be `wanted`".
  [[noreturn]] void must_be(std::string_view wanted) const;

  [[nodiscard]] double number(const Range& range) const;
  [[nodiscard]] std::int64_t whole_number(std::int64_t max) const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] const std::string& text() const;
  /// Text that is fit to be printed as the name of something.
  [[nodiscard]] const std::string& label() const;
  /// The index of the text among `names`.
  [[nodiscard]] std::size_t choice(const Names& names) const;
  /// The items of a list; any other value counts as a list of one.
  [[nodiscard]] std::vector<TomlValue> items() const;

  /// Checks that this is a table, and that it has no key but those `known`.
  void expect_keys(const Names& known) const;
  /// Fails if the table has both keys.
  void exclude(std::string_view key, std::string_view other, std::string_view way_out) const;
  [[nodiscard]] std::optional<TomlValue> find(std::string_view key) const;
  [[nodiscard]] TomlValue require(std::string_view key, std::string_view example) const;
  /// The `[[key]]` tables, of which there may be at most `max`.
  [[nodiscard]] std::vector<TomlValue> tables(std::string_view key, std::int64_t max) const;

  /// These leave `value` at its default if the table lacks the key.
  void read(std::string_view key, const Range& range, double& value) const;
  void read(std::string_view key, int least, int most, int& value) const;
  void read(std::string_view key, bool& value) const;

 private:
  const Value* value_;
  std::string file_;
  std::string name_;
};

}  // namespace throng::scene
