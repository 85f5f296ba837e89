#pragma once

#include <cstddef>

#include "kernels/maths/packed.hpp"

namespace throng::kernels {

/// `Agents::leg` is an index into the legs while a person walks, `~index` once they have settled at
/// the end of that leg, and `gone` between their exit and the next binning.
inline constexpr int gone = -0x7FFFFFFF;

/// The lasting state of the crowd: a column for each quantity, a row for each slot.
struct Agents {
  static constexpr int columns = 23;

  int* id;
  int* leg;
  int* profile;
  float* radius;
  float* top_speed;
  Vec2Column position;
  Vec2Column heading;  ///< Unit vector along which the person walks; zero until first decided.
  float* speed;        ///< Along `heading`, before pushes.
  float* density;      ///< People a square metre, as seen ahead.
  float* stop_timer;   ///< Seconds of a stop still to go; negative while trying again.
  float* waited;       ///< Seconds behind the person ahead, or in a queue.
  /// The last pushes against the desired direction, in metres a second. `biocrowds` has no use for
  /// those, and keeps here the seconds spent in going round bare ground.
  float* resistance;
  Vec2Column velocity;  ///< Of real movement, smoothed.
  PackedColumn facing;
  PackedColumn left_foot, right_foot;  ///< See footwork.hpp.
  float* gait_phase;
  Vec2Column anchor;  ///< Where the person last made progress.
  float* stalled;     ///< Seconds since then.
};

/// What the stages of one step hand to each other. It lives in the buffer that binning has emptied.
struct Work {
  Vec2Column desired;  ///< Unit vector along the route; zero for those who want to stand.
  float* clearance;    ///< To the nearest wall, at most `sight_of_walls`.
  Vec2Column normal;   ///< Unit vector away from that wall; zero if there is none.
  int* arrived;        ///< 1 at the end of their leg; -1 if they have settled, and must walk again.
  int* crowded_out;    ///< 1 if they can get no nearer to the place where they are to stay.
  float* give;         ///< How much of the radius the body can turn out of the way.
  Vec2Column move;     ///< This step's displacement.
};

/// Where `Work` is all that stages hand on, the two buffers can overlap but for this many columns.
/// Binning then moves the columns in two lots, and the first makes room for the second.
inline constexpr int least_shift = (Agents::columns + 1) / 2;
static_assert(sizeof(Work) <= least_shift * sizeof(void*));

inline constexpr int deepest_count = 3;

/// What the launches of one stage hand to each other. It follows `Work` in the same buffer.
struct Scratch {
  Vec2Column shown;  ///< What others go by: a velocity in `steer`, a position from `separate` on.
  float* body;       ///< The radius; negative for those who leave all the keeping clear to others.
  Vec2Column on_grid;           ///< The position, counted in cells.
  float* bulk;                  ///< See `Profile`; negative for those whom pressure does not move.
  int* sees;                    ///< A bit for each corner of the cell that no wall hides.
  Vec2Column parted;            ///< Where the move ends once `aggregate` has parted pairs.
  int* deepest[deepest_count];  ///< The slots of those who pushed hardest then.
  int* shoved;  ///< In `walls`: 1 if a mover has changed the move. It overlays `sees`.
  // In `think`: everyone's `Order::sign` and radius as the stage found them. They overlay others.
  int* signs;
  float* radii;
  int* cues;  ///< From `think` to `decide`: see `minds::cue_of`. It overlays another too.
};

/// The sums over each person's markers, in fixed point. They overlay `Scratch` during `steer`.
struct Claims {
  int *x, *y, *weight;
  /// The square of the range within which markers count: 0 if none does, and -1 on bare ground.
  float* range2;
};

/// Memory for `Agents::columns` columns of 32-bit words.
struct Buffer {
  int* words;
  int stride;

  [[nodiscard]] THRONG_HD int* ints(int column) const {
    return words + static_cast<std::ptrdiff_t>(column) * stride;
  }
  [[nodiscard]] THRONG_HD float* reals(int column) const {
    return reinterpret_cast<float*>(ints(column));
  }
  [[nodiscard]] THRONG_HD Vec2Column vectors(int column) const {
    return {reals(column), reals(column + 1)};
  }
};

inline Agents agents_in(Buffer b) {
  return {b.ints(0),    b.ints(1),    b.ints(2),     b.reals(3),   b.reals(4),
          b.vectors(5), b.vectors(7), b.reals(9),    b.reals(10),  b.reals(11),
          b.reals(12),  b.reals(13),  b.vectors(14), {b.ints(16)}, {b.ints(17)},
          {b.ints(18)}, b.reals(19),  b.vectors(20), b.reals(22)};
}

inline Work work_in(Buffer b) {
  return {b.vectors(0), b.reals(2), b.vectors(3), b.ints(5), b.ints(6), b.reals(7), b.vectors(8)};
}

inline Scratch scratch_in(Buffer b) {
  return {b.vectors(10),
          b.reals(12),
          b.vectors(13),
          b.reals(15),
          b.ints(16),
          b.vectors(17),
          {b.ints(19), b.ints(20), b.ints(21)},
          b.ints(16),
          b.ints(16),
          b.reals(12),
          b.ints(19)};
}

inline Claims claims_in(Buffer b) { return {b.ints(13), b.ints(14), b.ints(15), b.reals(16)}; }

static_assert(sizeof(Agents) == Agents::columns * sizeof(void*));

}  // namespace throng::kernels
