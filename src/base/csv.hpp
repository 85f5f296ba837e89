#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "base/location.hpp"

namespace throng {

/// Splits text into rows of cells, as RFC 4180 does. Cells are trimmed, empty ones at the end of a
/// row are dropped, and so are rows with nothing in them.
class CsvRows {
 public:
  /// `text` begins at `start`, and must outlive this.
  CsvRows(std::string_view text, char separator, Location start);

  /// Moves to the next row; false at the end. Throws `InputError` for a quote that is left open.
  bool next();

  /// Valid until the next row is read.
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
  /// Where the present row starts.
  [[nodiscard]] const Location& where() const { return where_; }
  [[nodiscard]] char separator() const { return separator_; }
  /// The text after the present row.
  [[nodiscard]] std::string_view rest() const { return rest_; }
  /// A reader of its own for the rows after the present one.
  [[nodiscard]] CsvRows remainder() const;

 private:
  std::string_view next_cell();
  std::string_view quoted_cell();
  std::string_view up_to_separator();

  std::string_view rest_;
  char separator_;
  Location where_;
  int line_;  ///< Where `rest_` starts.
  std::vector<std::string_view> cells_;
  std::deque<std::string> unquoted_;  ///< Holds the cells that are not a piece of the text.
};

}  // namespace throng
