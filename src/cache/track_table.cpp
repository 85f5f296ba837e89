#include "cache/track_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <unordered_map>

#include "base/decimal.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"
#include "cache/track_header.hpp"
#include "cache/track_order.hpp"

namespace throng::cache {
namespace {

using Clock = Tracks::Clock;
using Column = TrackHeader::Column;

/// The rows of a table, without its comments, and the numbers in them.
class Rows {
 public:
  Rows(const TableStart& start, Tracks& tracks)
      : tracks_(tracks), csv_(start.rows, start.separator, {tracks.file, start.line}) {}

  bool next() {
    std::string_view rest = csv_.rest();
    int skipped = 0;
    for (std::string_view after = rest; !rest.empty(); rest = after, ++skipped) {
      const std::string_view line = take_line(after);
      if (!read_comment(line, tracks_) && line.find_first_not_of(",;|\t ") != line.npos) break;
    }
    if (skipped > 0)
      csv_ = {rest, csv_.separator(), {tracks_.file, csv_.remainder().where().line + skipped}};
    return csv_.next();
  }

  [[nodiscard]] const Location& where() const { return csv_.where(); }
  [[nodiscard]] std::size_t size() const { return csv_.cells().size(); }
  [[nodiscard]] std::string_view text(const TrackColumn& column) const {
    return column.index < size() ? csv_.cells()[column.index] : "";
  }

  double number(const TrackColumn& column) {
    const std::optional<Decimal> read = parse_decimal(text(column));
    if (!read) {
      where().fail(fmt::format("{}, in column {}, should be a number, and is {}",
                               excerpt(column.heading), column.index + 1,
                               text(column).empty() ? "missing" : quote(text(column))));
    }
    style_.learn(*read);
    if (read->doubtful_mark != 0 && !doubts_.contains(read->doubtful_mark))
      doubts_.emplace(read->doubtful_mark, std::pair(*read, where()));
    return read->value;
  }

  /// For a column that the rows can do without: 0 for what is no number.
  [[nodiscard]] double number_or_zero(const Column& column) const {
    return column ? parse_decimal(text(*column)).value_or(Decimal{}).value : 0;
  }

  /// "1,234" was read with a decimal mark. Throws if the other numbers say otherwise.
  void check_decimal_marks() const {
    for (const auto& [mark, doubt] : doubts_) {
      const auto& [read, place] = doubt;
      if (style_.unknown() || style_.settle(read) == read.value) continue;
      place.fail(
          fmt::format("a number here could mean {} or {}: use one decimal mark throughout, "
                      "and no thousands separators",
                      read.value, read.whole_value()));
    }
  }

 private:
  Tracks& tracks_;
  CsvRows csv_;
  NumberStyle style_;
  std::map<char, std::pair<Decimal, Location>> doubts_;  ///< The first of each mark.
};

void read_without_header(Rows& rows, Tracks& tracks) {
  const TrackColumn id{0, "the id or the frame"}, frame{1, id.heading}, x{2, "x"}, y{3, "y"};
  const Column fifth = TrackColumn{4, ""};
  // The obsmat.txt of ETH and UCY has frame, id, x, z, y, vx, vz and vy, and its z is always 0.
  constexpr std::size_t obsmat_cells = 8;
  bool is_obsmat = true;
  std::vector<double> fifths;
  while (rows.next()) {
    tracks.add({rows.number(id), rows.number(frame), rows.number(x), rows.number(y)},
               rows.where().line);
    is_obsmat = is_obsmat && rows.size() == obsmat_cells && tracks.rows.back().y == 0;
    if (is_obsmat) fifths.push_back(rows.number(*fifth));
  }
  if (tracks.fps) return;  // A comment that gives the rate is Jülich's.
  std::vector<Tracks::Row> eth = tracks.rows;
  for (std::size_t k = 0; is_obsmat && k < eth.size(); ++k) eth[k].y = fifths[k];
  const std::optional<double> fps = rate_if_frame_is_first(eth);
  if (!fps) return;
  tracks.rows.clear();
  for (const Tracks::Row& row : eth)
    tracks.add({1.0 * row.frame, 1.0 * row.id, row.x, row.y}, row.line);
  tracks.usual_fps = *fps;
  tracks.warn(
      fmt::format("it has no header, and its numbers suggest the columns of ETH and UCY: "
                  "frame, id, x, {}. A first line such as \"# id frame x y\" sets them",
                  is_obsmat ? "z, y" : "y"));
}

/// Throng's own CSV does not say whether it was written with `--up y`, but its numbers do.
class UpAxis {
 public:
  void observe(const Rows& rows, const TrackHeader& header) {
    const double heading = rows.number_or_zero(header.heading) * std::numbers::pi / 180;
    const double along_x = rows.number_or_zero(header.vx) * std::sin(heading);
    drift_if_z_ += std::abs(rows.number_or_zero(header.vy) * std::cos(heading) - along_x);
    drift_if_y_ += std::abs(-rows.number_or_zero(header.vz) * std::cos(heading) - along_x);
    z_.push_back(rows.number_or_zero(header.z));
  }

