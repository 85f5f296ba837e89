#include "scene/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"

namespace throng::scene {
namespace {

struct Known {
  std::string_view name;
  std::optional<Column> Columns::*column;
  std::span<const Unit> units;
};

constexpr std::array known_columns{Known{"x", &Columns::x, units::lengths},
                                   Known{"y", &Columns::y, units::lengths},
                                   Known{"time", &Columns::time, units::times},
                                   Known{"speed", &Columns::speed, units::speeds},
                                   Known{"goal", &Columns::goal, {}},
                                   Known{"goal_x", &Columns::goal_x, units::lengths},
                                   Known{"goal_y", &Columns::goal_y, units::lengths}};

std::string letters(std::string_view text) { return bare(text.substr(0, limits::name_bytes)); }

struct Heading {
  const Known* known = nullptr;
  std::string name;  ///< Its letters, without the unit.
  std::string unit;  ///< The letters of the unit, if any.
};

/// Reads "x", "X (cm)", "x [cm]", "x/cm", "x_cm" and "x in cm".
Heading parse_heading(std::string_view cell) {
  const std::size_t opening = std::min(cell.find_first_of("([/", 1), cell.size());
  Heading heading{nullptr, letters(cell.substr(0, opening)), letters(cell.substr(opening))};
  const std::string whole = letters(cell);
  for (const Known& known : known_columns) {
    const std::string name = letters(known.name);
    if (heading.name == name) {
      heading.known = &known;
      break;
    }
    if (whole.starts_with(name)) {
      const std::string rest = whole.substr(name.size());
      const Unit* unit = find_unit(rest, known.units);
      const bool set_apart = cell.find_first_of("_- ") != std::string_view::npos;
      // With no brackets, a rarer spelling is taken for the name of another column, as in "x_in".
      if (set_apart && unit != nullptr && unit->is_usual) {
        return {&known, name, rest};
      }
    }
  }
  return heading;
}

Column make_column(const Heading& heading, std::size_t index, const CsvRows& header) {
  const Known& known = *heading.known;
  Column column{std::string(known.name), index};
  if (heading.unit.empty() || known.units.empty()) {
    return column;
  }
  const Unit* unit = find_unit(heading.unit, known.units);
  if (unit == nullptr) {
    Names names;
    for (const Unit& each : known.units) {
      if (each.is_usual) names.emplace_back(each.name);
    }
    header.where().fail(fmt::format("column {} has an unknown unit: {}",
                                    quote(header.cells()[index]), suggest("", names)));
  }
  column.unit = *unit;
  return column;
}

/// The warning for a column that is not read. One letter off a missing column is an error, because
/// the run would quietly lose what the user meant to give.
std::string ignore_column(std::string_view cell, const Columns& columns, const Location& where) {
  const std::string name = parse_heading(cell).name;
  const bool word_of_its_own = name == "goalz" || name == "seed";
  Names missing;
  for (const Known& known : known_columns) {
    if (columns.*known.column) {
      continue;
    }
    missing.emplace_back(known.name);
    const std::string wanted = letters(known.name);
    const bool pair_unused = known.name.starts_with("goal_") && name.size() != wanted.size();
    if (!word_of_its_own && !pair_unused && edit_distance(name, wanted) == 1) {
      where.fail(fmt::format(
          "unknown column {}: did you mean \"{}\"? If not, give it a name less like that one",
          quote(cell), known.name));
    }
  }
  const auto close = word_of_its_own ? std::nullopt : nearest(name, missing);
  return where.say(fmt::format("column {} is ignored: {}", quote(cell),
                               close ? fmt::format("did you mean {}?", quote(*close))
                                     : "only x, y, time, speed, goal, goal_x and goal_y are read"));
}

bool names_x_and_y(const std::vector<std::string_view>& cells) {
  const auto has = [&](std::string_view name) {
    return std::ranges::any_of(cells, [&](std::string_view cell) {
      const Heading heading = parse_heading(cell);
      return heading.known != nullptr && heading.name == name;
    });
  };
  return has("x") && has("y");
}

bool starts_with_header(std::string_view text, char separator, const Location& where) {
  constexpr std::size_t longest_header = 1U << 18U;
  try {
    CsvRows rows(text.substr(0, longest_header), separator, where);
    return rows.next() && rows.where().line == where.line && names_x_and_y(rows.cells());
  } catch (const InputError&) {
    return false;  // A title need not be well-formed CSV.
  }
}

}  // namespace

CsvRows find_header(std::string_view text, const std::string& file) {
  constexpr int most_title_lines = 30;
  std::string_view separators = ",;\t|";
  std::optional<std::pair<int, std::string_view>> first_row;
  int titles = 0;
  for (int number = 1; !text.empty() && titles <= most_title_lines; ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    const std::string_view unquoted = line.substr(line.starts_with('"') ? 1 : 0);
    if (unquoted.size() > 4 && fold(unquoted.substr(0, 4)) == "sep=") {
      separators = unquoted.substr(4, 1);
    } else if (line.find_first_not_of(",;\t ") != std::string_view::npos) {
      for (const char separator : separators) {
        if (starts_with_header(text, separator, {file, number})) {
          CsvRows rows(text, separator, {file, number});
          rows.next();
          return rows;
        }
      }
      if (titles++ == 0) {
        first_row = {number, line};
      }
    }
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  Location{file, first_row ? first_row->first : 1}.fail(fmt::format(
      "there is no header with the columns x and y; the file {}: start it with a row such as "
      "x,y,time,goal, with commas, semicolons or tabs between the cells",
      first_row ? "starts with " + quote(first_row->second) : "is empty"));
}

Columns read_columns(const CsvRows& header, std::vector<std::string>& warnings) {
  const std::vector<std::string_view>& cells = header.cells();
  Columns columns;
  columns.count = cells.size();
  std::vector<std::string_view> unknown;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Heading heading = parse_heading(cells[i]);
    if (heading.known == nullptr) {
      if (!cells[i].empty()) {
        unknown.push_back(cells[i]);
      }
    } else if (std::optional<Column>& column = columns.*heading.known->column; column) {
      header.where().fail(fmt::format("columns {} and {} are both {}: remove or rename one",
                                      column->index + 1, i + 1, quote(column->name)));
    } else {
      column = make_column(heading, i, header);
    }
  }
  constexpr std::size_t most_warnings = 10;
  for (std::size_t i = 0; i < unknown.size(); ++i) {
    std::string warning = ignore_column(unknown[i], columns, header.where());
    if (i < most_warnings) {
      warnings.push_back(std::move(warning));
    }
  }
  if (unknown.size() > most_warnings) {
    warnings.push_back(header.where().say(
        fmt::format("{} more columns are ignored", unknown.size() - most_warnings)));
  }
  if (columns.goal_x.has_value() != columns.goal_y.has_value()) {
    header.where().fail("the header has only one of goal_x and goal_y: give both, or neither");
  }
  return columns;
}

bool read_units_row(const CsvRows& row, Columns& columns) {
  const auto unit_of = [&](const Column& column) {
    return column.index < row.cells().size() ? letters(row.cells()[column.index]) : "";
  };
  if (find_unit(unit_of(*columns.x), units::lengths) == nullptr ||
      find_unit(unit_of(*columns.y), units::lengths) == nullptr) {
    return false;
  }
  for (const Known& known : known_columns) {
    if (std::optional<Column>& column = columns.*known.column;
        column && !unit_of(*column).empty()) {
      column = make_column({&known, column->name, unit_of(*column)}, column->index, row);
    }
  }
  return true;
}

}  // namespace throng::scene
