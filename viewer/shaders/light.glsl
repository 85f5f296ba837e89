// Sun, sky, shadows and haze.

const vec3 sunlight = vec3(1.85, 1.66, 1.38);
const vec3 skylight = vec3(0.40, 0.48, 0.63), ground_light = vec3(0.27, 0.24, 0.20);
const vec3 horizon = vec3(0.92, 1.02, 1.16);

layout(binding = 0) uniform sampler2DArrayShadow shadows;

// The share of the sun that reaches a surface.
float sunlit(vec3 place, vec3 normal) {
  vec3 found = vec3(-1);
  float layer = 0;
  for (int k = int(scene.cascades) - 1; k >= 0; --k) {
    // Off the surface by more than the filter's reach, or it would shade itself.
    vec3 at = (scene.to_shadow[k] * vec4(place + normal * (1.6 * scene.shadow_texel[k]), 1)).xyz;
    if (all(lessThan(abs(at - 0.5), vec3(0.498)))) {
      found = at;
      layer = k;
    }
  }
  float reach = 0.5 / textureSize(shadows, 0).x;
  float lit = 0;
  for (int k = 0; k < 4; ++k) {
    vec2 offset = vec2((k & 1) * 2 - 1, (k & 2) - 1) * reach;
    lit += 0.25 * texture(shadows, vec4(found.xy + offset, layer, found.z));
  }
  return found.x < 0 ? 1.0 : lit;
}

// `openness` is the share of the sky that a surface sees.
vec3 light_on(vec3 normal, float sun, float openness) {
  vec3 ambient = mix(ground_light, skylight, 0.5 + 0.5 * normal.z);
  return sunlight * (sun * max(dot(normal, scene.sun.xyz), 0.0)) + ambient * openness;
}

// The lower someone's part, the more of the sky their neighbours hide.
float openness_in_crowd(float density, float height) {
  return 1 - min(0.17 * density, 0.72) * clamp(1.05 - height / 1.7, 0.0, 1.0);
}

// Rolls the highlights off, encodes for the screen, and adds a little contrast.
vec3 developed(vec3 light) {
  vec3 held = light * inversesqrt(1 + 0.75 * light * light);
  vec3 encoded = pow(min(held, 1.0), vec3(1 / 2.2));
  return mix(encoded, smoothstep(0.0, 1.0, encoded), 0.22);
}

vec3 seen_through_haze(vec3 light, vec3 place) {
  // Growing faster than distance, it leaves the subject clear and still hides the horizon.
  float share = distance(place, pass.eye.xyz) / scene.visibility;
  return developed(mix(horizon, light, exp(-3 * share * sqrt(share))));
}
