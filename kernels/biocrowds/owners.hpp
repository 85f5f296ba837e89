#pragma once

// Whom a marker belongs to: the nearest person who can see it, and of equally near ones the one
// with the lower id.

#include "kernels/wall_search.hpp"

namespace throng::kernels::biocrowds {

inline constexpr int nobody = -1;

/// The people in the nine cells round one: three runs of slots.
struct Rivals {
  static constexpr int runs = 3;

  THRONG_HD Rivals(const Grid& grid, int cell) {
    for (int run = 0; run < runs; ++run) {
      const int middle = cell + (run - 1) * grid.shape.columns;
      begin[run] = grid.start[middle - 1];
      end[run] = grid.start[middle + 2];
    }
  }

  template <class Visit>
  THRONG_HD void for_each(Visit visit) const {
    for (int run = 0; run < runs; ++run) {
      for (int slot = begin[run]; slot < end[run]; ++slot) {
        visit(slot);
      }
    }
  }

  /// The lowest slot of all, if there is anyone.
  [[nodiscard]] THRONG_HD int first() const {
    return begin[0] < end[0] ? begin[0] : (begin[1] < end[1] ? begin[1] : begin[2]);
  }

  /// `gather`, for slots of rivals.
  template <class T, class Int>
  [[nodiscard]] THRONG_HD auto fetch(const T* column, Int slot) const {
    const int longest = max(max(end[0] - begin[0], end[1] - begin[1]), end[2] - begin[2]);
    return longest <= window_rows ? gather_among(column, slot, begin) : gather(column, slot);
  }
  template <class Int>
  [[nodiscard]] THRONG_HD auto fetch(Vec2Column column, Int slot) const {
    return Vec2<decltype(gather(column.x, slot))>{fetch(column.x, slot), fetch(column.y, slot)};
  }

  int begin[runs]{}, end[runs]{};
};

/// The whole rule, for one marker.
THRONG_HD int owner_of(const Step& step, const Rivals& rivals, Float2 marker) {
  int owner = nobody;
  float least = square(step.markers.longest_range);
  rivals.for_each([&](int slot) THRONG_INLINE_LAMBDA {
    const Float2 position = step.agents.position[slot];
    const float distance2 = dot(marker - position, marker - position);
    const bool nearer = distance2 < least || (distance2 == least && owner != nobody &&
                                              step.agents.id[slot] < step.agents.id[owner]);
    if (nearer &&
        (distance2 < square(step.work.clearance[slot]) ||
         !wall_between(step.grid.shape, step.wall_index, position, marker, sqrt(distance2)))) {
      owner = slot;
      least = distance2;
    }
  });
  return owner;
}

/// The owners of the markers in the lanes of `exists`; `nobody` in the others. Nearly all go to the
/// nearest person, with no tie and no wall in question, so only the rest go through `owner_of`.
template <class Lanes, class Real>
THRONG_HD typename Lanes::Int owners_of(const Step& step, const Rivals& rivals, Vec2<Real> marker,
                                        typename Lanes::Mask exists) {
  using Int = typename Lanes::Int;
  Real least = square(step.markers.longest_range);
  Real tied_at = -1.0F;
  Int owner = nobody;
  rivals.for_each([&](int slot) THRONG_INLINE_LAMBDA {
    const Vec2<Real> offset = marker - broadcast<Real>(step.agents.position[slot]);
    const Real distance2 = dot(offset, offset);
    tied_at = select(distance2 == least, distance2, tied_at);
    owner = select(distance2 < least, Int{slot}, owner);
    least = min(distance2, least);
  });
  const auto owned = exists && owner >= 0;
  owner = select(owned, owner, Int{nobody});
  const Real clearance = rivals.fetch(step.work.clearance, max(owner, rivals.first()));
  const auto unsure = owned && (tied_at == least || least >= square(clearance));
  if (!any(unsure)) {
    return owner;
  }
  const Lanes all = Lanes::starting_at(0, Lanes::width);
  float x[Lanes::width];
  float y[Lanes::width];
  int owners[Lanes::width];
  store(all, {x, y}, marker);
  all.store(owners, owner);
  for_each_lane(unsure, all.index(), owner, [&](int lane, int) THRONG_INLINE_LAMBDA {
    owners[lane] = owner_of(step, rivals, {x[lane], y[lane]});
  });
  return all.load(owners);
}

}  // namespace throng::kernels::biocrowds
