layout(location = 0) in vec2 point;
layout(location = 1) in vec4 ink;

flat out vec4 shade;

void main() {
  shade = vec4(ink.rgb, 1);
  gl_Position = pass.to_clip * vec4(point, ground_at(point) + 0.02, 1);
  if (ink.a > 0) gl_Position.z = 0.999 * gl_Position.w;
}
