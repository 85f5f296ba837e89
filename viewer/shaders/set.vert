layout(location = 0) in vec3 point;
layout(location = 1) in vec4 outward_and_bays;
layout(location = 2) in vec4 colour_and_top;
layout(location = 3) in uvec3 surface_layer_and_mover;

// A place and a facing. The first is for all that stands still.
layout(std140, binding = 2) uniform Movers { vec4 poses[1024]; };

out vec3 place;
out float bays;
flat out vec3 normal;
flat out vec4 albedo_and_top;
flat out uint surface;

// As in src/figure/set/mesh.hpp.
const uint first_switch = 1024u, flame = 6u;

void main() {
  uint mover = surface_layer_and_mover.z, bit = mover - first_switch;
  vec4 pose = poses[mover < first_switch ? mover : 0u];
  mat3 turn = mat3(pose.zw, 0, -pose.w, pose.z, 0, 0, 0, 1);
  place = turn * point + vec3(pose.xy, 0);
  normal = turn * outward_and_bays.xyz;
  bays = outward_and_bays.w;
  albedo_and_top = colour_and_top;
  surface = surface_layer_and_mover.x;
  if (surface == flame) {
    vec4 own = chances(floatBitsToUint(point.x) ^ floatBitsToUint(point.y), 0u);
    place += point.z * vec3(0.12, 0.12, 0.25) * sin(scene.time * (5 + 6 * own.xyz) + 2 * pi * own.wxy);
  }
  // What is switched off shrinks to a point.
  if (mover >= first_switch && (scene.switched[bit / 128u][bit / 32u % 4u] >> bit % 32u & 1u) == 0u) place = vec3(0);
  gl_Position = pass.to_clip * vec4(place, 1);
  // Layers of the ground lie in one plane. Each is a little further away than the one over it.
  gl_Position.z *= 1 - 1e-4 * surface_layer_and_mover.y;
}
