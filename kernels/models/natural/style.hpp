#pragma once

// The model `natural`: HiDAC's rules, for people who also heed how fast and how many those ahead
// are. docs/natural.md says how the constants were fitted; hidac::Style says what the first mean.

#include "kernels/models/hidac/rules.hpp"

namespace throng::kernels::natural {

struct Style {
  static constexpr const char* name = "steer_natural";
  static constexpr int key = model_key("natural");
  static constexpr bool anticipates = true;

  static constexpr float side_margin = 0.27F, dense_preference = 0.6F;
  static constexpr float dodging = 3.2F, oncoming_gap = 1.45F;
  static constexpr float wall_sight = 0.24F, wall_weight = 1.5F;
  static constexpr float turn_time = 0.21F, acceleration = 3.4F;
  static constexpr float path_width = 0.71F, disc = 1.6F;

  /// From 1 at a wall to 0 with a third of a metre of `room` beside the body.
  template <class Real>
  THRONG_HD static Real confinement(Real room) {
    return clamp(1.0F - room * 3.0F, 0.0F, 1.0F);
  }

  /// Someone ahead who is walking on will soon have left more room. People do not count on that
  /// where they could not step aside. Metres.
  template <class Real, class Mask>
  THRONG_HD static Real opening_gap(Real gap, Real slowness, Real room, Mask same_way) {
    const Real trusted = 0.3F * (1.0F - confinement(room));
    return gap + select(same_way, trusted * (1.0F - slowness), Real{0.0F});
  }

  /// The share of the shuffling speed that is left.
  template <class Real>
  THRONG_HD static Real shuffle(Real room) {
    return 1.0F - 0.6F * confinement(room);
  }

  /// People step round the slow more readily than round those who keep pace.
  template <class Real>
  THRONG_HD static Real urge_to_pass(Real slowness) {
    return 1.0F + 0.8F * slowness;
  }

  /// What someone in the rectangle adds to the hindrance.
  template <class Real, class Mask>
  THRONG_HD static Real hindrance(Real distance, Mask same_way) {
    return select(same_way, max(1.0F - distance * (1 / 1.4F), 0.0F), Real{0.0F});
  }

  /// The share of their own speed that people keep, well before anyone is in their way.
  template <class Real>
  THRONG_HD static Real ease(Real hindrance, Real density) {
    return 1.0F / (1.0F + 0.26F * hindrance + 0.03F * square(density));
  }

  /// The time gap grows by this factor with hindrance, and beside a wall.
  template <class Real>
  THRONG_HD static Real caution(Real hindrance, Real room) {
    return 1.0F + 0.24F * hindrance + 0.25F * confinement(room);
  }
};

}  // namespace throng::kernels::natural
