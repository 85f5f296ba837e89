#pragma once

// What the launches of one step hand to each other. It lives in the buffer that binning has
// emptied. Each column says from which stage to which it is in use, and the compiler gives it the
// first words that no other column needs then.

#include <array>

#include "kernels/state/columns.hpp"
#include "kernels/state/stage.hpp"

// COLUMN(name, type, first stage, last stage).
// clang-format off
#define THRONG_WORK(COLUMN)                                                                        \
  /* Unit vector along the route; zero for those who want to stand. */                             \
  COLUMN(desired, Float2, decide, retire)                                                          \
  /* To the nearest wall, at most `sight_of_walls`. */                                             \
  COLUMN(clearance, float, decide, retire)                                                         \
  /* Unit vector away from that wall; zero if there is none. */                                    \
  COLUMN(normal, Float2, decide, retire)                                                           \
  /* 1 at the end of their leg; -1 if they have settled, and must walk again. */                   \
  COLUMN(arrived, int, decide, retire)                                                             \
  /* 1 if they can get no nearer to the place where they are to stay. */                           \
  COLUMN(crowded_out, int, separate, retire)                                                       \
  /* How much of the radius the body can turn out of the way. */                                   \
  COLUMN(give, float, decide, retire)                                                              \
  /* This step's displacement. */                                                                  \
  COLUMN(move, Float2, steer, retire)

#define THRONG_SCRATCH(COLUMN)                                                                     \
  /* See `own_scratch`. */                                                                         \
  COLUMN(own, OwnScratch, steer, separate)                                                         \
  /* Everyone's `Order::sign` and radius as the stage found them. */                               \
  COLUMN(signs, int, think, think)                                                                 \
  COLUMN(radii, float, think, think)                                                               \
  /* See `minds::cue_of`. */                                                                       \
  COLUMN(cues, int, think, decide)                                                                 \
  /* The position, counted in cells. */                                                            \
  COLUMN(on_grid, Float2, pressure, pressure)                                                      \
  /* See `Profile`; negative for those whom pressure does not move. */                             \
  COLUMN(bulk, float, pressure, separate)                                                          \
  /* A bit for each corner of the cell that no wall hides. */                                      \
  COLUMN(sees, int, pressure, separate)                                                            \
  /* 1 if a mover has changed the move. */                                                         \
  COLUMN(shoved, int, walls, walls)                                                                \
  /* Where the move began, if anyone `needs_start`. */                                             \
  COLUMN(start, Float2, walls, walls)
// clang-format on

namespace throng::kernels {

struct OwnScratch {
  static constexpr int words = 8;
  int* columns[words];
};

template <class T>
using ScratchOf = std::conditional_t<std::is_same_v<T, OwnScratch>, OwnScratch, ColumnOf<T>>;

#define THRONG_MEMBER(NAME, T, ...) ScratchOf<T> NAME;
/// What every scene needs.
struct Work {
  THRONG_WORK(THRONG_MEMBER)
};
/// What only some models and features do.
struct Scratch {
  THRONG_SCRATCH(THRONG_MEMBER)
};
#undef THRONG_MEMBER

struct Lease {
  int words;
  Stage first, last;
  int start = 0;

  [[nodiscard]] constexpr bool collides_with(const Lease& other) const {
    return first <= other.last && other.first <= last && start < other.start + other.words &&
           other.start < start + words;
  }
};

inline constexpr auto leases = [] {
#define THRONG_LEASE(NAME, T, FIRST, LAST) \
  Lease{sizeof(ScratchOf<T>) / sizeof(void*), Stage::FIRST, Stage::LAST},
  std::array all{THRONG_WORK(THRONG_LEASE) THRONG_SCRATCH(THRONG_LEASE)};
#undef THRONG_LEASE
  for (std::size_t k = 0; k < all.size(); ++k) {
    for (std::size_t other = 0; other < k;) {
      const bool collides = all[k].collides_with(all[other]);
      all[k].start += collides ? 1 : 0;
      other = collides ? 0 : other + 1;
    }
  }
  return all;
}();

/// Those of `Work` all last to the end of the step, so they are the first words.
inline constexpr int work_words = sizeof(Work) / sizeof(void*);

static_assert(
    [] {
      int end = 0;
      for (const Lease& lease : leases) {
        end = lease.start + lease.words > end ? lease.start + lease.words : end;
      }
      return end <= shared_words;
    }(),
    "some stage needs more scratch than the emptied buffer has words");

template <class T>
ScratchOf<T> scratch_at(Buffer emptied, int word) {
  if constexpr (std::is_same_v<T, OwnScratch>) {
    OwnScratch own{};
    for (int*& column : own.columns) column = emptied.ints(word++);
    return own;
  } else {
    return emptied.column<T>(word);
  }
}

/// `scratch` is null if only `Work` is needed.
inline void lay_out(Buffer emptied, Work& work, Scratch* scratch) {
  const Lease* lease = leases.data();
#define THRONG_PLACE(NAME, T, ...) scratch_at<T>(emptied, lease++->start),
  work = {THRONG_WORK(THRONG_PLACE)};
  if (scratch != nullptr) {
    *scratch = {THRONG_SCRATCH(THRONG_PLACE)};
  }
#undef THRONG_PLACE
}

}  // namespace throng::kernels
