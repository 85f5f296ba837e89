#pragma once

// The human map and the direction field (Marchal 2002, 3.2 and 3.3.1). Words are made of whole
// numbers, and meet only in `atomic_max`, so the order of threads does not matter.

#include "base/limits.hpp"
#include "kernels/maths/random.hpp"
#include "kernels/models/city/settings.hpp"
#include "kernels/space/grid.hpp"
#include "kernels/space/mover_search.hpp"

namespace throng::kernels::city {

/// In a tile's word. Below it is a claim; with it, someone's heading and speed.
inline constexpr int occupied = 1 << 30;
inline constexpr float heading_unit = 64, speed_unit = 32;
/// The ticks, of a quarter of a second, in which a direction fades. Their count wraps round at the
/// mask.
inline constexpr int relaxation = 16, tick_mask = 0x7FFF;

template <class Real>
THRONG_HD auto tile_of(const Step& step, Site<Real> site) {
  const GridShape& grid = step.grid.shape;
  const Vec2<Real> tiles = (site.position - broadcast<Real>(grid.corner)) * (1 / tile_size);
  return wrapping_multiply(to_int(clamp(tiles.y, 0.0F, to_real(grid.rows * tiles_per_cell - 1))),
                           step.tiles.columns) +
         to_int(clamp(tiles.x, 0.0F, to_real(step.tiles.columns - 1)));
}

/// The low 16 bits of both kinds of word hold a vector, as two signed bytes.
template <class Int>
THRONG_HD Int first_byte(Int word) {
  return ((word & 0xFF) ^ 0x80) - 0x80;
}
template <class Int>
THRONG_HD Int second_byte(Int word) {
  return first_byte(shift_right<8>(word));
}
THRONG_HD int bytes_of(int x, int y) { return (x & 0xFF) | (y & 0xFF) << 8; }
template <class Int>
THRONG_HD auto vector_in(Int word) {
  return Vec2<decltype(to_real(word))>{to_real(first_byte(word)), to_real(second_byte(word))} *
         (1 / heading_unit);
}
template <class Int>
THRONG_HD auto speed_in(Int word) {
  return (to_real(shift_right<16>(word) & 0xFF) + 0.5F) * (1 / speed_unit);
}

THRONG_HD int tick_of(const Step& step) { return step.counters->step / step.tiles.tick; }

/// Eq. 3.1, in parts of `relaxation`.
template <class Int>
THRONG_HD Int intensity_of(Int flow, int tick) {
  return max(relaxation - ((tick - shift_right<16>(flow)) & tick_mask), 0);
}

/// Eq. 3.2.
THRONG_HD int blended(int flow, Float2 heading, int tick) {
  const int intensity = intensity_of(flow, tick);
  return (tick & tick_mask) << 16 |
         bytes_of(
             (first_byte(flow) * intensity / relaxation + to_int(heading.x * heading_unit)) / 2,
             (second_byte(flow) * intensity / relaxation + to_int(heading.y * heading_unit)) / 2);
}

/// Whether someone there gets full detail (4.4).
template <class Real>
THRONG_HD auto is_watched(const Step& step, Vec2<Real> place) -> decltype(place.x < place.y) {
  constexpr float behind = 5;
  if (step.tiles.eye_count == 0) {
    return true;
  }
  const Vec2<Real> to = place - broadcast<Real>(step.tiles.eye->place);
  return dot(to, to) < square(step.tiles.range) &&
         dot(to, broadcast<Real>(step.tiles.eye->ahead)) > -behind;
}

/// The camera moves evenly from key to key.
struct PlaceEye {
  static constexpr const char* name = "place_eye";

