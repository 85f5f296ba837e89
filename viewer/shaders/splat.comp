// Shares each person between the four nearest cells, in fixed point.

layout(binding = 0, r32ui) uniform uimage2D sums;

void main() {
  uint row = own_row();
  if (!is_shown(row)) return;
  vec2 at = (BLENDED(row, x, y) - scene.density_map.xy) * scene.density_map.zw * imageSize(sums) - 0.5;
  for (int k = 0; k < 4; ++k) {
    ivec2 corner = ivec2(k & 1, k >> 1);
    vec2 share = mix(1 - fract(at), fract(at), vec2(corner));
    imageAtomicAdd(sums, ivec2(floor(at)) + corner, uint(share.x * share.y * 1024 + 0.5));
  }
}
