#include "import/dxf_groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "base/decode.hpp"
#include "base/text.hpp"

namespace throng::imports::dxf {
namespace {

/// As iconv names it: "CP1251" for ANSI_1251, and "CP850" for DOS850.
std::string declared_code_page(std::string_view bytes) {
  bytes.remove_prefix(std::min(bytes.find("$DWGCODEPAGE"), bytes.size()));
  take_line(bytes);
  take_line(bytes);
  const std::string name = fold(trim(take_line(bytes)).substr(0, 20));
  for (const std::string_view prefix : {"ansi_", "dos"}) {
    if (name.starts_with(prefix) && to_number(name.substr(prefix.size()))) {
      return "CP" + name.substr(prefix.size());
    }
  }
  return "";
}

/// The two bytes that the four hexadecimal digits at `at` spell.
std::optional<std::string> bytes_at(std::string_view text, std::size_t at) {
  unsigned code = 0;
  if (text.size() < at + 4 ||
      std::from_chars(text.data() + at, text.data() + at + 4, code, 16).ptr !=
          text.data() + at + 4) {
    return std::nullopt;
  }
  return std::string{static_cast<char>(code >> 8U), static_cast<char>(code & 0xffU)};
}

/// The characters that `text` starts with in escaped form, which it takes off.
std::optional<std::string> take_escapes(std::string_view& text) {
  constexpr std::array east_asian{"CP932", "CP950", "CP949", "CP1361", "CP936"};
  std::size_t length = 0;
  std::string bytes;
  const char* encoding = "UTF-16BE";
  if (text.starts_with("\\M+") && bytes_at(text, 4) && text[3] >= '1' && text[3] <= '5') {
    encoding = east_asian.at(static_cast<std::size_t>(text[3] - '1'));
    bytes = *bytes_at(text, 4);
    length = 8;
  } else {
    // Two in a row may be a surrogate pair.
    for (; text.substr(length).starts_with("\\U+") && bytes_at(text, length + 3); length += 7) {
      bytes += *bytes_at(text, length + 3);
    }
  }
  if (length == 0) {
    return std::nullopt;
  }
  std::string characters = to_utf8(bytes, encoding).value_or(std::string(text.substr(0, length)));
  text.remove_prefix(length);
  return characters;
}

}  // namespace

std::string_view Record::text(int code) const {
  const auto found = std::ranges::find(groups_, code, &Group::code);
  return found == groups_.end() ? "" : found->value;
}

double Record::number(const Group& group) const {
  const auto value = to_number(group.value);
  if (!value || std::abs(*value) > 1e30) {
    file_->where(group.line)
        .fail(fmt::format("{} should be a number, for group code {}", quote(group.value),
                          group.code));
  }
  return *value;
}

double Record::number(int code, double otherwise) const {
  const auto found = std::ranges::find(groups_, code, &Group::code);
  return found == groups_.end() ? otherwise : number(*found);
}

bool Record::has_flag(int flag, int code) const {
  return std::fmod(number(code), 2 * flag) >= flag;
}

std::vector<Record> Record::split_at(int code) const {
  std::vector<Record> parts;
  for (auto first = std::ranges::find(groups_, code, &Group::code); first != groups_.end();) {
    const auto end = std::ranges::find(first + 1, groups_.end(), code, &Group::code);
    parts.emplace_back(std::span(first, end), *file_);
    first = end;
  }
  return parts;
}

std::string text_of(const PlanFile& file) {
  if (file.bytes.starts_with("AutoCAD Binary DXF")) {
    file.where().fail("this DXF is binary: save it as ASCII DXF");
  }
  Names expected = file.options.walls.value_or(Names{});
  std::ranges::copy(file.options.floor.value_or(Names{}), std::back_inserter(expected));
  return decode(file.bytes, file.path.string(), file.warnings, expected,
                declared_code_page(file.bytes));
}

std::vector<Group> groups_of(std::string_view text, const PlanFile& file) {
  std::vector<Group> groups;
  for (int line = 1; groups.empty() || groups.back().code != 0 || groups.back().value != "EOF";
       line += 2) {
    if (text.empty()) {
      file.where(line).fail("the drawing is cut short: it has no EOF");
    }
    const std::string_view word = trim(take_line(text));
    const double code = to_number(word).value_or(-1);
    if (code < 0 || code > 2000) {
      file.where(line).fail(fmt::format("{} should be a group code of DXF", quote(word)));
    }
    groups.push_back({static_cast<int>(code), line + 1, trim(take_line(text))});
  }
  return groups;
}

std::string unescaped(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    if (const auto characters = text[0] == '\\' ? take_escapes(text) : std::nullopt) {
      plain += *characters;
    } else {
      plain += text[0];
      text.remove_prefix(1);
    }
  }
  return plain;
}

}  // namespace throng::imports::dxf
