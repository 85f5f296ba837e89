#pragma once

#include "kernels/state/model.hpp"
#include "kernels/state/step.hpp"

namespace throng::kernels {

/// Within a stage, models take their turns in this order, and else in that of the list.
enum class Turn { first, usual, late, last };

/// A model's descriptor derives from this, and hides what it does in its own way. It adds its
/// `key`, its `info()`, and `steer`, which sets the heading, speed and move of its own people.
struct Hooks {
  static constexpr Turn turn = Turn::usual;
  /// The kernel of a model that has no launch but one over agents in `steer`. Of other people it
  /// may read only the id, radius, position and `Work` up to `decide`, and it may not read the
  /// columns that `gait` writes, but for `stalled`. A GPU can then fuse it; see fused.hpp.
  using Steering = void;

  /// After the pushes of neighbours.
  template <class Launcher>
  static void separate(Launcher& /*launcher*/, const Step& /*step*/) {}
  /// In a scene with movers, after they have shoved people, and before the moves are made.
  template <class Launcher>
  static void after_shoves(Launcher& /*launcher*/, const Step& /*step*/) {}
  template <class Launcher>
  static void after_walls(Launcher& /*launcher*/, const Step& /*step*/) {}

  /// See `Person::influence`.
  THRONG_HD static float influence(float /*density*/) { return 0; }
};

}  // namespace throng::kernels
