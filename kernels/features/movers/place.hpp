#pragma once

#include "kernels/state/step.hpp"

namespace throng::kernels {

/// People notice a mover this many seconds before they would meet it, and from no further than it
/// moves in that time plus `mover_sight` metres.
inline constexpr float mover_warning = 2.5F, mover_sight = 4;

/// Where a mover is after `steps` steps. It rests before its first keyframe and after its last.
THRONG_HD Pose pose_at(const Mover& mover, const Keyframe* all_keys, int steps) {
  const Keyframe* const keys = all_keys + mover.first_key;
  double now = steps;
  if (mover.period > 0 && now > keys[0].step) {
    const auto rounds = static_cast<std::int64_t>((now - keys[0].step) / mover.period);
    now -= static_cast<double>(rounds) * mover.period;
  }
  int low = 0;
  for (int high = mover.keys; high - low > 1;) {
    const int middle = (low + high) / 2;
    (keys[middle].step <= now ? low : high) = middle;
  }
  const Keyframe& from = keys[low];
  Pose pose{from.place, from.facing, {0, 0}, 0, 0};
  if (now >= from.step && low + 1 < mover.keys) {
    const Keyframe& to = keys[low + 1];
    const auto share = static_cast<float>((now - from.step) / (to.step - from.step));
    pose = {from.place + (to.place - from.place) * share,
            unit_or(from.facing + (to.facing - from.facing) * share, from.facing), from.velocity,
            from.spin, 0};
  }
  pose.reach = mover.extent + mover_sight + mover_warning * length(pose.velocity);
  return pose;
}

struct PlaceMover {
  static constexpr const char* name = "place_mover";

  THRONG_HD void operator()(const Step& step, int index) const {
    const Movers& all = step.movers;
    all.poses[index] = pose_at(all.movers[index], all.keys, step.counters->step + 1);
  }
};

struct FileMovers {
  static constexpr const char* name = "file_movers";

  THRONG_HD void operator()(const Step& step, int item) const {
    const Movers& all = step.movers;
    const int band = item / all.words;
    const int first = item % all.words * movers_per_word;
    const bool is_column = band < all.columns;
    const float middle = (to_real(is_column ? band : band - all.columns) + 0.5F) * band_width;
    int bits = 0;
    for (int bit = 0; bit < movers_per_word && first + bit < all.count; ++bit) {
      const Pose& pose = all.poses[first + bit];
      const Float2 place = pose.place - step.grid.shape.corner;
      if (abs((is_column ? place.x : place.y) - middle) < pose.reach + 0.51F * band_width) {
        bits |= 1 << bit;
      }
    }
    all.bands[item] = bits;
  }
};

}  // namespace throng::kernels
