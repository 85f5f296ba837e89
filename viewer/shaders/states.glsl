// The crowd at two moments, by id, and the blend of them that is shown.

// As in throng/frame.hpp.
struct Instance {
  float x, y, vx, vy, facing_x, facing_y, gait_phase;
  float left_x, left_y, right_x, right_y, influence;
  int activity;
  uint state_and_traits;
};
const int absent = 0, fallen = 5;

layout(std430, binding = 0) readonly buffer Earlier { Instance earlier[]; };
layout(std430, binding = 1) readonly buffer Later { Instance later[]; };

layout(local_size_x = 256) in;

// Launches are rows of groups, since one row cannot hold the largest crowds.
uint own_id() { return gl_GlobalInvocationID.y * gl_NumWorkGroups.x * 256u + gl_GlobalInvocationID.x; }

bool is_shown(uint id) {
  return id < scene.people && earlier[id].activity != absent && later[id].activity != absent;
}

#define BLENDED(id, X, Y) mix(vec2(earlier[id].X, earlier[id].Y), vec2(later[id].X, later[id].Y), scene.blend)
