in vec3 sight;

out vec4 colour;

void main() {
  vec3 way = normalize(sight);
  float height = max(way.z, 0.0);
  vec3 sky = mix(vec3(0.16, 0.33, 0.75), horizon, exp(-4.5 * height));
  float glare = pow(max(dot(way, scene.sun.xyz), 0.0), 24) * min(8 * height, 1.0);
  colour = vec4(developed(sky + 0.5 * glare * sunlight), 1);
}
