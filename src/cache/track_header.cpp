#include "cache/track_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "base/decimal.hpp"
#include "base/text.hpp"
#include "base/units.hpp"
#include "base/wording.hpp"

namespace throng::cache {
namespace {

using Cells = std::vector<std::string>;
constexpr auto none = std::string_view::npos;

struct Role {
  TrackHeader::Column TrackHeader::*column;
  std::string_view spellings;  ///< Where two columns fit, the earlier spelling wins.
  std::span<const Unit> units = {};
};
constexpr std::array roles{
    Role{&TrackHeader::id,
         "pedestrianid pedid personid persid agentid trackid occupantid objectid id pid pedestrian "
         "ped person agent track particle number nr"},
    Role{&TrackHeader::frame,
         "frame fr frameid framenumber frameno framenr framenum frameindex timestep step"},
    Role{&TrackHeader::time, "time t simtime timestamp seconds", units::times},
    Role{&TrackHeader::x, "x posx positionx xpos xposition xcoordinate startx", units::lengths},
    Role{&TrackHeader::y, "y posy positiony ypos yposition ycoordinate starty", units::lengths},
    Role{&TrackHeader::z, "z posz", units::lengths},
    Role{&TrackHeader::vx, "vx velx velocityx"},
    Role{&TrackHeader::vy, "vy vely velocityy"},
    Role{&TrackHeader::vz, "vz"},
    Role{&TrackHeader::heading, "heading"},
    Role{&TrackHeader::end_time, "endtime", units::times},
    Role{&TrackHeader::end_x, "endx", units::lengths},
    Role{&TrackHeader::end_y, "endy", units::lengths}};

/// Where `word` stands among `spellings`, or `none`.
std::size_t rank_of(const std::string& word, std::string_view spellings) {
  return fmt::format(" {} ", spellings).find(' ' + word + ' ');
}

std::optional<double> size_of(std::string_view text, std::span<const Unit> among) {
  const Unit* unit = find_unit(text, among);
  return unit != nullptr ? std::optional(unit->size()) : std::nullopt;
}

struct Match {
  std::size_t rank = none;
  std::optional<double> unit;
};

/// Reads "x", "X (cm)", "x/cm", "x_cm", "x in cm", and Vadere's "startX-PID1".
Match match(std::string_view cell, const Role& role) {
  cell = cell.substr(0, cell.rfind("-PID"));
  if (const std::size_t rank = rank_of(bare(cell), role.spellings); rank != none) return {rank, {}};
  constexpr std::string_view brackets = "([/", joints = "([/_- ";
  for (std::size_t cut = cell.find_first_of(joints, 1); cut != none;
       cut = cell.find_first_of(joints, cut + 1)) {
    const Match found{rank_of(bare(cell.substr(0, cut)), role.spellings),
                      size_of(cell.substr(cut), role.units)};
    if (found.rank != none && (found.unit || brackets.find(cell[cut]) != none)) return found;
  }
  return {};
}

TrackHeader header_of(const Cells& cells) {
  constexpr std::size_t longest_heading = 60;
  TrackHeader header;
  header.cells = cells.size();
  for (const Role& role : roles) {
    std::size_t best = none;
    for (std::size_t index = 0; index < cells.size(); ++index) {
      const std::string& cell = cells[index];
      if (cell.empty() || cell.size() > longest_heading || !is_letter(bare(cell)[0])) continue;
      if (const Match found = match(cell, role); found.rank < best) {
        best = found.rank;
        header.*role.column = {index, cell, found.unit};
      }
    }
  }
  const auto has = [&](const char* name) { return std::ranges::count(cells, name) > 0; };
  header.is_vaderes = has("pedestrianId") && (has("simTime") || has("timeStep"));
  header.is_throngs = has("crowd") && has("phase") && header.z && header.vx && header.vy &&
                      header.vz && header.heading;
  return header;
}

/// Empty for a line that is not well-formed CSV, as a title need not be.
Cells cells_of(std::string_view line, char separator) {
  constexpr std::size_t longest_line = 1U << 14U;
  std::string text(line.substr(0, longest_line));
  if (separator == ' ') std::ranges::replace(text, '\t', ' ');
  Cells cells;
  try {
    CsvRows row(text, separator, {});
    row.next();
    bool is_in_brackets = false;
    for (const std::string_view cell : row.cells()) {
      // Between spaces, "x (in m)" is one heading.
      if (separator == ' ' && !cells.empty() &&
          (is_in_brackets || cell.starts_with('(') || cell.starts_with('['))) {
        cells.back() += ' ' + std::string(cell);
        is_in_brackets = cell.find_first_of(")]") == none;
      } else {
        cells.emplace_back(cell);
      }
    }
  } catch (const InputError&) {
    cells.clear();
  }
  return cells;
}

constexpr std::string_view separators = ";\t|, ";

/// With the separator that makes a complete header of `line`.
std::optional<std::pair<TrackHeader, char>> as_header(std::string_view line) {
  if (line.find_first_of("xX") == none) return std::nullopt;
  for (const char separator : separators) {
    if (line.find(separator) == none && separator != ' ') continue;
    if (TrackHeader header = header_of(cells_of(line, separator)); header.is_complete())
      return std::pair(std::move(header), separator);
  }
  return std::nullopt;
}

std::size_t numbers_in(const Cells& cells) {
  return static_cast<std::size_t>(std::ranges::count_if(
      cells, [](const std::string& cell) { return parse_decimal(cell).has_value(); }));
}

/// The one that finds most numbers in a row. A comma may also be a decimal mark.
char separator_of(std::string_view row) {
  return std::ranges::max(std::string_view(" ;|,"), {},
                          [&](char separator) { return numbers_in(cells_of(row, separator)); });
}

/// Prose may name the columns too, but then its words do not line up with the `row`.
bool fits(const TrackHeader& header, const Cells& row) {
  std::size_t first = none;
  for (const Role& role : roles) {
    if (header.*role.column) first = std::min(first, (header.*role.column)->index);
  }
  const TrackColumn& when = header.frame ? *header.frame : *header.time;
  return (first == 0 || header.cells == row.size()) &&
         std::max({header.id->index, when.index, header.x->index, header.y->index}) < row.size();
}

/// Takes the units from a row such as Pathfinder's "s","","m","m", if `start` is at one.
void read_units_row(TableStart& start) {
  TrackHeader& header = *start.header;
  std::string_view rest = start.rows;
  const Cells cells = cells_of(take_line(rest), start.separator);
  const auto unit_of = [&](const TrackColumn& column, std::span<const Unit> among) {
    return column.index < cells.size() ? size_of(cells[column.index], among) : std::nullopt;
  };
  const bool is_dash =
      header.x->index < cells.size() && cells[header.x->index] == "-" && numbers_in(cells) == 0;
  if (!unit_of(*header.x, units::lengths) && !is_dash) return;
  for (const Role& role : roles) {
    if (TrackHeader::Column& column = header.*role.column)
      column->unit = unit_of(*column, role.units);
  }
  start.rows = rest;
  ++start.line;
}

void read_remark(std::string_view remark, Tracks& tracks) {
  constexpr std::size_t longest = 1000;
  const std::string text = fold(remark.substr(0, longest)) + ' ';
  const std::size_t key = std::min({text.find("framerate"), text.find("frame rate"),
                                    text.find("frame_rate"), text.starts_with("fps") ? 0 : none});
  if (const std::size_t first = text.find_first_of("0123456789", key); first != none) {
    std::string word = text.substr(first, text.find_first_not_of("0123456789.,e+-", first) - first);
    word.erase(word.find_last_of("0123456789") + 1);
    if (const auto fps = parse_decimal(word)) tracks.fps = fps->value;
  }
  for (const auto& [word, metres] : {std::pair{"x/m ", 1.0},
                                     {"(in m)", 1.0},
                                     {"in metres", 1.0},
                                     {"in meters", 1.0},
                                     {"x/cm ", 0.01},
                                     {"(in cm)", 0.01},
                                     {"in centimet", 0.01},
                                     {"x/mm ", 0.001},
                                     {"(in mm)", 0.001},
                                     {"in millimet", 0.001}}) {
    if (text.find(word) != none) tracks.scale = metres;
  }
}

[[noreturn]] void fail_no_header(std::string_view line, const Location& where) {
  for (const char separator : separators) {
    if (const TrackHeader header = header_of(cells_of(line, separator)); header.x && header.y) {
      fail_unknown_format(where, fmt::format("its header {} has no column {}", quote(line),
                                             header.id ? "frame or time" : "id"));
    }
  }
  fail_unknown_format(where, fmt::format("{} is neither a header with id, frame or time, x and y, "
                                         "nor a row of four numbers or more",
                                         quote(line)));
}

}  // namespace

bool read_comment(std::string_view line, Tracks& tracks) {
  line = trim(line);
  // What a spreadsheet leaves in the place of a number must not hide its row.
  constexpr std::array errors{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
  if (!line.starts_with('#') ||
      std::ranges::any_of(errors, [&](const char* error) { return line.starts_with(error); }))
    return false;
  read_remark(line.substr(1), tracks);
  return true;
}

TableStart find_rows(std::string_view text, Tracks& tracks) {
  constexpr std::size_t most_titles = 30, most_comments = 100;
  // Until a header turns up, each line that is no comment may be a title or the first row.
  std::vector<std::string_view> titles, comments;
  TableStart start;
  for (int number = 1; !text.empty() && titles.size() <= most_titles; ++number) {
    const std::string_view from_here = text;
    const std::string_view line = take_line(text);
    if (read_comment(line, tracks)) {
      if (titles.empty()) comments.push_back(trim(line).substr(1));
    } else if (auto found = as_header(line)) {
      for (const std::string_view title : titles) read_remark(title, tracks);
      start = {std::move(found->first), false, text, number + 1, found->second};
      // Tabs that line columns up may be mixed with spaces, or come several in a row.
      if (std::string_view rest = text; start.separator == '\t') {
        const std::string_view row = take_line(rest);
        if (cells_of(row, ' ').size() == cells_of(line, ' ').size() &&
            cells_of(row, '\t').size() != start.header->cells)
          start.separator = ' ';
      }
      read_units_row(start);
      return start;
    } else if (trim(line).find_first_not_of(separators) != none) {
      if (titles.empty()) start = {{}, false, from_here, number, separator_of(line)};
      titles.push_back(line);
    }
  }
  if (titles.empty()) fail_unknown_format({tracks.file}, "it has no rows");
  const Cells first_row = cells_of(titles.front(), start.separator);
  for (const std::string_view comment :
       std::span(comments).last(std::min(comments.size(), most_comments))) {
    // It may start with a label, as in "columns: frame id x y".
    for (const std::string_view words : {comment, comment.substr(comment.find(':') + 1)}) {
      if (auto found = as_header(words); found && fits(found->first, first_row))
        start.header = std::move(found->first);
    }
  }
  start.header_is_comment = start.header.has_value();
  if (!start.header && numbers_in(first_row) < 4)
    fail_no_header(titles.front(), {tracks.file, start.line});
  return start;
}

}  // namespace throng::cache
