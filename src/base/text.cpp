#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cwctype>

namespace throng {
namespace {

bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xc0U) == 0x80U; }

bool is_space(char32_t code) {
  return code == ' ' || (code >= '\t' && code <= '\r') || code == 0xa0 ||
         (code >= 0x2000 && code <= 0x200f) || code == 0x202f || code == 0x2060 || code == 0x3000 ||
         code == 0xfeff;
}

bool is_minus(char32_t code) { return code == 0x2212 || (code >= 0x2010 && code <= 0x2013); }

char32_t lower_case(char32_t code) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (code < 0x80 || unicode == nullptr) {
    return code >= 'A' && code <= 'Z' ? code + ('a' - 'A') : code;
  }
  return towlower_l(code, unicode);
}

struct Accent {
  char32_t mark;
  std::u32string_view bare, accented;
};

/// macOS writes an accent as a character of its own, after the letter; Windows writes the two as
/// one. These are the small letters of European languages that have both forms.
constexpr std::array accents{
    Accent{0x300, U"aeiou", U"àèìòù"},
    Accent{0x301, U"aceilnorsuyzαεηιουω", U"áćéíĺńóŕśúýźάέήίόύώ"},
    Accent{0x302, U"aceghijosuwy", U"âĉêĝĥîĵôŝûŵŷ"},
    Accent{0x303, U"ainou", U"ãĩñõũ"},
    Accent{0x304, U"aeiou", U"āēīōū"},
    Accent{0x306, U"aegiouи", U"ăĕğĭŏŭй"},
    Accent{0x307, U"cegz", U"ċėġż"},
    Accent{0x308, U"aeiouyеі", U"äëïöüÿёї"},
    Accent{0x30a, U"au", U"åů"},
    Accent{0x30b, U"ou", U"őű"},
    Accent{0x30c, U"cdelnrstz", U"čďěľňřšťž"},
    Accent{0x327, U"cgklnrst", U"çģķļņŗşţ"},
    Accent{0x328, U"aeiu", U"ąęįų"},
};

std::optional<char32_t> with_accent(char32_t letter, char32_t mark) {
  const auto* const accent = std::ranges::find(accents, mark, &Accent::mark);
  const std::size_t at = accent == accents.end() ? std::string::npos : accent->bare.find(letter);
  return at == std::string::npos ? std::nullopt : std::optional(accent->accented[at]);
}

void append(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> lead_bits{0, 0xc0, 0xe0, 0xf0};
  constexpr std::array<char32_t, 3> ends{0x80, 0x800, 0x10000};
  auto rest = static_cast<unsigned>(std::ranges::upper_bound(ends, code) - ends.begin());
  text += static_cast<char>(lead_bits.at(rest) | (code >> (6 * rest)));
  while (rest-- > 0) {
    text += static_cast<char>(0x80U | ((code >> (6 * rest)) & 0x3fU));
  }
}

}  // namespace

CodePoint first_character(std::string_view text) {
  if (text.empty()) {
    return {};
  }
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) {
    return {lead, 1};
  }
  constexpr std::array<unsigned char, 4> first_leads{0x80, 0xc2, 0xe0, 0xf0};
  const auto bytes =
      static_cast<std::size_t>(std::ranges::upper_bound(first_leads, lead) - first_leads.begin());
  if (bytes == 1 || lead > 0xf4 || text.size() < bytes) {
    return {};
  }
  char32_t code = lead & (0x7fU >> bytes);
  for (const char c : text.substr(1, bytes - 1)) {
    if (!is_continuation(c)) {
      return {};
    }
    code = code << 6U | (static_cast<unsigned char>(c) & 0x3fU);
  }
  const bool overlong = (bytes == 3 && code < 0x800) || (bytes == 4 && code < 0x10000);
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  return overlong || surrogate || code > 0x10ffff ? CodePoint{} : CodePoint{code, bytes};
}

std::size_t leading_space(std::string_view text) {
  const CodePoint first = first_character(text);
  return is_space(first.code) ? first.bytes : 0;
}

std::string_view trim(std::string_view text) {
  while (const std::size_t bytes = leading_space(text)) {
    text.remove_prefix(bytes);
  }
  while (!text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && is_continuation(text[last])) {
      --last;
    }
    if (leading_space(text.substr(last)) == 0) {
      break;
    }
    text = text.substr(0, last);
  }
  return text;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::string plain(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const CodePoint next = first_character(text);
    const std::size_t bytes = std::max<std::size_t>(next.bytes, 1);
    if (is_space(next.code)) {
      result += ' ';
    } else if (is_minus(next.code)) {
      result += '-';
    } else {
      result += text.substr(0, bytes);
    }
    text.remove_prefix(bytes);
  }
  return result;
}

std::string fold(std::string_view text) {
  const std::string spaced = plain(trim(text));
  std::string result;
  for (std::string_view rest = spaced; !rest.empty();) {
    const CodePoint next = first_character(rest);
    if (next.bytes == 0) {
      result += rest[0];
      rest.remove_prefix(1);
      continue;
    }
    rest.remove_prefix(next.bytes);
    char32_t code = lower_case(next.code);
    const CodePoint mark = first_character(rest);
    if (const auto accented = with_accent(code, mark.code)) {
      code = *accented;
      rest.remove_prefix(mark.bytes);
    }
    if (code != ' ' || !result.ends_with(' ')) {
      append(result, code);
    }
  }
  return result;
}

std::string bare(std::string_view text) {
  std::string word = fold(text);
  std::erase_if(word, [](char c) { return is_ascii(c) && !is_letter(c) && !is_digit(c); });
  return word;
}

std::optional<double> to_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

int count_line_breaks(std::string_view text) {
  return static_cast<int>(std::ranges::count(text, '\n'));
}

}  // namespace throng
