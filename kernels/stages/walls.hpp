#pragma once

#include "kernels/space/wall_search.hpp"

namespace throng::kernels {

/// No centre comes nearer to a wall than this share of its radius, even in a wedge.
inline constexpr float tightest_squeeze = 0.85F;
/// A door that shuts on a body pushes it out by at most this share of its radius in a step.
inline constexpr float hardest_push = 0.2F;
/// A move near a wall is cut into pieces of at most this share of the radius.
inline constexpr float longest_piece = 0.75F;
/// Times that the end of a piece is pushed off its nearest wall: a corner takes two.
inline constexpr int wall_pushes = 3;
/// A body this little into a wall is left there. Metres.
inline constexpr float wall_slack = 1e-3F;

/// Where `move` takes someone from `start`, sliding along the walls that they meet. A piece of it
/// is taken only if the wall-free discs round its two ends cover it, so no centre can cross a wall,
/// however thin.
template <class Lanes, class Real>
THRONG_HD Vec2<Real> slide(const Step& step, const Lanes& lanes, Vec2<Real> start,
                           Vec2<Real> move) {
  using Mask = typename Lanes::Mask;
  Real clearance = lanes.load(step.work.clearance);
  const Real whole = lanes.load(step.agents.radius);
  const Real radius = min(whole, clearance + whole * hardest_push);
  const Real reach = length(move);

  Mask sliding = reach + radius > clearance;
  Vec2<Real> position = select(sliding, start, start + move);
  if (any(sliding)) {
    Real pieces = floor(reach / (radius * longest_piece)) + 1.0F;
    const Vec2<Real> piece = move * (1.0F / pieces);
    do {
      Vec2<Real> end = position + piece;
      Real room = radius;
      Mask touching = sliding;
      for (int push = 0; any(touching); ++push) {
        const WallHit<Real> hit =
            nearest_wall(step.grid.shape, step.wall_index, site_of(step.agents, lanes).at(end),
                         radius, touching);
        room = select(touching, hit.distance, room);
        touching = touching && hit.distance < radius - wall_slack && Mask{push < wall_pushes};
        end = select(touching, end + hit.normal * (radius - hit.distance), end);
      }
      const Mask safe = sliding && room >= min(radius * tightest_squeeze, clearance) &&
                        length(end - position) < clearance + room;
      position = select(safe, end, position);
      clearance = select(safe, room, clearance);
      pieces = pieces - 1.0F;
      sliding = safe && pieces > 0.0F;
    } while (any(sliding));
  }
  return position;
}

/// Moves everyone.
struct Walls {
  static constexpr const char* name = "walls";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const auto start = load(lanes, step.agents.position);
    const auto move = load(lanes, step.work.move);
    // The moves of rigid bodies have been along the walls already, and must not change again.
    const auto as_it_is = having(step, lanes, Profile::rigid);
    const auto position = any(!as_it_is)
                              ? select(as_it_is, start + move, slide(step, lanes, start, move))
                              : start + move;
    if (step.anyone(Profile::needs_start)) {
      store(lanes, step.scratch.start, start);
    }
    store(lanes, step.agents.position, position);
    store(lanes, step.work.move, position - start);
  }
};

}  // namespace throng::kernels
