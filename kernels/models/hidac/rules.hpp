#pragma once

// HiDAC's local motion (Pelechano, Allbeck and Badler 2007, sections 4.1.1 to 4.1.5), a rule at a
// time. The paper gives no weights or timers: these are fitted. docs/hidac.md has the departures.

#include "kernels/maths/vec2.hpp"
#include "kernels/state/tables.hpp"

namespace throng::kernels::hidac {

/// Length of the rectangle of influence in a sparse and in a dense crowd (4.1.1), less the
/// grid's `cell_blur`. Metres.
inline constexpr float long_sight = 2.99F, short_sight = 1.49F;
/// The densities, in people a square metre, at and beyond which those lengths hold.
inline constexpr float sparse = 0.2F, dense = 0.6F;

inline constexpr float density_memory = 1.0F;  ///< Seconds.
/// Tangent of the angle within which oncoming people are passed on the right, in a sparse crowd.
inline constexpr float sparse_preference = 0.12F;
inline constexpr float wall_contact = 0.1F;  ///< Metres beyond the body.
inline constexpr float braking = 8.0F;       ///< Metres a second squared.

/// What another model may do its own way: see natural/style.hpp.
struct Style {
  static constexpr const char* name = "steer_hidac";
  static constexpr int key = model_key("hidac");
  /// Whether people heed how fast and how many those ahead are.
  static constexpr bool anticipates = false;

  /// The rectangle is as wide as two bodies and this much on either side. Metres.
  static constexpr float side_margin = 0.2F;
  static constexpr float dense_preference = 0.09F;
  /// Weight of the tangents round people who go another way.
  static constexpr float dodging = 2.5F;
  /// They are expected to step aside too, so the gap to them counts this many times.
  static constexpr float oncoming_gap = 2.0F;

  static constexpr float wall_sight = 0.5F;  ///< Metres beyond the body.
  static constexpr float wall_weight = 0.6F;

