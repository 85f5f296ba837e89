// Writes the list that drawn.glsl reads, and the draws' arguments.

struct Drawn {
  vec4 place_and_facing, feet, motion;
  uvec4 identity;
};
layout(std430, binding = 4) writeonly buffer List { Drawn list[]; };

// Ids from `first_id` up to that of the next run are of one crowd, and have one tint.
struct IdRun { uint first_id, crowd, tint; };
layout(std430, binding = 5) readonly buffer IdRuns { IdRun runs[]; };

uint first_of(uint level) {
  uint first = 0u;
  for (uint k = 0u; k < level; ++k) first += counts[k];
  return first;
}

IdRun run_of(uint row) {
  uint id = uint(earlier_ids[row]), run = 0u, count = uint(runs.length());
  for (uint jump = 1u << findMSB(count); jump > 0u; jump /= 2u) {
    if (run + jump < count && runs[run + jump].first_id <= id) run += jump;
  }
  return runs[run];
}

// As in palette.hpp.
uint mood_of(uint row) {
  uint traits = earlier[row].state_and_traits >> 16;
  if (earlier[row].activity == fallen) return 4u;
  return traits == 0u ? 0u : 1u + findLSB(traits);
}

vec4 tint_of(uint row, float speed, float density) {
  if (earlier_ids[row] == scene.selected) return vec4(1, 0, 0.7, 1);
  switch (scene.colouring) {
    case by_crowd: return scene.categories[run_of(row).crowd % 10u];
    case by_speed: return vec4(ramp(speed / scene.full_scale.x), 1);
    case by_density: return vec4(ramp(density / scene.full_scale.y), 1);
    case by_state: {
      int state = bitfieldExtract(int(earlier[row].state_and_traits), 0, 16);
      return state < 0 ? scene.activities[earlier[row].activity] : scene.categories[state % 10];
    }
    case by_mood: return scene.moods[mood_of(row)];
  }
  return pow(unpackUnorm4x8(run_of(row).tint), vec4(2.2));
}

void main() {
  uint row = own_row();
  if (row == 0u) {
    for (uint level = 0u; level + 1u < levels; ++level) {
      meshes[level].people = counts[level];
      meshes[level].first_person = first_of(level);
    }
    impostors = counts[levels - 1u];
    first_impostor = first_of(levels - 1u);
  }
  uint ticket = row < scene.rows ? tickets[row] : unseen;
  if (ticket == unseen) return;

  vec2 place = BLENDED(row, x, y), facing = normalize(BLENDED(row, facing_x, facing_y) + vec2(1e-6, 0));
  mat2 to_body = mat2(facing.x, -facing.y, facing.y, facing.x);
  float turned = later[row].gait_phase - earlier[row].gait_phase;
  float phase = fract(earlier[row].gait_phase + (turned - round(turned)) * scene.blend);
  float speed = length(BLENDED(row, vx, vy)), density = density_at(place);
  list[first_of(ticket % levels) + ticket / levels] = Drawn(
      vec4(place, facing),
      vec4(to_body * BLENDED(row, left_x, left_y), to_body * BLENDED(row, right_x, right_y)),
      vec4(phase, speed, density, earlier[row].activity == fallen),
      uvec4(earlier_ids[row], packUnorm4x8(sqrt(tint_of(row, speed, density))), floatBitsToUint(ground_at(place)), 0u));
}
