#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cctype>
#include <charconv>
#include <string_view>

#include "tests/ptx/program.hpp"

namespace standin::ptx {

/// Splits PTX into words, strings and single marks. An opcode with its modifiers is one word.
class Lexer {
 public:
  explicit Lexer(std::string_view text) : rest_(text) {}

  /// Empty at the end.
  std::string_view peek() {
    skip_space();
    std::size_t size = 0;
    while (size < rest_.size() && (is_in_word(rest_[size]) || rest_.substr(size, 2) == "::")) {
      size += rest_[size] == ':' ? 2 : 1;
    }
    if (rest_.starts_with('"')) size = rest_.find('"', 1) + 1;
    return rest_.substr(0, std::max<std::size_t>(size, 1));
  }

  std::string_view take() {
    const std::string_view token = peek();
    if (token.empty()) throw Fault("the PTX ends too soon");
    rest_.remove_prefix(token.size());
    return token;
  }

  bool take(std::string_view token) { return peek() == token && !take().empty(); }

  void expect(std::string_view token) {
    if (!take(token)) throw Fault(fmt::format("the PTX has {} in place of {}", peek(), token));
  }

  [[nodiscard]] bool is_at_number() {
    const std::string_view token = peek();
    return token == "-" || (!token.empty() && std::isdigit(token[0]) != 0);
  }

  /// The bits of a whole number, or of a float in hexadecimal.
  std::uint64_t number() {
    if (take("-")) return 0 - number();
    const std::string_view token = take();
    std::string_view digits = token.substr(0, token.size() - (token.ends_with('U') ? 1 : 0));
    const bool is_hex = digits.size() > 2 && digits[0] == '0' && std::isalpha(digits[1]) != 0;
    if (is_hex) digits.remove_prefix(2);
    std::uint64_t value = 0;
    const auto read = std::from_chars(digits.begin(), digits.end(), value, is_hex ? 16 : 10);
    if (read.ec != std::errc{} || read.ptr != digits.end()) {
      throw Fault(fmt::format("the PTX has {} in place of a number", token));
    }
    return value;
  }

  void skip_past(char mark) {
    rest_.remove_prefix(std::min(rest_.find(mark), rest_.size() - 1) + 1);
  }

  /// From within braces to just past the one that closes them.
  void skip_block() {
    for (int depth = 1; depth > 0; rest_.remove_prefix(1)) {
      if (rest_.empty()) throw Fault("the PTX ends too soon");
      depth += (rest_[0] == '{' ? 1 : 0) - (rest_[0] == '}' ? 1 : 0);
    }
  }

 private:
  static bool is_in_word(char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '.' || c == '%' || c == '$';
  }

  void skip_space() {
    while (!rest_.empty()) {
      if (rest_.starts_with("//")) {
        skip_past('\n');
      } else if (std::isspace(rest_[0]) != 0) {
        rest_.remove_prefix(1);
      } else {
        return;
      }
    }
  }

  std::string_view rest_;
};

}  // namespace standin::ptx
