#include "cache/tracks.hpp"

#include <fmt/format.h>

#include "base/decimal.hpp"
#include "base/decode.hpp"
#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/sqlite.hpp"
#include "base/text.hpp"
#include "cache/formats.hpp"
#include "cache/pathfinder_json.hpp"
#include "cache/track_table.hpp"

namespace throng::cache {
namespace {

using namespace std::string_view_literals;

void read_jupedsim(Tracks& tracks) {
  ReadLog::note(tracks.file);
  const Database database(tracks.file, Database::Access::read, tracks.file);
  tracks.scale = 1;
  for (auto row = database.prepare("SELECT value FROM metadata WHERE key = 'fps'"); row.next();) {
    if (const auto fps = parse_decimal(row.text(0))) tracks.fps = fps->value;
  }
  for (auto row = database.prepare("SELECT wkt FROM geometry"); row.next();) {
    tracks.world += (tracks.world.empty() ? "GEOMETRYCOLLECTION (" : ", ") + row.text(0);
    if (std::ssize(tracks.world) > limits::wkt_bytes)
      Location{tracks.file}.fail("its geometry has more than 64 MiB, which is the limit");
  }
  tracks.world += tracks.world.empty() ? "" : ")";
  for (auto row = database.prepare("SELECT id, frame, pos_x, pos_y FROM trajectory_data");
       row.next();)
    tracks.add({row.number(0), row.number(1), row.number(2), row.number(3)}, 0);
}

void refuse_binary(std::string_view start, const Location& where) {
  for (const std::string_view magic :
       {"\x1f\x8b"sv, "\3757zXZ"sv, "BZh9"sv, "PK\3\4"sv, "(\xb5/\xfd"sv}) {
    if (start.starts_with(magic))
      fail_unknown_format(where, "it is compressed, so unpack it or save it as text");
  }
  // Text in UTF-16 has zeros too, but never in the place of a whole character.
  const bool is_utf32 = start.starts_with("\xff\xfe\0\0"sv) || start.starts_with("\0\0\xfe\xff"sv);
  if (!is_utf32 && start.find("\0\0\0"sv) != std::string_view::npos)
    fail_unknown_format(where, start.starts_with("\x89HDF") ? "it is HDF5" : "it is not text");
}

}  // namespace

void Tracks::add(const Entry& entry, int line) {
  const auto fail = [&](const std::string& cause) {
    Location{file, line}.fail(line > 0 ? cause
                                       : fmt::format("in row {}, {}", rows.size() + 1, cause));
  };
  for (const auto& [name, value] : {std::pair{"id", entry.id}, {"frame", entry.frame}}) {
    if (!(value >= 0 && value <= 1e9 && value == std::floor(value)))
      fail(
          fmt::format("the {} is {}, but must be a whole number from 0 to a billion", name, value));
  }
  if (!(std::abs(entry.x) < limits::coordinate && std::abs(entry.y) < limits::coordinate))
    fail("x or y is no number, or is too large");
  if (!std::isfinite(entry.time)) fail("the time is no number, or is too large");
  if (std::ssize(rows) == limits::recorded_rows)
    fail(fmt::format("there are more than {} rows, which is the limit",
                     grouped(limits::recorded_rows)));
  rows.push_back({static_cast<int>(entry.id), static_cast<int>(entry.frame), entry.x, entry.y,
                  entry.time, static_cast<float>(std::min(entry.speed, limits::coordinate)), line});
}

Tracks read_tracks(const std::filesystem::path& file) {
  Tracks tracks{file.string()};
  const std::string start = first_bytes(file, 256);
  if (start.starts_with("SQLite format 3") ||
      (!start.empty() && cache::ending_of(file) == ".sqlite")) {
    read_jupedsim(tracks);
    return tracks;
  }
  refuse_binary(start, {tracks.file});
  std::string text = decode(read_bytes(file, 2 * limits::people_bytes, {tracks.file}), tracks.file,
                            tracks.warnings);
  if (trim(text).starts_with('{')) {
    read_pathfinder_json(text, tracks);
  } else {
    read_table(std::move(text), tracks);
  }
  return tracks;
}

void fail_unknown_format(const Location& where, const std::string& cause) {
  where.fail(cause +
             ". Frames are read from a .throng cache; Jülich, ETH and UCY text; CSV with the "
             "columns id, frame or time, x and y; JuPedSim's SQLite; Vadere's .traj; and "
             "Pathfinder's CSV or JSON");
}

}  // namespace throng::cache
