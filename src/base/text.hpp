#pragma once

// Small operations on UTF-8 text. None depends on the user's locale.

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace throng {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool is_control(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7f; }

struct CodePoint {
  char32_t code = 0;
  std::size_t bytes = 0;  ///< 0 where the text is empty or not UTF-8.
};

CodePoint first_character(std::string_view text);

/// The length in bytes of the space that `text` starts with, or 0. Line breaks, non-breaking spaces
/// and spaces of no width count.
std::size_t leading_space(std::string_view text);

std::string_view trim(std::string_view text);

/// Removes the first line from `text`, and returns it without its line break.
std::string_view take_line(std::string_view& text);

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);

/// With ASCII in place of typographic spaces and minus signs.
std::string plain(std::string_view text);

/// Equal for texts that differ only in letter case, spacing and the way accents are stored.
std::string fold(std::string_view text);

/// Folded, and without spaces and punctuation: "Goal X", "goal-x" and "# goal_x" are alike.
std::string bare(std::string_view text);

/// The finite number that the whole of `text` spells, with a decimal point and perhaps an exponent.
std::optional<double> to_number(std::string_view text);

int count_line_breaks(std::string_view text);

}  // namespace throng
