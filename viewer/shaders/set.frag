// As in src/figure/set/mesh.hpp.
const uint land = 0u, paving = 1u, matting = 2u, wall = 3u, facade = 4u, roof = 5u, flame = 6u, lamp = 7u;
const float storey = 3.2;

in vec3 place;
in float bays;
flat in vec3 normal;
flat in vec4 albedo_and_top;
flat in uint surface;

layout(binding = 2) uniform sampler2D pressures;

out vec4 colour;

float grain(vec2 cell) {
  return float(scramble(uint(int(cell.x)) * 7919u + uint(int(cell.y)) * 104729u) >> 16) / 65535 - 0.5;
}

float mottle(vec2 at) {
  vec2 cell = floor(at), share = smoothstep(0.0, 1.0, fract(at));
  return mix(mix(grain(cell), grain(cell + vec2(1, 0)), share.x),
             mix(grain(cell + vec2(0, 1)), grain(cell + 1), share.x), share.y);
}

// The share of a pixel, `blur` wide, that stripes cover: they start at whole numbers.
vec2 stripes(vec2 at, vec2 width, vec2 blur) {
  vec2 low = at - 0.5 * blur, high = at + 0.5 * blur;
  return ((floor(high) - floor(low)) * width + min(fract(high), width) - min(fract(low), width)) / blur;
}

vec3 with_overlays(vec3 albedo, float density) {
  if ((scene.overlays & density_overlay) != 0u) {
    albedo = mix(albedo, 0.55 * ramp(density / scene.full_scale.y), 0.9 * smoothstep(0.0, 0.25, density));
  }
  if ((scene.overlays & pressure_overlay) != 0u) {
    float pressure = textureLod(pressures, (place.xy - scene.pressure_map.xy) * scene.pressure_map.zw, 0).r;
    float share = pressure / scene.full_scale.z;
    albedo = mix(albedo, 0.55 * ramp(share), 0.95 * smoothstep(0.0, 0.02, share));
  }
  return albedo;
}

void main() {
  vec2 flat_at = abs(normal.z) > 0.5 ? place.xy : vec2(dot(place.xy, vec2(-normal.y, normal.x)), place.z);
  vec2 blur = max(fwidth(flat_at), 1e-3);
  float sharp = fade(0.1, 0.7, max(blur.x, blur.y));
  vec3 albedo = albedo_and_top.rgb * (1 + 0.12 * mottle(flat_at / 7) * fade(1.0, 6.0, max(blur.x, blur.y)));
  float openness = 1;
  if (surface == paving) {
    vec2 joints = stripes(flat_at, vec2(0.018), blur);
    albedo *= (1 + 0.1 * sharp * grain(floor(flat_at))) * (1 - 0.35 * max(joints.x, joints.y));
  } else if (surface == land || surface == matting) {
    albedo *= 1 + 0.1 * sharp * mottle(flat_at * 1.3);
  } else if (surface != roof) {
    openness = mix(0.7, 1.0, smoothstep(0.0, 1.2, place.z));
  }
  vec2 window = vec2(bays, place.z / storey), window_blur = max(fwidth(window), 1e-3);
  if (surface == facade && window.y < floor(albedo_and_top.w / storey)) {
    vec2 panes = stripes(window - vec2(0.25, 0.3), vec2(0.5), window_blur);
    albedo = mix(albedo, vec3(0.05, 0.07, 0.1) * (1 + sharp * grain(floor(window))), panes.x * panes.y);
  }
  float sun = sunlit(place, normal);
  if (surface == paving || surface == matting) {
    float density = density_at(place.xy);
    albedo = with_overlays(albedo, density);
    // An overlay must be legible under the crowd that it describes.
    openness = scene.overlays != 0u ? 1.0 : openness_in_crowd(density, 0.0);
    sun = scene.overlays != 0u ? mix(sun, 1.0, 0.75) : sun;
  }
  vec3 light = albedo * light_on(normal, sun, openness);
  if (surface == flame) light = mix(vec3(2.4, 1.3, 0.1), vec3(1.3, 0.08, 0.01), sqrt(clamp(place.z / albedo_and_top.w, 0.0, 1.0)));
  // A signal's albedo is its cycle, when in that it opens, and for how long.
  if (surface == lamp) light = mod(scene.time - albedo_and_top.y, albedo_and_top.x) < albedo_and_top.z ? vec3(0.05, 2, 0.3) : vec3(2, 0.03, 0.02);
  colour = vec4(seen_through_haze(light, place), 1);
}
