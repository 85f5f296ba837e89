#include "cache/track_units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "base/wording.hpp"
#include "scene/range.hpp"

namespace throng::cache {
namespace {

using Clock = Tracks::Clock;
using Row = Tracks::Row;

/// `measure(a, b)` for each two rows of one person that follow each other.
template <class Measure>
std::vector<double> between_rows(const std::vector<Row>& rows, Measure measure) {
  std::vector<double> values;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    if (rows[k - 1].id == rows[k].id) values.push_back(measure(rows[k - 1], rows[k]));
  }
  return values;
}

/// 0 if there are no values.
double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + static_cast<long>(share * static_cast<double>(values.size()));
  std::ranges::nth_element(values, place);
  return *place;
}

double distance_a_frame(const Row& a, const Row& b) {
  return std::hypot(b.x - a.x, b.y - a.y) / (b.frame - a.frame);
}

/// The number with fewest digits that is within a `share` of `value`, which is positive.
double rounded(double value, double share) {
  for (double scale = 1; scale < 1e9; scale *= 10) {
    if (const double near = std::round(value * scale) / scale;
        std::abs(near - value) <= share * value)
      return near;
  }
  return value;
}

template <class When>
void put_in_order(Tracks& tracks, When Row::*when, const char* phrase) {
  const auto key = [&](const Row& row) { return std::pair(row.id, row.*when); };
  std::ranges::stable_sort(tracks.rows, {}, key);
  if (tracks.clock == Clock::footsteps) {
    tracks.rows.erase(std::ranges::unique(tracks.rows, {}, key).begin(), tracks.rows.end());
  } else if (const auto twice = std::ranges::adjacent_find(tracks.rows, {}, key);
             twice != tracks.rows.end()) {
    Location{tracks.file, twice[1].line}.fail(
        fmt::format("person {} is {} {} twice", twice->id, phrase, (*twice).*when));
  }
}

void set_rate(Tracks& tracks, double fps) {
  if (constexpr scene::Range range{0.001, 1000, ""}; !range.holds(fps))
    Location{tracks.file}.fail(range.complaint("its frame rate", fps));
  tracks.fps = fps;
}

/// For rows that have both a frame and a time.
std::optional<double> rate_from_times(const std::vector<Row>& rows) {
  auto [first, last] = std::ranges::minmax(rows, {}, &Row::frame);
  if (first.frame == last.frame) first = {};
  const double fps = (last.frame - first.frame) / (last.time - first.time);
  return fps > 0 && std::isfinite(fps) ? std::optional(rounded(fps, 2e-4)) : std::nullopt;
}

std::optional<double> rate_from_speeds(const std::vector<Row>& rows) {
  std::vector<double> rates = between_rows(rows, [](const Row& a, const Row& b) {
    return (a.speed + b.speed) / 2 / distance_a_frame(a, b);
  });
  std::erase_if(rates, [](double fps) { return !(fps > 0 && fps < 1000); });
  // Slower rates are likelier to come from velocities that are given a frame, and not a second.
  constexpr double least = 2;
  const double fps = quantile(std::move(rates), 0.5);
  return fps > least ? std::optional(rounded(fps, 0.03)) : std::nullopt;
}

void settle_rate(Tracks& tracks, std::optional<double> fps) {
  put_in_order(tracks, &Row::frame, "in frame");
  if (!fps && tracks.clock == Clock::frames_and_times) fps = rate_from_times(tracks.rows);
  if (!fps) {
    const std::optional<double> suggested = rate_from_speeds(tracks.rows);
    fps = suggested.value_or(tracks.usual_fps);
    tracks.warn(fmt::format("it gives no frame rate, so {} is assumed{}: --source-fps sets it",
                            *fps, suggested ? ", as its velocities suggest" : ""));
  }
  set_rate(tracks, *fps);
}

/// A time this near to a frame's is taken to be that frame's, rounded when it was printed. Frames.
constexpr double misprint = 0.2;

/// The rate on whose frames nearly all the times fall, or 0.
double own_rate(const std::vector<Row>& rows) {
  std::vector<double> gaps =
      between_rows(rows, [](const Row& a, const Row& b) { return b.time - a.time; });
  const double usual = quantile(gaps, 0.5);
  std::erase_if(gaps, [&](double gap) { return std::abs(gap - usual) > 0.45 * usual; });
  double seconds = 0;
  for (const double gap : gaps) seconds += gap;
  const double rough = static_cast<double>(gaps.size()) / seconds;
  if (!(rough >= 0.001 && rough <= 1000)) return 0;
  for (const double share : {1e-2, 5e-4, 1e-6}) {
    const double fps = rounded(rough, share);
    const auto misses = std::ranges::count_if(rows, [&](const Row& row) {
      return std::abs(std::remainder(row.time * fps, 1)) > misprint;
    });
    if (misses <= std::ssize(rows) / 10) return fps;
  }
  return 0;
}

