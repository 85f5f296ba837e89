#pragma once

// The header of a people file.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/csv.hpp"
#include "base/units.hpp"

namespace throng::scene {

struct Column {
  std::string name;  ///< As the docs spell it.
  std::size_t index = 0;
  Unit unit = {};
};

struct Columns {
  std::optional<Column> x, y;  ///< Both are always found.
  std::optional<Column> time, speed, goal, goal_x, goal_y;
  std::size_t count = 0;  ///< Of the header's cells, known or not.
};

/// Finds the separator and the header, below any title, and returns a reader that stands on it.
CsvRows find_header(std::string_view text, const std::string& file);

/// Understands the row that `header` stands on.
Columns read_columns(const CsvRows& header, std::vector<std::string>& warnings);

/// Takes the units of `columns` from a row such as "m,m,s". False if it is any other row.
bool read_units_row(const CsvRows& row, Columns& columns);

}  // namespace throng::scene
