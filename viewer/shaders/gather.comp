// Writes the list that drawn.glsl reads, and the draws' arguments.

struct Drawn {
  vec4 place_and_facing, feet, motion;
  uvec4 identity;
};
layout(std430, binding = 4) writeonly buffer List { Drawn list[]; };
layout(std430, binding = 5) readonly buffer Crowds { uint first_ids[]; };
layout(std430, binding = 6) readonly buffer Tints { uint tints[]; };  // By id, or none at all.

uint first_of(uint level) {
  uint first = 0u;
  for (uint k = 0u; k < level; ++k) first += counts[k];
  return first;
}

uint crowd_of(uint id) {
  uint crowd = 0u;
  for (uint jump = 512u; jump > 0u; jump /= 2u) {
    if (crowd + jump < first_ids.length() && first_ids[crowd + jump] <= id) crowd += jump;
  }
  return crowd;
}

// As in palette.hpp.
uint mood_of(uint id) {
  uint traits = earlier[id].state_and_traits >> 16;
  if (earlier[id].activity == fallen) return 4u;
  return traits == 0u ? 0u : 1u + findLSB(traits);
}

vec4 tint_of(uint id, float speed, float density) {
  if (int(id) == scene.selected) return vec4(1, 0, 0.7, 1);
  switch (scene.colouring) {
    case by_crowd: return scene.categories[crowd_of(id) % 10u];
    case by_speed: return vec4(ramp(speed / scene.full_scale.x), 1);
    case by_density: return vec4(ramp(density / scene.full_scale.y), 1);
    case by_state: {
      int state = bitfieldExtract(int(earlier[id].state_and_traits), 0, 16);
      return state < 0 ? scene.activities[earlier[id].activity] : scene.categories[state % 10];
    }
    case by_mood: return scene.moods[mood_of(id)];
  }
  return id < tints.length() ? pow(unpackUnorm4x8(tints[id]), vec4(2.2)) : vec4(0);
}

void main() {
  uint id = own_id();
  if (id == 0u) {
    for (uint level = 0u; level + 1u < levels; ++level) {
      meshes[level].people = counts[level];
      meshes[level].first_person = first_of(level);
    }
    impostors = counts[levels - 1u];
    first_impostor = first_of(levels - 1u);
  }
  uint ticket = id < scene.people ? tickets[id] : unseen;
  if (ticket == unseen) return;

  vec2 place = BLENDED(id, x, y), facing = normalize(BLENDED(id, facing_x, facing_y) + vec2(1e-6, 0));
  mat2 to_body = mat2(facing.x, -facing.y, facing.y, facing.x);
  float turned = later[id].gait_phase - earlier[id].gait_phase;
  float phase = fract(earlier[id].gait_phase + (turned - round(turned)) * scene.blend);
  float speed = length(BLENDED(id, vx, vy)), density = density_at(place);
  list[first_of(ticket % levels) + ticket / levels] = Drawn(
      vec4(place, facing),
      vec4(to_body * BLENDED(id, left_x, left_y), to_body * BLENDED(id, right_x, right_y)),
      vec4(phase, speed, density, earlier[id].activity == fallen),
      uvec4(id, packUnorm4x8(sqrt(tint_of(id, speed, density))), floatBitsToUint(ground_at(place)), 0u));
}
