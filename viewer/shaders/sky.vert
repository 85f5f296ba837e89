out vec3 sight;

// One triangle over the whole picture, as far away as can be.
void main() {
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1;
  vec2 slope = corner * 0.5 * pass.pixels / pass.magnification;
  sight = pass.ahead.xyz + slope.x * pass.right.xyz + slope.y * pass.up.xyz;
  gl_Position = vec4(corner, 0, 1);
}
