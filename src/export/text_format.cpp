// The text format of the Jülich pedestrian archive, as PedPy's `load_trajectory` reads it.

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <vector>

#include "export/formats.hpp"

namespace throng::exports {
namespace {

constexpr int decimals = 4;
constexpr std::int64_t ticks_per_metre = 10'000;
constexpr std::size_t longest_integer = 20;
constexpr std::size_t longest_row = 128;

char* put_integer(char* out, std::int64_t value) {
  return std::to_chars(out, out + longest_integer, value).ptr;
}

/// Goes through integers, which print several times faster than doubles do.
char* put_metres(char* out, double metres) {
  const std::int64_t ticks = std::llrint(metres * ticks_per_metre);
  if (ticks < 0) *out++ = '-';
  out = put_integer(out, std::abs(ticks / ticks_per_metre));
  *out++ = '.';
  std::int64_t fraction = std::abs(ticks % ticks_per_metre);
  for (int digit = decimals - 1; digit >= 0; --digit, fraction /= 10) {
    out[digit] = static_cast<char>('0' + fraction % 10);
  }
  return out + decimals;
}

char* put_row(char* out, std::int64_t frame, const Person& person, const Terrain& terrain) {
  out = put_integer(out, person.id);
  *out++ = ' ';
  out = put_integer(out, frame);
  *out++ = ' ';
  out = put_metres(out, person.x);
  *out++ = ' ';
  out = put_metres(out, person.y);
  if (terrain.heights.empty()) return std::copy_n(" 0\n", 3, out);
  *out++ = ' ';
  out = put_metres(out, terrain.height_at({person.x, person.y}));
  *out++ = '\n';
  return out;
}

class TextWriter final : public cache::FrameWriter {
 public:
  TextWriter(OutputFile& file, const SceneInfo& scene, const cache::WriteOptions& options)
      : file_(file), terrain_(scene.set.scenery.terrain), buffer_(std::size_t{1} << 18) {
    // PedPy finds the unit by searching the header for substrings, so it holds no free text.
    file_.write(fmt::format("# framerate: {}\n# id frame x/m y/m z/m\n", options.fps));
  }

  void write(std::int64_t number, const Frame& frame) override {
    char* const begin = buffer_.data();
    const char* const full = begin + buffer_.size() - longest_row;
    char* end = begin;
    for (const Person& person : frame.people) {
      end = put_row(end, number, person, terrain_);
      if (end > full) {
        file_.write({begin, end});
        end = begin;
      }
    }
    file_.write({begin, end});
  }

 private:
  OutputFile& file_;
  const Terrain& terrain_;
  std::vector<char> buffer_;
};

/// The length of a row for the middle person, halfway through the run, in the middle of the world.
double bytes_per_row(const SceneInfo& scene, const cache::WriteOptions& options) {
  const Person typical{.id = static_cast<std::int32_t>(scene.people / 2),
                       .x = (scene.min_x + scene.max_x) / 2,
                       .y = (scene.min_y + scene.max_y) / 2};
  char row[longest_row];
  return static_cast<double>(put_row(row, std::llrint(scene.duration * options.fps / 2), typical,
                                     scene.set.scenery.terrain) -
                             row);
}

}  // namespace

const cache::Format text_format{".txt", "trajectories for PedPy", bytes_per_row,
                                cache::open_as<TextWriter>};

}  // namespace throng::exports
