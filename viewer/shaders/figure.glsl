// What someone looks like follows from their id alone.

// As in src/figure/mannequin_mesh.hpp.
const uint skin = 0u, hair = 1u, top = 2u, sleeve = 3u, trousers = 4u, trouser_leg = 5u, shoe = 6u,
           dark = 7u, long_hair = 8u, skirt = 9u, bag = 10u, peak = 11u;

struct Figure {
  float height;  // In multiples of 1.75 m.
  float girth;
  float curves;  // 1 for narrow shoulders and wide hips.
  vec4 habits;
};

const float mean_height = 0.975;

// src/figure/wardrobe.cpp gives people the same heights.
Figure figure_of(uint id) {
  vec4 body = chances(id, 0u);
  float curves = step(0.5, body.x);
  return Figure(1.01 - 0.07 * curves + 0.085 * (body.y + body.z - 1), 0.9 + 0.3 * body.w * body.w,
                curves, chances(id, 1u));
}

vec3 from_srgb(uint rgb) {
  vec3 encoded = unpackUnorm4x8(rgb).bgr;
  return encoded * encoded * (0.7 + 0.3 * encoded);
}

const uint tops[24] = uint[](
    0x1C1D21u, 0x24262Bu, 0x1F2B45u, 0x2A3A5Cu, 0x3C3F45u, 0x6D7178u, 0xA9ACB0u, 0xE4E2DCu,
    0xEDEBE6u, 0xD8CBB0u, 0xA98A5Fu, 0x4F5A3Cu, 0x2F5545u, 0x6E2630u, 0xB0332Eu, 0xC8642Bu,
    0xD9AE3Cu, 0x3C6FAEu, 0x86A9CFu, 0x2C7F86u, 0xD69AA4u, 0x5B4275u, 0x5A4232u, 0xC9D3DDu);
const uint bottoms[8] = uint[](0x1B1C20u, 0x222B3Fu, 0x2F4262u, 0x4C6688u, 0x383A3Fu, 0x26272Bu,
                               0x9A8A6Cu, 0x4A4A3Au);
const uint shoes[4] = uint[](0x1A1A1Cu, 0x3F2C20u, 0xD8D6D0u, 0x2A2C33u);
const uint hairs[8] = uint[](0x161312u, 0x1E1815u, 0x2E2018u, 0x453022u, 0x654630u, 0xA88750u,
                             0x7A3F22u, 0x9B9893u);

// A colour, and in alpha whether the person has that part at all. `tint` covers the clothes.
vec4 colour_of(uint id, Figure figure, uint material, vec4 tint) {
  vec4 picks = chances(id, 2u) * 0.999, wears = chances(id, 3u);
  float tone = picks.x * picks.x;
  vec3 complexion = mix(from_srgb(0xDDAE90u), from_srgb(0x54362Au), sqrt(tone));
  vec3 upper = mix(from_srgb(tops[int(picks.y * 24)]) * (0.8 + 0.25 * wears.w), tint.rgb, tint.a);
  vec3 lower = mix(from_srgb(bottoms[int(picks.z * 8)]), tint.rgb * 0.6, tint.a);
  vec3 other = mix(from_srgb(tops[int(fract(picks.y * 7 + picks.w) * 23.9)]) * 0.7, tint.rgb, tint.a);
  bool in_coat = wears.x > 0.88, in_skirt = wears.x < 0.24 * figure.curves, in_cap = wears.y > 0.9;
  vec3 head = in_cap ? other : from_srgb(hairs[int(picks.w * (8 - 5 * tone))]);
  switch (material) {
    case skin: return vec4(complexion, 1);
    case hair: return vec4(mix(head, tint.rgb, 0.7 * tint.a), 1);
    case top: return vec4(upper, 1);
    case sleeve: return vec4(wears.z < 0.35 && !in_coat ? complexion : upper, 1);
    case trousers: return vec4(lower, 1);
    case trouser_leg: return vec4(in_skirt || wears.z < 0.08 ? complexion : lower, 1);
    case shoe: return vec4(from_srgb(shoes[int(wears.w * 3.99)]), 1);
    case long_hair: return vec4(head, wears.y < 0.7 * figure.curves);
    case skirt: return vec4(in_coat ? upper : lower, in_coat || in_skirt);
    case bag: return vec4(other, fract(wears.w * 5) < 0.2);
    case peak: return vec4(other, in_cap);
  }
  return vec4(0.02, 0.015, 0.012, 1);
}