  THRONG_HD void operator()(const Step& step, int /*only*/) const {
    const Tiles& tiles = step.tiles;
    const int now = step.counters->step;
    int k = 0;
    while (k + 1 < tiles.eye_count && tiles.eyes[k + 1].step <= now) {
      ++k;
    }
    const Eye& from = tiles.eyes[k];
    const Eye& to = tiles.eyes[min(k + 1, tiles.eye_count - 1)];
    const float share =
        clamp(to_real(now - from.step) / to_real(max(to.step - from.step, 1)), 0.0F, 1.0F);
    *tiles.eye = {now, from.place + (to.place - from.place) * share,
                  from.ahead + (to.ahead - from.ahead) * share};
  }
};

/// People of every model, but for the fallen.
struct MarkTiles {
  static constexpr const char* name = "mark_tiles";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const auto heading = load(lanes, step.agents.heading) * heading_unit;
    const auto word =
        (to_int(heading.x) & 0xFF) + wrapping_multiply(to_int(heading.y) & 0xFF, 1 << 8) +
        wrapping_multiply(to_int(min(lanes.load(step.agents.speed) * speed_unit, 255.0F)),
                          1 << 16) +
        occupied;
    for_each_lane(lanes.active() && lanes.load(step.agents.radius) > lying_radius,
                  tile_of(step, site_of(step.agents, lanes)), word,
                  [&](int tile, int mark)
                      THRONG_INLINE_LAMBDA { atomic_max(&step.tiles.people[tile], mark); });
  }
};

static_assert(limits::people < 1 << 25);

/// Ids have 25 bits. Those above are drawn afresh in every step, so nobody always wins.
THRONG_HD int claim_of(const Step& step, int id) {
  return (random_bits(step.seed, Purpose::claim, id, step.counters->step) & 15) << 25 | (id + 1);
}

/// Calls `visit(slot, tile)` for those whom `walls` has just moved onto another tile, and who need
/// it to be free.
template <class Lanes, class Visit>
THRONG_HD void for_each_entrant(const Step& step, const Lanes& lanes, Visit visit) {
  const auto tile = tile_of(step, site_of(step.agents, lanes));
  auto enters =
      lanes.active() && using_model(step, lanes, Settings::key) &&
      tile != tile_of(step, site_of(step.agents, lanes).at(load(lanes, step.scratch.start))) &&
      lanes.load(step.agents.own[squeeze_column]) == 0.0F;
  if (step.movers.count > 0) {
    enters =
        enters && lanes.load(step.scratch.shoved) != 1 && !are_dodging<Lanes>(step, lanes.index());
  }
  for_each_lane(enters, lanes.index(), tile, [&](int slot, int entered) THRONG_INLINE_LAMBDA {
    if (is_watched(step, step.scratch.start[slot])) {
      visit(slot, entered);
    }
  });
}

struct ClaimTiles {
  static constexpr const char* name = "claim_tiles";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    for_each_entrant(step, lanes, [&](int slot, int tile) THRONG_INLINE_LAMBDA {
      atomic_max(&step.tiles.people[tile], claim_of(step, step.agents.id[slot]));
    });
  }
};

/// Puts back those who have lost their claim, and empties the map. A word that is emptied early is
/// nobody's claim either.
struct TakeTiles {
  static constexpr const char* name = "take_tiles";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const Tiles& tiles = step.tiles;
    for_each_entrant(step, lanes, [&](int slot, int tile) THRONG_INLINE_LAMBDA {
      if (atomic_load(&tiles.people[tile]) == claim_of(step, step.agents.id[slot])) {
        atomic_store(&tiles.people[tile], 0);
        tiles.flows[tile] = blended(tiles.flows[tile], step.agents.heading[slot], tick_of(step));
        return;
      }
      // In the open they go along the edge of their tile.
      const Float2 start = step.scratch.start[slot];
      const Float2 end = step.agents.position[slot];
      const Site<float> site = site_of(step.agents, slot);
      const int own = tile_of(step, site.at(start));
      const bool is_open =
          step.work.clearance[slot] > step.agents.radius[slot] + length(end - start);
      const Float2 kept{
          is_open && tile_of(step, site.at({end.x, start.y})) == own ? end.x : start.x,
          is_open && tile_of(step, site.at({start.x, end.y})) == own ? end.y : start.y};
      step.agents.position.set(slot, kept);
      step.work.move.set(slot, kept - start);
    });
    for_each_lane(lanes.active() && lanes.load(step.agents.radius) > lying_radius,
                  tile_of(step, site_of(step.agents, lanes).at(load(lanes, step.scratch.start))),
                  lanes.index(), [&](int tile, int /*slot*/) THRONG_INLINE_LAMBDA {
                    atomic_store(&tiles.people[tile], 0);
                  });
  }
};

}  // namespace throng::kernels::city
