#pragma once

// The memory in which a velocity is chosen. A GPU keeps a thread's arrays in a cache that a
// thousand threads share, so one lane has 256 bytes, and its lists take turns in them:
//
//   words 0 to 59    the first 20 planes, walls first
//   words 24 to 39   the keys of a ranking: first of the walls, then of the people
//   words 48 to 63   the walls or slots of that ranking
//
// A plane overwrites only slots that have been used. With more than 20 planes, which takes more
// than 12 neighbours, the slots of the rest are still there, and their planes are worked out again.

#include "kernels/models/velocity_program.hpp"
#include "kernels/space/ranking.hpp"

namespace throng::kernels::orca {

template <class Lanes>
class Workspace {
  using Real = typename Lanes::Real;

 public:
  static constexpr int stored_planes = Lanes::width == 1 ? 20 : most_planes;
  static constexpr int most_ranked = most_people_planes;

  // The words are left unset: clearing them would cost more than filling them.
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init,modernize-use-equals-default)
  THRONG_HD Workspace() {}

  /// An empty list, with room for `stored_planes`.
  THRONG_HD Planes<Real> planes() { return Planes<Real>(memory_.planes); }

  /// An empty ranking of up to `most_ranked`. It leaves the planes of walls as they are.
  THRONG_HD auto ranking([[maybe_unused]] typename Lanes::Int own, float none, int size) {
    if constexpr (Lanes::width == 1) {
      return RankedList(memory_.words + first_key, memory_.words + first_slot, none, size);
    } else {
      return Ranking<Lanes, most_ranked, true>(own, none, size);
    }
  }

 private:
  static constexpr int words_per_plane = sizeof(HalfPlane<Real>) / sizeof(Real);
  static constexpr int word_count = words_per_plane * stored_planes + most_planes - stored_planes;
  static constexpr int first_key = words_per_plane * most_wall_planes;
  static constexpr int first_slot = word_count - most_ranked;
  static_assert(first_key + most_ranked <= first_slot);

  union {
    HalfPlane<Real> planes[stored_planes];
    Real words[word_count];
  } memory_;
};

/// The list of `count` planes, of which `formula(k)` gives those that are not stored.
template <class Lanes, class Real, class Formula>
THRONG_HD auto completed(Planes<Real> stored, [[maybe_unused]] int count,
                         [[maybe_unused]] Formula formula) {
  constexpr int room = Workspace<Lanes>::stored_planes;
  if constexpr (room == most_planes) {
    return stored;
  } else {
    const auto plane = [=](int k)
                           THRONG_INLINE_LAMBDA { return k < room ? stored[k] : formula(k); };
    return Computed<decltype(plane)>{count, plane};
  }
}

}  // namespace throng::kernels::orca
