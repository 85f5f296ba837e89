#include "scene/toml_screen.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/limits.hpp"
#include "base/location.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"

namespace throng::scene {
namespace {

/// The length of the string that `text` starts with. One left open is the parser's to report.
std::size_t string_length(std::string_view text) {
  const char mark = text[0];
  const std::string triple(3, mark);
  const bool multiline = text.starts_with(triple);
  for (std::size_t at = multiline ? 3 : 1; at < text.size(); ++at) {
    if (text[at] == '\\' && mark == '"') {
      ++at;
    } else if (!multiline && (text[at] == mark || text[at] == '\n')) {
      return at + 1;
    } else if (multiline && text.substr(at).starts_with(triple)) {
      // Up to two more quotes belong to the string.
      return std::min({text.find_first_not_of(mark, at), at + 5, text.size()});
    }
  }
  return text.size();
}

class Screen {
 public:
  explicit Screen(const std::string& file) : file_(file) {}

  std::string run(std::string_view text) {
    while (!text.empty()) {
      std::size_t length = 1;
      if (text[0] == '#') {
        length = std::min(text.find('\n'), text.size());
      } else if (text[0] == '"' || text[0] == '\'') {
        length = string_length(text);
        result_ += text.substr(0, length);
      } else if (is_ascii(text[0])) {
        count(text[0]);
        result_ += text[0];
      } else {
        length = std::max<std::size_t>(first_character(text).bytes, 1);
        result_ += ascii_for(text.substr(0, length));
      }
      text.remove_prefix(length);
    }
    return std::move(result_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    Location{file_, 1 + count_line_breaks(result_)}.fail(cause);
  }

  [[nodiscard]] std::string ascii_for(std::string_view character) const {
    std::string replacement = plain(character);
    if (replacement == character) {
      fail(fmt::format(R"(the character {} cannot stand outside quotes: put text between straight )"
                       R"(quotes, as in name = "exit")",
                       excerpt(character)));
    }
    return replacement;
  }

  void count(char c) {
    const bool opens = c == '[' || c == '{';
    const bool separates = c == '=' || c == ',';
    if (opens) {
      ++depth_;
    } else if (c == ']' || c == '}') {
      depth_ = std::max(depth_ - 1, 0);
    } else if (c == '.') {
      ++dots_;
    } else if (separates || c == '\n') {
      items_ += c == '=' ? dots_ : 0;  // Each dot of a key opens a table.
      dots_ = 0;
    }
    if (depth_ > limits::nesting || dots_ >= limits::nesting) {
      fail(
          fmt::format("lists, tables or dotted keys are nested more than {} deep, which is the "
                      "limit: no key of a scene needs more than 3 levels",
                      limits::nesting));
    }
    if ((opens || separates || (c == '.' && dots_ > 1)) && ++items_ > limits::scene_items) {
      fail(
          fmt::format("the scene has more than {} keys, tables and list items, which is the "
                      "limit: list single people and their goals in a people file",
                      grouped(limits::scene_items)));
    }
  }

  const std::string& file_;
  std::string result_;
  int depth_ = 0;
  int dots_ = 0;  ///< In the present key or number.
  int items_ = 0;
};

}  // namespace

std::string screen_toml(std::string_view text, const std::string& file) {
  return Screen(file).run(text);
}

}  // namespace throng::scene
