#pragma once

// Direction from outside: guides, the formations on them, and a program's commands. Each only asks
// a person's model for a direction and a speed.

#include "kernels/stages/decide.hpp"

namespace throng::kernels {

/// Someone this far out of their lane heads back at 45 degrees. Metres.
inline constexpr float guide_slack = 2, slot_slack = 1;
/// Marchers would make up their lag in this many seconds, within these shares of their pace.
inline constexpr float catching_up = 1, slowest_march = 0.1F, fastest_march = 2;
/// Within this gap to a wall that crosses their lane, people skirt it towards the guide's middle,
/// or take the gate that lies this near behind the wall as passed. Metres.
inline constexpr float lane_berth = 0.4F, gate_berth = 0.7F;
inline constexpr float fastest_walk = 10;  ///< Metres a second.

/// Where someone is on a piece of a guide. Metres.
struct OnPiece {
  float aside;        ///< To the left.
  float done, to_go;  ///< From and to the gates, parallel to the piece.
};

THRONG_HD OnPiece place_on(const GuidePiece& piece, Float2 position) {
  const Float2 offset = position - piece.from;
  return {cross(piece.way, offset), dot(offset, piece.entry),
          piece.length - dot(offset, piece.exit)};
}

THRONG_HD Float2 towards_lane(const GuidePiece& piece, float off_lane, float slack) {
  return unit_or(piece.way - left_of(piece.way) * (off_lane / slack), piece.way);
}

/// `way`, for someone with `room` between their body and a wall.
THRONG_HD Float2 past_wall(const GuidePiece& piece, Float2 way, float aside, Float2 normal,
                           float room) {
  const bool bars_lane = dot(piece.way, normal) < -0.1F;
  if (room < lane_berth && dot(way, normal) < -0.1F) {
    const Float2 aim = piece.way * lane_berth - left_of(piece.way) * (bars_lane ? aside : 0);
    return left_of(normal) * (cross(normal, aim) >= 0 ? 1.0F : -1.0F);
  }
  // Or their lane would draw them back as soon as they had a little room.
  return room < 2 * lane_berth && dot(piece.way, normal) < -0.5F ? piece.way : way;
}

/// Sets a marcher's speed, and returns their direction.
THRONG_HD Float2 keep_slot(const Step& step, int slot, const GuidePiece& piece, OnPiece on) {
  const March& march = step.routes.marches[piece.march];
  const int number = step.agents.id[slot] - march.first_id;
  const int row = number / march.columns;
  const float back = to_real(row) * march.behind;
  const float lane =
      (0.5F * to_real(march.columns - 1) - to_real(number % march.columns)) * march.across;
  // On a bend the outer lanes are longer.
  const float stretch = 1 + lane * dot(left_of(piece.way), piece.entry - piece.exit) / piece.length;
  const float along = piece.start + on.done * piece.length / max(on.done + on.to_go, 0.01F);
  const float marched = to_real(step.counters->step - march.first_step) * step.dt * march.pace;
  const float lag = march.head_start + marched - back - along;
  float speed = clamp((march.pace + lag / catching_up) * stretch, slowest_march * march.pace,
                      min(fastest_march * march.pace, fastest_walk));
  if (along >= march.halt - back) {
    step.agents.leg[slot] = march.last_leg;
    step.work.arrived[slot] = 1;
  }
  if (step.work.arrived[slot] == 1 && step.agents.leg[slot] == march.last_leg) {
    speed = march.pace;
  }
  step.agents.top_speed[slot] = speed;
  return towards_lane(piece, on.aside - lane, slot_slack);
}

struct FollowGuide {
  static constexpr const char* name = "follow_guide";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const auto legs = lanes.load(step.agents.leg);
    const auto guided =
        legs >= 0 && gather(step.routes.legs, &Leg::kind, max(legs, 0)) == Leg::guided;
    for_each_lane(
        lanes.active() && guided, lanes.index(), legs, [&](int slot, int leg) THRONG_INLINE_LAMBDA {
          const GuidePiece& piece = step.routes.pieces[step.routes.legs[leg].field];
          const OnPiece on = place_on(piece, step.agents.position[slot]);
          const Float2 normal = step.work.normal[slot];
          const float room = step.work.clearance[slot] - step.agents.radius[slot];
          const bool faces_wall = room < lane_berth && dot(piece.way, normal) < -0.5F;
          step.work.arrived[slot] = on.to_go <= (faces_wall ? gate_berth : 0) ? 1 : 0;
          const float beyond = on.aside - clamp(on.aside, -piece.half_width, piece.half_width);
          const Float2 way = piece.march >= 0 ? keep_slot(step, slot, piece, on)
                                              : towards_lane(piece, beyond, guide_slack);
          step.work.desired.set(slot, past_wall(piece, way, on.aside, normal, room));
        });
    face_newcomers(step.agents, lanes, load(lanes, step.work.desired), guided);
  }
};

/// Those who are steered arrive nowhere, and get up from their rest.
struct ApplyCommands {
  static constexpr const char* name = "apply_commands";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const auto rows = lanes.load(step.agents.row);
    for_each_lane(lanes.active() && gather(step.commands, &Command::kind, rows) != Command::none,
                  lanes.index(), rows, [&](int slot, int row) THRONG_INLINE_LAMBDA {
                    const Command& command = step.commands[row];
                    step.agents.top_speed[slot] = command.speed;
                    if (command.kind == Command::steered) {
                      step.work.desired.set(slot, command.way);
                      step.work.arrived[slot] = step.agents.leg[slot] < 0 ? -1 : 0;
                      step.agents.stalled[slot] = 0;
                    }
                  });
  }
};

}  // namespace throng::kernels
