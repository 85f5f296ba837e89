#include "base/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"

namespace throng {

CsvRows::CsvRows(std::string_view text, char separator, Location start)
    : rest_(text), separator_(separator), where_(std::move(start)), line_(where_.line) {}

CsvRows CsvRows::remainder() const { return {rest_, separator_, {where_.file, line_}}; }

bool CsvRows::next() {
  cells_.clear();
  while (cells_.empty() && !rest_.empty()) {
    unquoted_.clear();
    where_.line = line_;
    for (bool more = true; more;) {
      if (std::ssize(cells_) > limits::columns) {
        where_.fail(
            fmt::format("the row has more than {} cells, which is the limit: put each "
                        "person on a line of their own",
                        grouped(limits::columns)));
      }
      cells_.push_back(next_cell());
      more = rest_.starts_with(separator_);
      rest_.remove_prefix(rest_.empty() ? 0 : 1);
    }
    ++line_;
    while (!cells_.empty() && cells_.back().empty()) {
      cells_.pop_back();
    }
  }
  return !cells_.empty();
}

std::string_view CsvRows::next_cell() {
  while (rest_.starts_with(' ')) {
    rest_.remove_prefix(1);
  }
  return trim(rest_.starts_with('"') ? quoted_cell() : up_to_separator());
}

std::string_view CsvRows::up_to_separator() {
  const auto* const end =
      std::ranges::find_if(rest_, [&](char c) { return c == separator_ || c == '\n'; });
  const std::string_view piece(rest_.begin(), end);
  rest_.remove_prefix(piece.size());
  return piece;
}

std::string_view CsvRows::quoted_cell() {
  const std::string_view start = rest_;
  std::string& cell = unquoted_.emplace_back();
  while (rest_.starts_with('"')) {
    const std::size_t close = rest_.find('"', 1);
    if (close == std::string_view::npos) {
      Location{where_.file, line_}.fail(fmt::format(
          "the quote that opens `{}` is never closed: close it, or remove it", excerpt(start, 30)));
    }
    cell += rest_.substr(1, close - 1);
    rest_.remove_prefix(close + 1);
    if (rest_.starts_with('"')) {
      cell += '"';
    }
  }
  line_ += count_line_breaks(cell);
  return cell += up_to_separator();
}

}  // namespace throng
