// What every program is told. draw/uniforms.hpp has the same members. Lengths are metres from the
// scene's origin, and colours are linear.

const float pi = 3.14159265;

// The camera, or the sun while a shadow map is drawn.
layout(std140, binding = 0) uniform Pass {
  mat4 to_clip;
  vec4 sides[4];  // Planes that face inwards.
  vec4 eye, right, up, ahead;
  vec2 pixels;
  float magnification;  // Pixels a metre, at a depth of 1 m.
  float detail;         // Levels are chosen as if people were this many times as tall.
  uint is_sun, draws_all;
} pass;

layout(std140, binding = 1) uniform Scene {
  mat4 to_shadow[3];
  vec4 shadow_texel;  // Metres, by cascade.
  vec4 sun;           // Towards it.
  vec4 density_map, pressure_map, terrain_map;  // A corner, and the inverse of the size.
  vec4 ramp[5];
  vec4 categories[10];
  vec4 activities[6];
  vec4 moods[5];
  uvec4 switched[9];  // A bit for each signal that is on, then for each door that is shut.
  vec4 full_scale;  // Of the ramp: for speed, density and pressure.
  float time, visibility, blend;
  uint cascades, rows, colouring, overlays;
  int selected, hidden;
  float stature;  // The height of the character, in multiples of 1.75 m.
} scene;

const uint by_crowd = 1u, by_speed = 2u, by_density = 3u, by_state = 4u, by_mood = 5u;
const uint density_overlay = 1u, pressure_overlay = 2u;

layout(binding = 1) uniform sampler2D densities;

float density_at(vec2 place) {
  return textureLod(densities, (place - scene.density_map.xy) * scene.density_map.zw, 0).r;
}

layout(binding = 3) uniform sampler2D heights;

float ground_at(vec2 place) {
  return scene.terrain_map.z == 0 ? 0.0 : textureLod(heights, (place - scene.terrain_map.xy) * scene.terrain_map.zw, 0).r;
}

// From 1 at `full` down to 0 at `none`. `smoothstep` is undefined with its edges that way round.
float fade(float full, float none, float value) { return 1 - smoothstep(full, none, value); }

vec3 ramp(float share) {
  float place = clamp(share, 0.0, 0.9999) * 4;
  return mix(scene.ramp[int(place)].rgb, scene.ramp[int(place) + 1].rgb, fract(place));
}

float pixels_per_metre(vec3 place) {
  float depth = dot(place - pass.eye.xyz, pass.ahead.xyz);
  return pass.is_sun != 0u ? pass.magnification : pass.magnification / max(depth, 0.01);
}

uint scramble(uint word) {
  word = (word ^ word >> 16) * 0x7FEB352Du;
  word = (word ^ word >> 15) * 0x846CA68Bu;
  return word ^ word >> 16;
}

// Four independent numbers from 0 to 1.
vec4 chances(uint key, uint purpose) { return unpackUnorm4x8(scramble(key * 8u + purpose + 0x9E3779B9u)); }
