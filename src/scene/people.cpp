#include "scene/people.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "base/csv.hpp"
#include "base/decimal.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"
#include "scene/columns.hpp"
#include "scene/range.hpp"

namespace throng::scene {
namespace {

using OptionalColumn = std::optional<Column>;

std::string_view cell_of(const CsvRows& rows, const OptionalColumn& column) {
  return column && column->index < rows.cells().size() ? rows.cells()[column->index] : "";
}

class PeopleReader {
 public:
  PeopleReader(const CsvRows& header, const Ground& ground, const GoalNames& goals,
               std::vector<std::string>& warnings)
      : header_(header),
        columns_(read_columns(header, warnings)),
        rows_(header.remainder()),
        ground_(ground),
        goals_(goals),
        warnings_(warnings) {}

  std::vector<Row> run() {
    std::vector<Row> people;
    people.reserve(count_lines());
    while (rows_.next()) {
      if (!is_comment() && !(people.empty() && read_units_row(rows_, columns_))) {
        people.push_back(person());
      }
    }
    return people;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { rows_.where().fail(cause); }

  /// Refuses a file that is too long before the time to read it is spent.
  [[nodiscard]] std::size_t count_lines() const {
    std::int64_t lines = 0;
    bool counted = false;
    for (const char c : header_.rest()) {
      lines += !counted && is_digit(c) ? 1 : 0;
      counted = c != '\n' && (counted || is_digit(c));
    }
    if (lines > limits::people) {
      header_.where().fail(
          fmt::format("the file has {} rows, and the limit is {} people: remove some",
                      grouped(lines), grouped(limits::people)));
    }
    return static_cast<std::size_t>(lines);
  }

  /// The space tells a comment from a spreadsheet's "#N/A". A name may start with either.
  [[nodiscard]] bool is_comment() const {
    return rows_.cells()[0].starts_with("# ") && !(parse_decimal(cell_of(rows_, columns_.y)) &&
                                                   parse_decimal(cell_of(rows_, columns_.x)));
  }

  Row person() {
    if (rows_.cells().size() > columns_.count) {
      fail(fmt::format(
          "the row has {} cells, and the header {}: {}", rows_.cells().size(), columns_.count,
          rows_.separator() == ',' ? "name every column, and put cells that hold a comma in quotes"
                                   : "name every column"));
    }
    Row row;
    row.line = rows_.where().line;
    row.place = place(columns_.x, columns_.y, "the person");
    row.time = number(columns_.time, ranges::time).value_or(0);
    row.speed = number(columns_.speed, ranges::speed);
    if (const std::string name(cell_of(rows_, columns_.goal)); !name.empty()) {
      row.goal = goals_.find_loosely(name);
      if (!row.goal) {
        goals_.fail_unknown(name, rows_.where());
      }
    }
    if (!cell_of(rows_, columns_.goal_x).empty() || !cell_of(rows_, columns_.goal_y).empty()) {
      if (row.goal) {
        fail(fmt::format("the row has both goal {} and goal_x, goal_y: leave one of them empty",
                         quote(cell_of(rows_, columns_.goal))));
      }
      row.target = place(columns_.goal_x, columns_.goal_y, "the goal");
    }
    return row;
  }

  world::Point place(const OptionalColumn& x, const OptionalColumn& y, const char* subject) {
    const auto coordinate = [&](const OptionalColumn& column) {
      const auto value = number(column, ranges::coordinate);
      if (!value) {
        fail(fmt::format("{} is empty: give both {} and {}", column->name, x->name, y->name));
      }
      return *value;
    };
    const world::Point written{coordinate(x), coordinate(y)};
    const auto local = ground_.locate(written);
    if (!local) {
      ground_.fail_outside(rows_.where(), subject, written);
    }
    return *local;
  }

  /// Empty for an empty cell.
  std::optional<double> number(const OptionalColumn& column, const Range& range) {
    const std::string_view cell = cell_of(rows_, column);
    if (cell.empty()) {
      return std::nullopt;
    }
    const auto decimal = parse_decimal(cell);
    if (!decimal) {
      fail(fmt::format("{} is {}, but must be a plain number, such as 1.5", column->name,
                       quote(cell)));
    }
    const double written =
        decimal->doubtful_mark == 0 ? decimal->value : settle(*decimal, *column, cell);
    const double value = written * column->unit.numerator / column->unit.denominator + 0.0;
    if (!range.holds(value)) {
      fail(range.complaint(column->name, value));
    }
    return value;
  }

  /// Decides between 1.234 and 1234.
  double settle(const Decimal& number, const Column& column, std::string_view cell) {
    const bool first_doubt = !style_;
    if (first_doubt) {
      style_ = survey();
    }
    if (const auto value = style_->settle(number)) {
      return *value;
    }
    const auto doubt = [&] {
      return fmt::format("{} is {}, which could mean {} or {}", column.name, quote(cell),
                         number.value, number.whole_value());
    };
    if (!style_->unknown() || number.doubtful_mark == rows_.separator()) {
      fail(doubt() + ": use one decimal mark throughout, and no thousands separators");
    }
    // Where points set thousands apart, commas are decimal marks and cannot separate cells.
    const bool certain = number.doubtful_mark == '.' && rows_.separator() == ',';
    if (first_doubt && !certain) {
      warnings_.push_back(rows_.where().say(
          fmt::format("{}; it was read as {}, and others like it likewise. If that is wrong, save "
                      "the file without thousands separators",
                      doubt(), number.value)));
    }
    return number.value;
  }

  [[nodiscard]] NumberStyle survey() const {
    NumberStyle style;
    if (rows_.separator() == ',' && header_.rest().find('"') == std::string_view::npos) {
      return style;  // No cell can hold a comma.
    }
    for (CsvRows rows = header_.remainder(); rows.next();) {
      for (const OptionalColumn* column : {&columns_.x, &columns_.y, &columns_.time,
                                           &columns_.speed, &columns_.goal_x, &columns_.goal_y}) {
        if (const std::string_view cell = cell_of(rows, *column); !cell.empty()) {
          style.learn(parse_decimal(cell).value_or(Decimal{}));
        }
      }
    }
    return style;
  }

  const CsvRows& header_;
  Columns columns_;
  CsvRows rows_;
  const Ground& ground_;
  const GoalNames& goals_;
  std::vector<std::string>& warnings_;
  std::optional<NumberStyle> style_;  ///< Surveyed at the first doubtful number.
};

}  // namespace

std::vector<Row> read_people(std::string_view text, const std::string& file, const Ground& ground,
                             const GoalNames& goals, std::vector<std::string>& warnings) {
  const CsvRows header = find_header(text, file);
  return PeopleReader(header, ground, goals, warnings).run();
}

}  // namespace throng::scene