  static constexpr float turn_time = 0.15F;    ///< Seconds.
  static constexpr float acceleration = 2.5F;  ///< Metres a second squared.
  /// The share of two bodies' width within which someone ahead is in the way.
  static constexpr float path_width = 0.65F;
  /// The diameter of the disc of influence, in radii of the body with its personal space.
  static constexpr float disc = 2.0F;
};

inline constexpr float stopping_push = 0.45F;  ///< Metres a second.
inline constexpr float shortest_stop = 0.5F, longest_stop = 1.3F;
/// People queue behind those whose way is within this cosine of their own.
inline constexpr float queue_cosine = 0.5F;
inline constexpr float least_patience = 1.0F, most_patience = 3.0F;
/// For this long after a timer runs out, its rule is ignored. Seconds.
inline constexpr float retry_time = 0.3F;

/// The perceived density after a step in which `people` were counted in the half disc ahead, of
/// radius `range`. Walls shrink that disc, and a smaller one says less.
template <class Real>
THRONG_HD Real next_density(Real density, Real people, Real range, float dt) {
  constexpr float half_pi = 1.5707964F;
  const Real surprise = people * (1 / half_pi) - density * square(range);
  return max(density + surprise * (dt / (density_memory * square(short_sight))), 1e-6F);
}

/// 0 in a sparse crowd, 1 in a dense one.
template <class Real>
THRONG_HD Real crowding(Real density) {
  return clamp((density - sparse) * (1 / (dense - sparse)), 0.0F, 1.0F);
}

template <class Real>
THRONG_HD Real blend(float when_sparse, float when_dense, Real crowded) {
  return when_sparse + crowded * (when_dense - when_sparse);
}

template <class Real>
THRONG_HD Real rectangle_length(Real crowded) {
  return blend(long_sight, short_sight, crowded);
}

/// The weight of the tangent round another person (eqs. 7 to 9). Square metres.
template <class Style, class Real, class Mask>
THRONG_HD Real avoidance_weight(Real distance, Real sight, Real overtaking, Mask same_way) {
  return square(distance - sight) *
         select(same_way, 1.2F * overtaking, Real{2.4F * Style::dodging});
}

/// Whether the tangent (eq. 6) is taken to the right of someone `ahead` and `left` metres away.
/// It is the side that is nearer already, but for oncoming people almost straight ahead.
template <class Real, class Mask>
THRONG_HD Mask passes_on_right(Real ahead, Real left, Real preference, Mask same_way) {
  return left + select(same_way, Real{0.0F}, preference * ahead) >= 0.0F;
}

/// Whether someone is in the disc of influence (4.1.4), which lies ahead and touches the centre.
template <class Real>
THRONG_HD auto in_waiting_disc(Real distance2, Real ahead, Real disc_diameter) {
  return distance2 < disc_diameter * ahead;
}

/// The force along the nearest wall (eq. 5) or round the nearest corner of an obstacle (eq. 4).
/// `room` is the gap between the body and it, and `normal` points away from it.
template <class Style, class Real>
THRONG_HD Vec2<Real> wall_avoidance(Vec2<Real> desired, Vec2<Real> normal, Real room) {
  const Real approach = max(-dot(desired, normal), 0.0F);
  const Real nearness = clamp(1.0F - room * (1 / Style::wall_sight), 0.0F, 1.0F);
  const Real weight = Style::wall_weight * approach * square(nearness);
  return left_of(normal) * select(cross(normal, desired) >= 0.0F, weight, -weight);
}

/// Someone beside a wall does not dodge into it.
template <class Real>
THRONG_HD Vec2<Real> clear_of_wall(Vec2<Real> force, Vec2<Real> normal, Real room) {
  const Real nearness = clamp(1.0F - room * (1 / wall_contact), 0.0F, 1.0F);
  return force - normal * (min(Real{0.0F}, dot(force, normal)) * nearness);
}

/// The last direction, drawn towards that of the forces (eqs. 1 and 2).
template <class Style, class Real>
THRONG_HD Vec2<Real> turn(Vec2<Real> heading, Vec2<Real> wanted, float dt) {
  const Real side = select(cross(heading, wanted) > 0.0F, Real{1.0F}, Real{-1.0F});
  const Vec2<Real> pull = select(dot(heading, wanted) < 0.0F, left_of(heading) * side, wanted);
  return unit_or(heading + pull * (dt / Style::turn_time), heading);
}

/// The stopping rule's timer (4.1.3) after one step. The person stands while it is positive.
template <class Real, class Mask>
THRONG_HD Real next_stop_timer(Real timer, Mask pushed_back, Real chance, float dt) {
  const Real pause = shortest_stop + chance * (longest_stop - shortest_stop);
  return select(pushed_back && timer <= -retry_time, pause, max(timer - dt, -retry_time));
}

/// The waiting rule's timer (4.1.4) after one step. The person stands while it is positive.
template <class Real, class Mask>
THRONG_HD Real next_waited(Real waited, Mask behind_someone, Real chance, float dt) {
  const Real patience = least_patience + chance * (most_patience - least_patience);
  const Real longer = select(waited > patience, Real{-retry_time}, waited + dt);
  return select(behind_someone, longer, min(Real{0.0F}, waited + dt));
}

template <class Style, class Real, class Mask>
THRONG_HD Real felt_gap(Real gap, Mask same_way) {
  return select(same_way || gap < 0.0F, gap, gap * Style::oncoming_gap);
}

/// The speed that keeps `time_gap` seconds to someone `gap` metres ahead.
template <class Real>
THRONG_HD Real following_speed(Real gap, Real time_gap, Real shuffle_speed, Real press,
                               Real top_speed) {
  const Real limit = select(time_gap > 0.0F, gap / max(time_gap, 1e-3F), top_speed);
  return min(max(limit, shuffle_speed * clamp(1.0F + gap / press, 0.0F, 1.0F)), top_speed);
}

/// The speed in eq. 3.
template <class Style, class Real>
THRONG_HD Real next_speed(Real speed, Real target, float dt) {
  return clamp(target, speed - braking * dt, speed + Style::acceleration * dt);
}

}  // namespace throng::kernels::hidac
