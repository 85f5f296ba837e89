out vec3 place, normal;
out float openness;
out vec3 albedo;

vec3 normal_in(vec4 word) { return unpackSnorm4x8(floatBitsToUint(word.w)).xyz; }

void main() {
  Body body = drawn_body();
  float size = figure_of(identity.x).height / mean_height;
  float at = body.phase * baked.poses;
  vec4 standing = baked_word(1, gl_VertexID);
  vec4 before = baked_word(2 + int(at) % int(baked.poses), gl_VertexID);
  vec4 after = baked_word(2 + int(at + 1) % int(baked.poses), gl_VertexID);
  // Legs swing as far as the simulation's stride asks: see `cadence` in kernels/stages/footwork.hpp.
  float stride = body.speed / min(0.7 + 0.2 * body.speed, 1.6);
  float swing = body.has_fallen ? 0.0 : min(stride / (baked.clip_stride * size), 1.4);
  vec3 point = mix(standing.xyz, mix(before.xyz, after.xyz, fract(at)), swing);
  normal = mix(normal_in(standing), mix(normal_in(before), normal_in(after), fract(at)), min(swing, 1.0));
  place = vec3(body.place, 0) + size * oriented(body, scene.stature, point, normal);

  albedo = tinted(baked_word(0, gl_VertexID).rgb, drawn_tint());
  openness = openness_in_crowd(motion.z + 0.7, place.z);
  place.z += drawn_ground();
  gl_Position = pass.to_clip * vec4(place, 1);
}