/// Adds to `frames` those of one person's `walk`, whose times are in frames.
void sample(std::span<const Row> walk, std::vector<Row>& frames) {
  // Someone who comes and goes between two frames is still seen in one.
  const auto first = static_cast<int>(std::ceil(walk.front().time));
  const int last = std::max(static_cast<int>(walk.back().time), first);
  std::size_t next = 0;
  for (int frame = first; frame <= last; ++frame) {
    while (next + 1 < walk.size() && walk[next].time < frame) ++next;
    const Row &a = walk[std::max<std::size_t>(next, 1) - 1], &b = walk[next];
    const double share = b.time > a.time ? std::min((frame - a.time) / (b.time - a.time), 1.0) : 1;
    frames.push_back(
        {b.id, frame, std::lerp(a.x, b.x, share), std::lerp(a.y, b.y, share), 0, 0, b.line});
  }
}

/// Makes frames of rows that have only times.
void resample(Tracks& tracks, std::optional<double> fps) {
  put_in_order(tracks, &Row::time, "at time");
  std::vector<Row>& rows = tracks.rows;
  const auto [earliest, latest] = std::ranges::minmax(rows, {}, &Row::time);
  if (latest.time - earliest.time > limits::max_duration) {
    Location{tracks.file, latest.line}.fail(
        fmt::format("this is {:.4g} s after the first row, and the limit is {} s",
                    latest.time - earliest.time, limits::max_duration));
  }
  if (earliest.time < 0 || latest.time > limits::max_duration) {
    tracks.warn(fmt::format("its times are counted afresh from the first, {} s", earliest.time));
    for (Row& row : rows) row.time -= earliest.time;
  }
  const bool has_footsteps = tracks.clock == Clock::footsteps;
  const double own = has_footsteps ? 0 : own_rate(rows);
  constexpr double video_fps = 25;
  set_rate(tracks, fps.value_or(own > 0 ? own : video_fps));
  const double slack = tracks.fps == own ? misprint : 1e-6;
  for (Row& row : rows) {
    row.time *= *tracks.fps;
    if (std::abs(std::remainder(row.time, 1)) <= slack) row.time = std::round(row.time);
  }
  // After a longer gap, a person was out of sight. Frames.
  const double usual =
      quantile(between_rows(rows, [](const Row& a, const Row& b) { return b.time - a.time; }), 0.5);
  const double longest_gap = has_footsteps ? INFINITY : std::max(*tracks.fps, 2.5 * usual);
  std::vector<Row> frames;
  for (auto start = rows.begin(); start != rows.end();) {
    auto end = std::adjacent_find(start, rows.end(), [&](const Row& a, const Row& b) {
      return a.id != b.id || b.time - a.time > std::max(longest_gap, 2.0);
    });
    end += end == rows.end() ? 0 : 1;
    if (static_cast<double>(frames.size()) + end[-1].time - start->time > limits::recorded_rows) {
      Location{tracks.file}.fail(fmt::format(
          "at {} frames a second it has more than {} rows, which is the limit: lower --source-fps",
          *tracks.fps, grouped(limits::recorded_rows)));
    }
    sample({start, end}, frames);
    start = end;
  }
  rows = std::move(frames);
}

void settle_scale(Tracks& tracks, std::optional<double> scale) {
  if (!scale) {
    const double brisk = quantile(between_rows(tracks.rows, distance_a_frame), 0.9) * *tracks.fps;
    const auto [metres, name] = brisk <= limits::max_speed ? std::pair(1.0, "metres")
                                : brisk <= 100 * limits::max_speed
                                    ? std::pair(0.01, "centimetres")
                                    : std::pair(0.001, "millimetres");
    scale = metres;
    tracks.warn(
        fmt::format("it gives no unit, and its speeds suggest {}: --source-scale sets it", name));
  }
  if (!scene::ranges::scale.holds(*scale))
    Location{tracks.file}.fail(scene::ranges::scale.complaint("the scale", *scale));
  for (Row& row : tracks.rows) {
    row.x *= *scale;
    row.y *= *scale;
  }
}

}  // namespace

void settle_units(Tracks& tracks, const CacheOptions& options) {
  if (tracks.rows.empty()) fail_unknown_format({tracks.file}, "it has no rows");
  const std::optional<double> fps = options.fps ? options.fps : tracks.fps;
  if (tracks.clock == Clock::times || tracks.clock == Clock::footsteps) {
    resample(tracks, fps);
  } else {
    settle_rate(tracks, fps);
  }
  settle_scale(tracks, options.scale ? options.scale : tracks.scale);
}

}  // namespace throng::cache
