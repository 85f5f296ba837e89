// Gives everyone in view a level of detail, and a rank within it.

const float bounding_radius = 1.25;
const vec3 least_pixels = vec3(170, 52, 19);  // Of height, for each mesh.

shared uint in_group[levels], group_first[levels];

uint level_of(uint row) {
  if (!is_shown(row) || (earlier_ids[row] == scene.hidden && pass.is_sun == 0u)) return unseen;
  if (pass.draws_all != 0u) return 0u;
  vec4 middle = vec4(BLENDED(row, x, y), 0.9 * scene.stature, 1);
  middle.z += ground_at(middle.xy);
  for (int k = 0; k < 4; ++k) {
    if (dot(pass.sides[k], middle) < -bounding_radius * scene.stature) return unseen;
  }
  float height = 1.75 * scene.stature * pass.detail * pixels_per_metre(middle.xyz);
  return uint(dot(vec3(lessThan(vec3(height), least_pixels)), vec3(1)));
}

void main() {
  uint row = own_row(), lane = gl_LocalInvocationIndex;
  if (lane < levels) in_group[lane] = 0u;
  barrier();
  // A group counts by itself first, or a million threads would queue for four counters.
  uint level = level_of(row);
  uint rank = level == unseen ? 0u : atomicAdd(in_group[level], 1u);
  barrier();
  if (lane < levels) group_first[lane] = atomicAdd(counts[lane], in_group[lane]);
  barrier();
  if (row < scene.rows) {
    tickets[row] = level == unseen ? unseen : (group_first[level] + rank) * levels + level;
  }
}
