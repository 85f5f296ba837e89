#pragma once

// Gives each marker to its owner, and sums the weighted offsets of each person's own. Only the
// cells round people are visited, so the cost follows the crowd and not the area.

#include "kernels/models/biocrowds/markers.hpp"
#include "kernels/models/biocrowds/owners.hpp"
#include "kernels/models/biocrowds/rules.hpp"
#include "kernels/space/team.hpp"

namespace throng::kernels::biocrowds {

/// The unit of the sums, which are in fixed point. At the greatest density and range, the weights
/// of one person add up to 870.
inline constexpr float claim_unit = 1 << 20;

/// Adds each lane's terms to the sums of the person in its `slot`.
template <class Lanes, class Int>
THRONG_HD void credit(const Claims& claims, const Team<Lanes>& team, Int slot, Int x, Int y,
                      Int weight) {
  const Lanes all = Lanes::starting_at(0, Lanes::width);
  int slots[Lanes::width];
  int terms[3][Lanes::width];
  all.store(slots, slot);
  all.store(terms[0], x);
  all.store(terms[1], y);
  all.store(terms[2], weight);
  for (int lane = 0; lane < Lanes::width; ++lane) {
    team.add(claims.x + slots[lane], terms[0][lane]);
    team.add(claims.y + slots[lane], terms[1][lane]);
    team.add(claims.weight + slots[lane], terms[2][lane]);
  }
}

/// Calls `visit(marker, owner)` for the team's share of the markers of a cell, a lane each. Lanes
/// with no marker, or no owner, have `nobody`.
template <class Lanes, class Visit>
THRONG_HD void for_each_marker(const Step& step, const Team<Lanes>& team, int deal, int cell,
                               const Rivals& rivals, Visit visit) {
  using Real = typename Lanes::Real;
  const GridShape& grid = step.grid.shape;
  const int column = cell % grid.columns;
  const int row = cell / grid.columns;
  const CellPaint paint(step.markers, column, row);
  const Float2 corner = grid.corner + Float2{to_real(column), to_real(row)} * cell_size;
  const Shortlist<Lanes> shortlist(step, rivals, corner + Float2{0.5F, 0.5F} * cell_size);
  const bool among_walls = step.wall_index.start[cell] < step.wall_index.start[cell + 1];
  const int first = first_marker(deal, column, row);
  const int end = first + (paint.greatest_quota() + tile_cells - 1) / tile_cells;
  for (int at = first + team.offset; at < end; at += team.width) {
    const Lanes lanes = Lanes::starting_at(at, at + Lanes::width);
    const Vec2<Real> place = load(lanes, step.markers.tile.place);
    const auto exists = lanes.load(step.markers.tile.rank) < paint.quota_at(place);
    if (any(exists)) {
      const Vec2<Real> marker = broadcast<Real>(corner) + place;
      visit(marker, owners_of<Lanes>(step, rivals, shortlist, marker, exists, among_walls));
    }
  }
}

/// Calls `visit(cell, rivals)` for the cells that fall to the people in some slots. A cell falls to
/// the first person in it or, if it is empty, to the first in the cells round it.
template <class Visit>
THRONG_HD void for_each_cell_near(const Step& step, int first_slot, int end_slot, Visit visit) {
  const int* const start = step.grid.start;
  for (int slot = first_slot; slot < end_slot;) {
    const int own = cell_of(step.grid.shape, site_of(step.agents, slot));
    for (int around = 0; start[own] == slot && around < 9; ++around) {
      const int cell = own + (around / 3 - 1) * step.grid.shape.columns + around % 3 - 1;
      if (cell == own || start[cell] == start[cell + 1]) {
        if (const Rivals rivals(step.grid, cell); cell == own || rivals.first() == slot) {
          visit(cell, rivals);
        }
      }
    }
    slot = start[own + 1];
  }
}

struct ClaimMarkers {
  static constexpr const char* name = "claim_markers";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, int first, int end, const Team<Lanes>& team) const {
    const int deal = deal_of(step);
    for_each_cell_near(step, first, end, [&](int cell, const Rivals& rivals) THRONG_INLINE_LAMBDA {
      if (has_claimant(step, rivals)) {
        claim(step, team, deal, cell, rivals);
      }
    });
  }

 private:
  THRONG_HD static bool has_claimant(const Step& step, const Rivals& rivals) {
    for (int run = 0; run < Rivals::runs; ++run) {
      for (int slot = rivals.begin[run]; slot < rivals.end[run]; ++slot) {
        if (own_scratch<Claims>(step).range2[slot] > 0) {
          return true;
        }
      }
    }
    return false;
  }

  template <class Lanes>
  THRONG_HD static void claim(const Step& step, const Team<Lanes>& team, int deal, int cell,
                              const Rivals& rivals) {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;

    const auto weigh = [&](Vec2<Real> marker, Int owner) THRONG_INLINE_LAMBDA {
      if (!any(owner != nobody)) {
        return;
      }
      const auto row = rivals.row(owner);
      const Vec2<Real> offset = marker - gather(step.agents.position, row);
      const auto counts =
          owner != nobody && dot(offset, offset) < gather(own_scratch<Claims>(step).range2, row);
      if (Lanes::width == 1 && !any(counts)) {
        return;
      }
      // Adding nothing costs SIMD lanes less than a branch each.
      const Real weight = select(
          counts, marker_weight(gather(step.work.desired, row), offset) * claim_unit, Real{0.0F});
      credit(own_scratch<Claims>(step), team, row.slot, to_int(offset.x * weight),
             to_int(offset.y * weight), to_int(weight));
    };
    for_each_marker(step, team, deal, cell, rivals, weigh);
  }
};

}  // namespace throng::kernels::biocrowds
