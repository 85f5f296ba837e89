// A user's character, from draw/baked_walk.cpp.
#define BAKED

layout(std430, binding = 5) readonly buffer Baked {
  float clip_stride, vertices, poses, unused;
  vec4 band_colours[3];  // Of the legs, the trunk and the head.
  // A run of all vertices for their colours, one for standing, and one for each pose of the walk.
  // The w of a point holds its normal.
  vec4 words[];
} baked;

vec4 baked_word(int run, int vertex) { return baked.words[run * int(baked.vertices) + vertex]; }

// Keeps the pattern of light and dark.
vec3 tinted(vec3 colour, vec4 tint) {
  return mix(colour, tint.rgb * (0.35 + 0.65 * dot(colour, vec3(1.0 / 3))), tint.a);
}