  void make_z_up(std::vector<Tracks::Row>& rows) const {
    // Level ground is at height 0. On other ground, people walk the way that they face.
    if (std::ranges::count(z_, 0.0) == std::ssize(z_)) return;
    if (std::ranges::count(rows, 0.0, &Tracks::Row::y) < std::ssize(rows) &&
        drift_if_z_ <= drift_if_y_)
      return;
    for (std::size_t k = 0; k < rows.size(); ++k) rows[k].y = -z_[k];
  }

 private:
  std::vector<double> z_;
  double drift_if_z_ = 0, drift_if_y_ = 0;  ///< Sideways speed, summed over the rows.
};

class HeadedTable {
 public:
  HeadedTable(const TableStart& start, Tracks& tracks)
      : header_(*start.header), names_every_column_(!start.header_is_comment), tracks_(tracks) {
    if (header_.time) {
      const bool has_ends = header_.end_time && header_.end_x && header_.end_y;
      tracks.clock = header_.frame ? Clock::frames_and_times
                     : has_ends    ? Clock::footsteps
                                   : Clock::times;
    }
    if (header_.is_vaderes) {
      tracks.scale = 1;
      tracks.usual_fps = 2.5;  // Its usual time step is 0.4 s.
    }
  }

  void read(Rows& rows) {
    UpAxis up;
    while (rows.next()) {
      // Files that were joined end to end repeat their header.
      if (rows.text(*header_.x) == header_.x->heading) continue;
      add(rows);
      if (header_.is_throngs) up.observe(rows, header_);
    }
    if (header_.is_throngs && tracks_.clock != Clock::footsteps) up.make_z_up(tracks_.rows);
    if (const auto unit = header_.x->unit ? header_.x->unit : header_.y->unit) tracks_.scale = unit;
    if (!names_.empty())
      tracks_.warn("its ids are names, so people are numbered from 0 as they appear");
  }

 private:
  void add(Rows& rows) {
    if (names_every_column_ && rows.size() > header_.cells) {
      rows.where().fail(
          fmt::format("the row has {} cells, and the header {}: name every column, and quote any "
                      "cell that holds "
                      "the separator",
                      rows.size(), header_.cells));
    }
    Tracks::Entry entry{id_in(rows), header_.frame ? rows.number(*header_.frame) : 0,
                        rows.number(*header_.x), rows.number(*header_.y)};
    if (header_.x->unit && header_.y->unit) entry.y *= *header_.y->unit / *header_.x->unit;
    if (header_.vx && header_.vy)
      entry.speed = std::hypot(rows.number_or_zero(header_.vx), rows.number_or_zero(header_.vy));
    if (tracks_.clock == Clock::frames_and_times && !parse_decimal(rows.text(*header_.time)))
      tracks_.clock = Clock::frames;  // Such as a time of day: the frames will do.
    if (tracks_.clock != Clock::frames) entry.time = seconds(rows, *header_.time);
    tracks_.add(entry, rows.where().line);
    if (tracks_.clock == Clock::footsteps) add_end_of_step(rows, entry);
  }

  void add_end_of_step(Rows& rows, Tracks::Entry entry) {
    // A step that starts before the last has ended cuts that one short.
    const auto [last, is_first] = last_ends_.try_emplace(tracks_.rows.back().id);
    if (!is_first) {
      const Tracks::Row& start = tracks_.rows[last->second - 1];
      Tracks::Row& end = tracks_.rows[last->second];
      if (start.time <= entry.time && entry.time < end.time) end = tracks_.rows.back();
    }
    entry.time = seconds(rows, *header_.end_time);
    entry.x = rows.number(*header_.end_x);
    entry.y = rows.number(*header_.end_y);
    last->second = tracks_.rows.size();
    tracks_.add(entry, rows.where().line);
  }

  static double seconds(Rows& rows, const TrackColumn& column) {
    return rows.number(column) * column.unit.value_or(1);
  }

  /// The first row shows whether ids are numbers or names.
  double id_in(Rows& rows) {
    const std::string_view cell = rows.text(*header_.id);
    const bool is_name = tracks_.rows.empty() ? !parse_decimal(cell) : !names_.empty();
    if (!is_name || cell.empty()) return rows.number(*header_.id);
    return static_cast<double>(names_.try_emplace(std::string(cell), names_.size()).first->second);
  }

  const TrackHeader& header_;
  bool names_every_column_;
  Tracks& tracks_;
  std::unordered_map<std::string, std::size_t> names_;
  std::unordered_map<int, std::size_t> last_ends_;  ///< By id: an index of the tracks' rows.
};

}  // namespace

void read_table(std::string text, Tracks& tracks) {
  const TableStart start = find_rows(text, tracks);
  if (start.separator == ' ') std::ranges::replace(text, '\t', ' ');
  Rows rows(start, tracks);
  if (start.header) {
    HeadedTable(start, tracks).read(rows);
  } else {
    read_without_header(rows, tracks);
  }
  rows.check_decimal_marks();
}

}  // namespace throng::cache
