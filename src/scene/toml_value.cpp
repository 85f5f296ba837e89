#include "scene/toml_value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "scene/unknown_key.hpp"

namespace throng::scene {
namespace {

using Kind = Value::Kind;

std::string describe(const Value& value) {
  switch (value.kind) {
    case Kind::table:
      return "a table";
    case Kind::list:
      return value.items.empty() ? "an empty list"
                                 : fmt::format("a list of {}", value.items.size());
    case Kind::text:
      return quote(value.text);
    case Kind::integer:
      return std::to_string(value.integer);
    case Kind::real:
      return fmt::format("{}", value.real);
    case Kind::flag:
      return value.flag ? "true" : "false";
    case Kind::date:
      break;
  }
  return "a date or a time of day";
}

}  // namespace

TomlValue::TomlValue(const Value& value, std::string file, std::string name)
    : value_(&value), file_(std::move(file)), name_(std::move(name)) {}

void TomlValue::must_be(std::string_view wanted) const {
  where().fail(fmt::format("{} is {}, but must be {}", name_, describe(*value_), wanted));
}

double TomlValue::number(const Range& range) const {
  if (!is(Kind::integer) && !is(Kind::real)) {
    must_be(is(Kind::text) ? "a number, without quotes or unit" : "a number");
  }
  if (!range.holds(value_->real)) {
    where().fail(range.complaint(name_, value_->real));
  }
  return value_->real + 0.0;  // Never -0.
}

std::int64_t TomlValue::whole_number(std::int64_t max) const {
  constexpr double exact_up_to = 0x1p53;
  std::int64_t number = -1;
  if (is(Kind::integer)) {
    number = value_->integer;
  } else if (is(Kind::real) && std::abs(value_->real) <= exact_up_to &&
             value_->real == std::floor(value_->real)) {
    number = static_cast<std::int64_t>(value_->real);
  }
  if (number < 0 || number > max) {
    must_be(fmt::format("a whole number from 0 to {}{}", grouped(max),
                        is(Kind::text) ? ", without quotes" : ""));
  }
  return number;
}

bool TomlValue::flag() const {
  if (!is(Kind::flag)) {
    must_be("true or false, without quotes");
  }
  return value_->flag;
}

const std::string& TomlValue::text() const {
  if (!is(Kind::text)) {
    must_be("text in quotes");
  }
  return value_->text;
}

const std::string& TomlValue::label() const {
  const std::string& name = text();
  if (trim(name).empty() || std::ssize(name) > limits::name_bytes ||
      std::ranges::any_of(name, [](char c) { return is_control(c) && c != '\n'; })) {
    must_be(fmt::format("visible text, of at most {} bytes", limits::name_bytes));
  }
  return name;
}

std::size_t TomlValue::choice(const Names& names) const {
  const auto found = std::ranges::find(names, text());
  if (found == names.end()) {
    where().fail(fmt::format("unknown {} {}: {}", name_, quote(text()), suggest(text(), names)));
  }
  return static_cast<std::size_t>(found - names.begin());
}

std::vector<TomlValue> TomlValue::items() const {
  if (!is(Kind::list)) {
    return {*this};
  }
  std::vector<TomlValue> fields;
  for (const Value& item : value_->items) {
    fields.emplace_back(item, file_, "an item of " + name_);
  }
  return fields;
}

void TomlValue::expect_keys(const Names& known) const {
  if (!is(Kind::table)) {
    must_be(fmt::format("one table, with keys such as {}", known[0]));
  }
  for (const Value& item : value_->items) {
    if (std::ranges::find(known, item.key) == known.end()) {
      Location{file_, item.line}.fail(fmt::format("unknown key {} in {}: {}", quote(item.key),
                                                  name_, way_out_of_unknown(item.key, known)));
    }
  }
}

void TomlValue::exclude(std::string_view key, std::string_view other,
                        std::string_view way_out) const {
  const auto first = find(key);
  const auto second = find(other);
  if (first && second) {
    Location{file_, std::max(first->value().line, second->value().line)}.fail(
        fmt::format("{} has both {} and {}: {}", name_, key, other, way_out));
  }
}

std::optional<TomlValue> TomlValue::find(std::string_view key) const {
  const auto found = std::ranges::find(value_->items, key, &Value::key);
  if (found == value_->items.end()) {
    return std::nullopt;
  }
  return TomlValue(*found, file_, found->key);
}

TomlValue TomlValue::require(std::string_view key, std::string_view example) const {
  std::optional<TomlValue> found = find(key);
  if (!found) {
    Location{file_, std::max(value_->line, 1)}.fail(
        fmt::format("{} has no {}: add {}", name_, key, example));
  }
  return *std::move(found);
}

std::vector<TomlValue> TomlValue::tables(std::string_view key, std::int64_t max) const {
  const auto list = find(key);
  if (!list) {
    return {};
  }
  const std::vector<Value>& items = list->value().items;
  if (!list->is(Kind::list) ||
      std::ranges::any_of(items, [](const Value& item) { return item.kind != Kind::table; })) {
    list->must_be(fmt::format("written [[{}]], with two pairs of brackets", key));
  }
  if (std::ssize(items) > max) {
    Location{file_, items[static_cast<std::size_t>(max)].line}.fail(fmt::format(
        "the scene has {} {}s, and the limit is {}: merge some{}", grouped(std::ssize(items)), key,
        grouped(max), key == "goal" || key == "crowd" ? ", or use a people file" : ""));
  }
  std::vector<TomlValue> fields;
  fields.reserve(items.size());
  for (const Value& item : items) {
    fields.emplace_back(item, file_, fmt::format("[[{}]]", key));
  }
  return fields;
}

void TomlValue::read(std::string_view key, const Range& range, double& value) const {
  if (const auto field = find(key)) {
    value = field->number(range);
  }
}

void TomlValue::read(std::string_view key, int least, int most, int& value) const {
  if (const auto field = find(key)) {
    const double number = field->value().real;
    if (number < least || number > most || number != std::floor(number)) {
      field->must_be(fmt::format("a whole number from {} to {}", least, grouped(most)));
    }
    value = static_cast<int>(field->whole_number(most));
  }
}

void TomlValue::read(std::string_view key, bool& value) const {
  if (const auto field = find(key)) {
    value = field->flag();
  }
}

}  // namespace throng::scene
