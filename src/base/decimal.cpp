#include "base/decimal.hpp"

#include <algorithm>
#include <string>

#include "base/text.hpp"

namespace throng {
namespace {

constexpr auto none = std::string_view::npos;

char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

std::string_view unsigned_part(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

/// True for "12,345,678" and the like: up to three digits, then groups of three after `mark`.
bool in_thousands(std::string_view text, char mark) {
  const std::string_view digits = unsigned_part(text);
  if (digits.size() < 5 || digits.size() % 4 == 0 || digits[0] == '0') {
    return false;
  }
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if ((digits.size() - i) % 4 == 0 ? digits[i] != mark : !is_digit(digits[i])) {
      return false;
    }
  }
  return true;
}

std::optional<double> value_of(std::string_view text, char decimal_mark, char group_mark) {
  if (decimal_mark != ',' && group_mark == 0) {
    return to_number(text);
  }
  std::string bare;
  for (const char c : text) {
    if (c != group_mark) {
      bare += c == decimal_mark ? '.' : c;
    }
  }
  return to_number(bare);
}

std::optional<Decimal> parse_ascii(std::string_view text) {
  const auto is_mark = [](char c) { return c == '.' || c == ',' || c == ' ' || c == '\''; };
  const auto* const first = std::ranges::find_if(text, is_mark);
  Decimal number;
  char grouping = 0;
  if (first != text.end()) {
    const bool can_be_decimal = *first == '.' || *first == ',';
    if (can_be_decimal && std::none_of(first + 1, text.end(), is_mark)) {
      (in_thousands(text, *first) ? number.doubtful_mark : number.decimal_mark) = *first;
    } else {
      grouping = *first;
      const std::size_t end = text.find_first_of(".,", text.rfind(grouping) + 1);
      if (!in_thousands(text.substr(0, end), grouping)) {
        return std::nullopt;
      }
      if (can_be_decimal) {
        number.group_mark = grouping;
        number.decimal_mark = other_mark(grouping);
      } else if (end != none) {
        number.decimal_mark = text[end];
      }
    }
  }
  const auto value = value_of(text, std::max(number.decimal_mark, number.doubtful_mark), grouping);
  if (!value) {
    return std::nullopt;
  }
  number.value = *value;

  return number;
}

}  // namespace

std::optional<Decimal> parse_decimal(std::string_view cell) {
  constexpr std::size_t longest_number = 1000;
  if (cell.size() > longest_number) {
    return std::nullopt;
  }
  if (std::ranges::all_of(cell, is_ascii)) {
    return parse_ascii(cell);
  }
  constexpr std::string_view swiss_apostrophe = "\u2019";
  std::string text = plain(cell);
  for (std::size_t at = text.find(swiss_apostrophe); at != none; at = text.find(swiss_apostrophe)) {
    text.replace(at, swiss_apostrophe.size(), 1, '\'');
  }
  return parse_ascii(text);
}

void NumberStyle::learn(const Decimal& number) {
  if (number.decimal_mark != 0) {
    (number.decimal_mark == '.' ? point_ : comma_).decimal = true;
  }
  if (number.group_mark != 0) {
    (number.group_mark == '.' ? point_ : comma_).group = true;
  }
}

std::optional<double> NumberStyle::settle(const Decimal& number) const {
  const Uses& own = number.doubtful_mark == '.' ? point_ : comma_;
  const Uses& other = number.doubtful_mark == '.' ? comma_ : point_;
  if (own.decimal && !other.decimal) {
    return number.value;
  }
  if (own.group && !own.decimal) {
    return number.whole_value();
  }
  return std::nullopt;
}

}  // namespace throng
