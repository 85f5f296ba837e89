in vec3 place, normal;
in float openness;
#ifdef BAKED
in vec3 albedo;
#else
flat in vec3 albedo;
#endif

out vec4 colour;

void main() {
  vec3 outward = normalize(normal);
  // Shadows are cast by coarser meshes, which must not shade the fine one.
  float sun = sunlit(place + 0.06 * scene.sun.xyz, outward);
  // Cloth and hair are brighter at a glancing angle, which parts a figure from those behind it.
  float glancing = 1 - abs(dot(outward, normalize(pass.eye.xyz - place)));
  vec3 surface = albedo + 0.01 + 0.05 * glancing * glancing * glancing;
  colour = vec4(seen_through_haze(surface * light_on(outward, sun, clamp(openness, 0.0, 1.0)), place), 1);
}
