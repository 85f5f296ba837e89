flat in vec4 left_leg, right_leg, spine;
flat in vec4 skull;
flat in vec3 head_colour, trunk_colour, leg_colour;

out vec4 colour;

bool within(vec2 pixel, vec4 ends, float metres) {
  vec2 along = ends.zw - ends.xy, offset = pixel - ends.xy;
  offset -= along * clamp(dot(offset, along) / max(dot(along, along), 1e-9), 0.0, 1.0);
  return dot(offset, offset) < metres * metres * skull.z * skull.z;
}

// In alpha, whether the figure covers the pixel at all.
vec4 figure_at(vec2 pixel) {
  if (within(pixel, skull.xyxy, 0.1)) return vec4(head_colour, 1);
  if (within(pixel, spine, skull.w)) return vec4(trunk_colour, 1);
  return within(pixel, left_leg, 0.068) || within(pixel, right_leg, 0.068) ? vec4(leg_colour, 1) : vec4(0);
}

void main() {
#ifdef SHADOW
  if (figure_at(gl_FragCoord.xy).a == 0) discard;
#else
  // Each sample is tested by itself, so people smaller than a pixel add up as meshes would.
  const vec2 samples[4] = vec2[](vec2(-1, -3), vec2(3, -1), vec2(-3, 1), vec2(1, 3));
  vec4 sum = vec4(0);
  int covered = 0;
  for (int k = 0; k < 4; ++k) {
    vec4 found = figure_at(gl_FragCoord.xy + samples[k] / 8);
    sum += found;
    covered |= int(found.a) << k;
  }
  if (covered == 0) discard;
  gl_SampleMask[0] = covered;
  colour = sum / sum.a;
#endif
}
