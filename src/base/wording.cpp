#include "base/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/limits.hpp"
#include "base/text.hpp"

namespace throng {
namespace {

struct Match {
  std::string name;
  std::size_t distance = std::numeric_limits<std::size_t>::max();
};

/// A word that is part of a name, or holds it, is nearly as good as one slip: "avoid", "goal_name".
Match best_match(std::string_view word, const Names& known) {
  const std::string typed = fold(word.substr(0, limits::name_bytes));
  Match best;
  for (const std::string& name : known) {
    const std::string folded = fold(name);
    std::size_t distance = edit_distance(typed, folded);
    const bool nested =
        typed.find(folded) != std::string::npos || folded.find(typed) != std::string::npos;
    if (nested && std::min(typed.size(), folded.size()) >= 4) {
      distance = std::min<std::size_t>(distance, 2);
    }
    if (distance < best.distance) {
      best = {name, distance};
    }
  }
  return best;
}

}  // namespace

std::string excerpt(std::string_view text, std::size_t bytes) {
  std::string result;
  while (!text.empty() && result.size() < bytes) {
    const CodePoint next = first_character(text);
    if (text[0] == '\n' || text[0] == '\t') {
      result += ' ';
    } else if (next.bytes == 0 || is_control(text[0]) || (next.code >= 0x80 && next.code < 0xa0)) {
      result += '?';
    } else {
      result += text.substr(0, next.bytes);
    }
    text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
  }
  return text.empty() ? result : result + "...";
}

std::string quote(std::string_view text) { return '"' + excerpt(text) + '"'; }

std::string grouped(std::int64_t number) {
  std::string digits = std::to_string(number);
  const std::size_t sign = number < 0 ? 1 : 0;
  for (std::size_t end = digits.size(); end > 3 + sign; end -= 3) {
    digits.insert(end - 3, 1, ',');
  }
  return digits;
}

std::string coordinates(double x, double y) {
  const auto tidy = [](double metres) { return std::round(metres * 1e4) / 1e4 + 0.0; };
  return fmt::format("({}, {})", tidy(x), tidy(y));
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::optional<std::string> nearest(std::string_view word, const Names& known) {
  const Match best = best_match(word, known);
  if (best.distance <= std::min(word.size() / 2, 2 + best.name.size() / 8)) {
    return best.name;
  }
  return std::nullopt;
}

std::string suggest(std::string_view word, const Names& known) {
  if (const auto name = nearest(word, known)) {
    return fmt::format("did you mean {}?", quote(*name));
  }
  constexpr std::size_t longest_list = 20;
  if (known.size() > longest_list) {
    return fmt::format("the nearest of the {} known is {}", known.size(),
                       quote(best_match(word, known).name));
  }
  std::string list;
  for (const std::string& name : known) {
    if (!list.empty()) {
      list += &name == &known.back() ? " or " : ", ";
    }
    list += quote(name);
  }
  return "use " + list;
}

}  // namespace throng
