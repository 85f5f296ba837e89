#pragma once

// Whom a marker belongs to: the nearest person who can see it, and of equally near ones the one
// with the lower id.

#include "kernels/space/wall_search.hpp"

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

  [[nodiscard]] THRONG_HD int count() const {
    return end[0] - begin[0] + end[1] - begin[1] + end[2] - begin[2];
  }

  /// For `gather`. Someone stands in for `nobody`.
  template <class Int>
  [[nodiscard]] THRONG_HD SlotInRuns<Int, runs> row(Int slot) const {
    const int longest = max(max(end[0] - begin[0], end[1] - begin[1]), end[2] - begin[2]);
    return {max(slot, first()), {begin[0], begin[1], begin[2]}, longest <= window_rows};
  }

  int begin[runs]{}, end[runs]{};
};

/// In a crowd, the markers of a cell nearly all go to people in it or just outside. SIMD lanes,
/// which share the cost of this list, try those first.
template <class Lanes>
class Shortlist {
 public:
  using Real = typename Lanes::Real;

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): `slots_` is filled up to `count_`.
  THRONG_HD Shortlist(const Step& step, const Rivals& rivals, Float2 middle) : middle_(middle) {
    const int all = rivals.count();
    if (Lanes::width == 1 || all < fewest || all > most) {
      return;
    }
    // The list reaches 0.8 of the mean spacing beyond the cell.
    half_side_ = cell_size * (0.5F + 2.4F / sqrt(to_real(all)));
    for (int run = 0; run < Rivals::runs; ++run) {
      for (int at = rivals.begin[run]; at < rivals.end[run]; at += Lanes::width) {
        const Lanes lanes = Lanes::starting_at(at, at + Lanes::width);
        const auto listed =
            lanes.index() < rivals.end[run] && depth_of(load(lanes, step.agents.position)) > 0.0F;
        count_ += list_where(listed, at, slots_ + count_);
      }
    }
  }

  [[nodiscard]] THRONG_HD bool is_empty() const { return count_ == 0; }

  template <class Visit>
  THRONG_HD void for_each(Visit visit) const {
    for (int k = 0; k < count_; ++k) {
      visit(slots_[k]);
    }
  }

  /// Everyone who is not on the list is further than this from a point of the cell.
  [[nodiscard]] THRONG_HD Real covers(Vec2<Real> point) const {
    return depth_of(point) - cell_blur;
  }

 private:
  static constexpr int fewest = 16, most = Lanes::width == 1 ? 1 : 256;

  [[nodiscard]] THRONG_HD Real depth_of(Vec2<Real> point) const {
    return half_side_ - max(abs(point.x - middle_.x), abs(point.y - middle_.y));
  }

  Float2 middle_;
  float half_side_ = 0;
  int count_ = 0;
  int slots_[most + Lanes::width - 1];
};

template <class Lanes>
struct Nearest {
  typename Lanes::Int slot;
  typename Lanes::Real distance2;
  typename Lanes::Mask tied;
};

/// The nearest of some `people` within range, whatever walls and ids say.
template <class Lanes, class People, class Real>
THRONG_HD Nearest<Lanes> nearest_of(const Step& step, const People& people, Vec2<Real> marker) {
  using Int = typename Lanes::Int;
  Real least = square(step.markers.longest_range);
  Real tied_at = -1.0F;
  Int nearest = nobody;
  people.for_each([&](int slot) THRONG_INLINE_LAMBDA {
    const Vec2<Real> offset = marker - broadcast<Real>(step.agents.position[slot]);
    const Real distance2 = dot(offset, offset);
    tied_at = select(distance2 == least, distance2, tied_at);
    nearest = select(distance2 < least, Int{slot}, nearest);
    least = min(distance2, least);
  });
  return {nearest, least, tied_at == least};
}

/// The whole rule, for one marker.
THRONG_HD int owner_of(const Step& step, const Rivals& rivals, Float2 marker) {
  int owner = nobody;
  float least = square(step.markers.longest_range);
  rivals.for_each([&](int slot) THRONG_INLINE_LAMBDA {
    const Float2 position = step.agents.position[slot];
    const float distance2 = dot(marker - position, marker - position);
    const bool nearer = distance2 < least || (distance2 == least && owner != nobody &&
                                              step.agents.id[slot] < step.agents.id[owner]);
    if (nearer && (distance2 < square(step.work.clearance[slot]) ||
                   !wall_between(step.grid.shape, step.wall_index, site_of(step.agents, slot),
                                 marker, sqrt(distance2)))) {
      owner = slot;
      least = distance2;
    }
  });
  return owner;
}

/// The owners of the markers in the lanes of `exists`; `nobody` in the others. Nearly all go to the
/// nearest person, with no tie and no wall in question, so only the rest go through `owner_of`.
/// `among_walls` is false if the markers' cell has no wall within sight.
template <class Lanes, class Real>
THRONG_HD typename Lanes::Int owners_of(const Step& step, const Rivals& rivals,
                                        const Shortlist<Lanes>& shortlist, Vec2<Real> marker,
                                        typename Lanes::Mask exists, bool among_walls) {
  Nearest<Lanes> nearest = nearest_of<Lanes>(step, shortlist, marker);
  if (shortlist.is_empty() || any(exists && nearest.distance2 > square(shortlist.covers(marker)))) {
    nearest = nearest_of<Lanes>(step, rivals, marker);
  }
  const auto owned = exists && nearest.slot >= 0;
  const auto owner = select(owned, nearest.slot, typename Lanes::Int{nobody});
  auto unsure = owned && nearest.tied;
  if (among_walls) {
    const Real clearance = gather(step.work.clearance, rivals.row(owner));
    unsure = unsure || (owned && nearest.distance2 >= square(clearance));
  }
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
