#pragma once

// What a table of trajectories says above its rows.

#include <optional>
#include <string>
#include <string_view>

#include "base/csv.hpp"
#include "cache/tracks.hpp"

namespace throng::cache {

struct TrackColumn {
  std::size_t index = 0;
  std::string heading;              ///< As the file spells it.
  std::optional<double> unit = {};  ///< Metres or seconds, if the file names one.
};

struct TrackHeader {
  using Column = std::optional<TrackColumn>;

  /// Whether it has an id, a frame or a time, x and y.
  [[nodiscard]] bool is_complete() const { return id && (frame || time) && x && y; }

  Column id, frame, time, x, y, z, vx, vy, vz, heading;
  Column end_time, end_x, end_y;  ///< Of one of Vadere's footsteps.
  std::size_t cells = 0;          ///< Known or not.
  bool is_vaderes = false, is_throngs = false;
};

/// Where the rows of a table start, and how they are laid out.
struct TableStart {
  std::optional<TrackHeader> header;  ///< Complete, if there is one.
  bool header_is_comment = false;     ///< If so, it need not name every column.
  std::string_view rows;
  int line = 1;          ///< Of `rows`.
  char separator = ' ';  ///< A space stands for any run of spaces and tabs.
};

/// Reads past titles, comments, the header and a row of units. Throws `InputError` for text that is
/// no table of trajectories.
TableStart find_rows(std::string_view text, Tracks& tracks);

/// If `line` is a comment, takes the frame rate and the unit that it may give, and returns true.
bool read_comment(std::string_view line, Tracks& tracks);

}  // namespace throng::cache
