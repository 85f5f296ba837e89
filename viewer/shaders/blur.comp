// Turns the sums of splat.comp into people a square metre.

layout(local_size_x = 16, local_size_y = 16) in;
layout(binding = 0, r32ui) readonly uniform uimage2D sums;
layout(binding = 1, r32f) writeonly uniform image2D smoothed;

void main() {
  ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
  uint sum = 0u;
  for (int k = 0; k < 9; ++k) {
    ivec2 offset = ivec2(k % 3, k / 3) - 1;
    sum += imageLoad(sums, cell + offset).r << (2 - abs(offset.x) - abs(offset.y));
  }
  vec2 per_metre = scene.density_map.zw * imageSize(sums);
  imageStore(smoothed, cell, vec4(sum * per_metre.x * per_metre.y / (16 * 1024)));
}
