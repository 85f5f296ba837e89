#include "take/tracks.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/sqlite.hpp"
#include "scene/decode.hpp"
#include "scene/files.hpp"
#include "scene/limits.hpp"
#include "scene/text.hpp"

namespace throng::take {
namespace {

namespace limits = scene::limits;
using scene::Location;

std::string_view next_word(std::string_view& text) {
  text = scene::trim(text);
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text.remove_prefix(word.size());
  return word;
}

void read_comment(std::string_view line, Tracks& tracks) {
  constexpr std::size_t longest = 1000;
  const std::string text = scene::fold(line.substr(0, longest)) + ' ';
  if (const std::size_t key = text.find("framerate"); key != std::string::npos) {
    const std::size_t first = std::min(text.find_first_of("0123456789", key), text.size());
    tracks.fps = scene::to_number(
        text.substr(first, text.find_first_not_of("0123456789.e+-", first) - first));
  }
  for (const auto& [word, metres] : {std::pair{"x/m ", 1.0},
                                     {"(in m)", 1.0},
                                     {"in metres", 1.0},
                                     {"in meters", 1.0},
                                     {"x/cm ", 0.01},
                                     {"(in cm)", 0.01},
                                     {"in centimet", 0.01},
                                     {"x/mm ", 0.001}}) {
    if (text.find(word) != std::string::npos) tracks.scale = metres;
  }
}

}  // namespace

void Tracks::add(const std::array<double, 4>& numbers, int line) {
  const auto [id, frame, x, y] = numbers;
  const auto fail = [&](const std::string& cause) {
    Location{file, line}.fail(line > 0 ? cause
                                       : fmt::format("in row {}, {}", rows.size() + 1, cause));
  };
  const auto is_count = [](double value) {
    return value >= 0 && value <= 1e9 && value == std::floor(value);
  };
  if (!is_count(id) || !is_count(frame)) {
    fail(fmt::format(
        "the id is {} and the frame {}, but both must be whole numbers from 0 to a billion", id,
        frame));
  }
  if (!(std::abs(x) < limits::coordinate && std::abs(y) < limits::coordinate))
    fail("x or y is no number, or is too large");
  if (std::ssize(rows) == limits::recorded_rows)
    fail(fmt::format("there are more than {} rows, which is the limit",
                     scene::grouped(limits::recorded_rows)));
  rows.push_back({static_cast<int>(id), static_cast<int>(frame), x, y, line});
}

Tracks read_julich_text(const std::filesystem::path& file) {
  Tracks tracks{file.string()};
  const std::string text =
      scene::decode(scene::read_bytes(file, 2 * limits::people_bytes, {tracks.file}), tracks.file,
                    tracks.warnings);
  std::string_view rest = text;
  for (int number = 1; !rest.empty(); ++number) {
    std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    line = scene::trim(line);
    if (line.starts_with('#')) {
      read_comment(line, tracks);
    } else if (!line.empty()) {
      std::array<double, 4> numbers{};
      std::string_view words = line;
      for (double& value : numbers) {
        const auto found = scene::to_number(next_word(words));
        if (!found) {
          Location{tracks.file, number}.fail(
              fmt::format("{} should be four numbers with spaces between them: id, frame, x and y",
                          scene::quote(line)));
        }
        value = *found;
      }
      tracks.add(numbers, number);
    }
  }
  return tracks;
}

Tracks read_jupedsim(const std::filesystem::path& file) {
  Tracks tracks{file.string()};
  if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
    Location{tracks.file}.fail("there is no such file");
  const io::Database database(file, io::Database::Access::read, tracks.file);
  tracks.scale = 1;
  for (auto row = database.prepare("SELECT value FROM metadata WHERE key = 'fps'"); row.next();)
    tracks.fps = scene::to_number(row.text(0));
  for (auto row = database.prepare("SELECT wkt FROM geometry"); row.next();) {
    tracks.world += (tracks.world.empty() ? "GEOMETRYCOLLECTION (" : ", ") + row.text(0);
    if (std::ssize(tracks.world) > limits::wkt_bytes)
      Location{tracks.file}.fail("its geometry has more than 64 MiB, which is the limit");
  }
  tracks.world += tracks.world.empty() ? "" : ")";
  for (auto row = database.prepare("SELECT id, frame, pos_x, pos_y FROM trajectory_data");
       row.next();)
    tracks.add({row.number(0), row.number(1), row.number(2), row.number(3)}, 0);
  return tracks;
}

}  // namespace throng::take
