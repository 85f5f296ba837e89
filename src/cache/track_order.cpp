#include "cache/track_order.hpp"

#include <algorithm>
#include <utility>

namespace throng::cache {
namespace {

using Row = Tracks::Row;

/// How people would move if `who` told them apart and `when` were the frame.
struct Reading {
  Reading(std::vector<Row>& rows, int Row::*who, int Row::*when) {
    std::ranges::sort(rows, {}, [&](const Row& row) { return std::pair(row.*who, row.*when); });
    std::vector<int> gaps;
    double distance = 0;
    for (std::size_t k = 1; k < rows.size(); ++k) {
      const Row &a = rows[k - 1], &b = rows[k];
      if (a.*who != b.*who) continue;
      gaps.push_back(b.*when - a.*when);
      distance += std::hypot(b.x - a.x, b.y - a.y);
    }
    if (gaps.empty()) return;
    step = distance / static_cast<double>(gaps.size());
    const auto middle = gaps.begin() + std::ssize(gaps) / 2;
    std::ranges::nth_element(gaps, middle);
    stride = *middle;
    skips_frames = stride > 1 && std::ranges::count(gaps, stride) > std::ssize(gaps) * 3 / 4;
  }

  std::optional<double> step;  ///< The mean distance from one row of a person to their next.
  int stride = 1;              ///< The usual frames between those.
  bool skips_frames = false;   ///< Whether only every nth frame is kept.
};

bool is_likelier(const Reading& turned, const Reading& plain) {
  constexpr double closest_people = 0.3;  // Metres.
  if (!turned.step) return false;
  if (!plain.step) return turned.skips_frames || *turned.step < closest_people;
  // Read the wrong way round, a track jumps from person to person. With few people, those jumps may
  // be as short as steps, but ids do not rise in even strides as sparse frames do.
  const double odds = turned.skips_frames == plain.skips_frames ? 1.5
                      : turned.skips_frames                     ? 0.5
                                                                : 4;
  return *turned.step * odds < *plain.step;
}

}  // namespace

std::optional<double> rate_if_frame_is_first(std::vector<Row>& rows) {
  const Reading plain(rows, &Row::id, &Row::frame);
  const Reading turned(rows, &Row::frame, &Row::id);
  if (!is_likelier(turned, plain)) return std::nullopt;
  // ETH and UCY have a row every 0.4 s. Short steps in every frame were filled in at video's rate.
  constexpr double rows_a_second = 2.5, video_fps = 25, filled_step = 0.15;
  return turned.stride <= 1 && turned.step < filled_step
             ? video_fps
             : rows_a_second * std::max(turned.stride, 1);
}

}  // namespace throng::cache
