#include "scene/document.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <string_view>

#include "base/location.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"
#include "scene/toml_screen.hpp"

namespace throng::scene {
namespace {

// NOLINTNEXTLINE(misc-no-recursion): screen_toml has bounded the depth.
Value to_value(const toml::node& node) {
  Value value;
  value.line = static_cast<int>(node.source().begin.line);
  value.last_line = static_cast<int>(node.source().end.line);
  if (const auto* table = node.as_table()) {
    for (const auto& [key, item] : *table) {
      value.items.push_back(to_value(item));
      value.items.back().key = key.str();
    }
    std::ranges::stable_sort(value.items, {}, &Value::line);
  } else if (const auto* list = node.as_array()) {
    value.kind = Value::Kind::list;
    for (const toml::node& item : *list) {
      value.items.push_back(to_value(item));
    }
  } else if (const auto* text = node.as_string()) {
    value.kind = Value::Kind::text;
    value.text = text->get();
  } else if (const auto* integer = node.as_integer()) {
    value.kind = Value::Kind::integer;
    value.integer = integer->get();
    value.real = static_cast<double>(value.integer);
  } else if (const auto* real = node.as_floating_point()) {
    value.kind = Value::Kind::real;
    value.real = real->get();
  } else if (const auto* flag = node.as_boolean()) {
    value.kind = Value::Kind::flag;
    value.flag = flag->get();
  } else {
    value.kind = Value::Kind::date;
  }
  return value;
}

std::string_view line_of(std::string_view text, int line) {
  for (; line > 1 && text.find('\n') != std::string_view::npos; --line) {
    text.remove_prefix(text.find('\n') + 1);
  }
  return trim(text.substr(0, text.find('\n')));
}

/// What to do about the slips that people make most.
std::string_view way_out(std::string_view cause, std::string_view line) {
  const auto says = [&](std::string_view part) { return cause.find(part) != std::string::npos; };
  const std::size_t equals = line.find('=');
  const std::string_view value = equals == std::string::npos ? "" : trim(line.substr(equals + 1));
  if (says("redefine")) {
    return "give each key once, and start each goal and crowd with [[goal]] or [[crowd]]";
  }
  if (says("escape sequence") || says("unicode scalar")) {
    return "write a path with forward slashes, or in single quotes";
  }
  if (says("string:") || says("between quotes")) {
    return R"(close the quotes on the same line, or use """ round text of several lines)";
  }
  if (says("inline table")) {
    return "write { key = value, key = value } on one line";
  }
  if (!value.empty() && is_letter(value[0])) {
    return "put text in quotes, and write true and false in lower case";
  }
  if (!value.empty() && (is_digit(value[0]) || value[0] == '.' || value[0] == '-')) {
    return "write a number as in 0.5, with a decimal point and no unit";
  }
  return "a scene is TOML, with lines such as key = value, [world] and [[goal]]";
}

}  // namespace

Value parse_document(const std::string& text, const std::string& file) {
  const std::string screened = screen_toml(text, file);
  try {
    Value top = to_value(toml::parse(screened));
    top.line = 0;
    return top;
  } catch (const toml::parse_error& error) {
    const Location where{file, static_cast<int>(error.source().begin.line)};
    const std::string_view line = line_of(screened, where.line);
    std::string cause = excerpt(error.description(), 160);
    if (cause.find("string:") != std::string::npos && cause.find("control") != std::string::npos) {
      cause.assign("a line break or a control character stands between quotes");
    } else if (cause.starts_with("Error")) {
      cause[0] = 'e';
    }
    where.fail(fmt::format("{}{}; {}", cause,
                           line.empty() ? "" : fmt::format(", in `{}`", excerpt(line)),
                           way_out(cause, line)));
  }
}

}  // namespace throng::scene
