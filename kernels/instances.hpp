#pragma once

// What is shown of a person. No step reads it.

#include "kernels/models/list.hpp"
#include "kernels/stages/footwork.hpp"
#include "kernels/state/step.hpp"
#include "throng/frame.hpp"

namespace throng::kernels {

/// Below the first speed people count as waiting, and above the second as running. Metres a second.
inline constexpr float standing_speed = 0.2F, running_speed = 2.2F;

THRONG_HD Activity activity_of(int leg, Float2 velocity) {
  const float speed2 = dot(velocity, velocity);
  if (leg < 0) {
    return Activity::settled;
  }
  if (speed2 < square(standing_speed)) {
    return Activity::waiting;
  }
  return speed2 > square(running_speed) ? Activity::running : Activity::walking;
}

/// Adds what an `Order::sign` shows, to a `Person` or an `Instance`.
template <class Shown>
THRONG_HD void show_sign(int sign, Shown& shown) {
  shown.state = static_cast<std::int16_t>((sign & Order::state_bits) - 1);
  shown.traits = static_cast<std::uint16_t>(((sign & Order::panicked) != 0 ? Person::panicked : 0) |
                                            ((sign & Order::caught) != 0 ? Person::caught : 0) |
                                            ((sign & Order::leader) != 0 ? Person::leader : 0));
  shown.activity = (sign & Order::fallen) != 0 ? Activity::fallen : shown.activity;
}

/// Along the world's axes.
THRONG_HD Float2 foot_from_middle(Float2 foot, float side, Float2 facing) {
  return facing * foot.x + left_of(facing) * (foot.y + side * half_stance);
}

/// Between steps, for someone who is not `gone`.
THRONG_HD Instance instance_of(const Step& step, int slot) {
  const Agents& agents = step.agents;
  const Float2 position = agents.position[slot];
  const Float2 velocity = agents.velocity[slot];
  const Float2 facing = agents.facing[slot];
  const Float2 left = foot_from_middle(agents.left_foot[slot], 1, facing);
  const Float2 right = foot_from_middle(agents.right_foot[slot], -1, facing);
  Instance instance{
      position.x,
      position.y,
      velocity.x,
      velocity.y,
      facing.x,
      facing.y,
      agents.gait_phase[slot],
      left.x,
      left.y,
      right.x,
      right.y,
      Models::influence(step.profiles[agents.profile[slot]].model, agents.density[slot]),
      activity_of(agents.leg[slot], velocity)};
  show_sign(step.minds.used() ? step.minds.orders[agents.row[slot]].sign : 0, instance);
  return instance;
}

// For slots below `step.binned()`. See `Device::write_instances` and `write_rows`.

THRONG_HD void write_instance(const Step& step, int slot, Instance* by_id) {
  if (step.agents.leg[slot] != gone) by_id[step.agents.id[slot]] = instance_of(step, slot);
}

THRONG_HD void write_row(const Step& step, int slot, Instance* by_row, int* ids) {
  if (step.agents.leg[slot] != gone) {
    const int row = step.agents.row[slot];
    const int id = step.agents.id[slot];
    by_row[row] = instance_of(step, slot);
    ids[row] = id;
  }
}

}  // namespace throng::kernels
