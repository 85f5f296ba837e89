// The crowd at two moments, by row, and the blend of them that is shown.

// As in throng/frame.hpp. tests/viewer/rows_test.cpp compares the two.
struct Instance {
  float x, y, vx, vy, facing_x, facing_y, gait_phase;
  float left_x, left_y, right_x, right_y, influence;
  int activity;
  uint state_and_traits;
};
const int fallen = 5;

layout(std430, binding = 0) readonly buffer Earlier { Instance earlier[]; };
layout(std430, binding = 1) readonly buffer Later { Instance later[]; };
// -1 in an empty row.
layout(std430, binding = 6) readonly buffer EarlierIds { int earlier_ids[]; };
layout(std430, binding = 7) readonly buffer LaterIds { int later_ids[]; };

layout(local_size_x = 256) in;

// Launches are lines of groups, since one line cannot hold the largest crowds.
uint own_row() { return gl_GlobalInvocationID.y * gl_NumWorkGroups.x * 256u + gl_GlobalInvocationID.x; }

// A row that changes hands between the two moments shows nobody.
bool is_shown(uint row) {
  return row < scene.rows && earlier_ids[row] >= 0 && earlier_ids[row] == later_ids[row];
}

#define BLENDED(row, X, Y) mix(vec2(earlier[row].X, earlier[row].Y), vec2(later[row].X, later[row].Y), scene.blend)
