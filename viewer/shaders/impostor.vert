// Someone far away is one point, on which impostor.frag draws a head, a trunk and two legs.

flat out vec4 left_leg, right_leg, spine;  // The two ends of each, in pixels.
flat out vec4 skull;  // Its middle, the pixels in a metre, and the half width of the trunk in metres.
flat out vec3 head_colour, trunk_colour, leg_colour;

// The mean of two materials, with the sheen of person.frag.
vec3 albedo_of(Figure figure, uint material, uint other, float share) {
#ifdef BAKED
  int band = material == hair ? 2 : material == top ? 1 : 0;
  return 0.02 + tinted(baked.band_colours[band].rgb, drawn_tint());
#else
  return 0.02 + mix(colour_of(identity.x, figure, material, drawn_tint()).rgb,
                    colour_of(identity.x, figure, other, drawn_tint()).rgb, share);
#endif
}

void main() {
  Body body = drawn_body();
  Figure figure = figure_of(identity.x);
  figure.height *= scene.stature;
  vec3 forward = vec3(body.facing, 0), leftward = vec3(-body.facing.y, body.facing.x, 0);
  vec3 upright = body.has_fallen ? -forward : vec3(0, 0, 1);
  vec3 middle = vec3(body.place, drawn_ground() + (body.has_fallen ? 0.3 : 0.9 * figure.height));
  gl_Position = pass.to_clip * vec4(middle, 1);
  vec2 centre = (gl_Position.xy / gl_Position.w * 0.5 + 0.5) * pass.pixels;

  float scale = pixels_per_metre(middle) * figure.height;
  vec3 sight = pass.is_sun != 0u ? pass.ahead.xyz : (middle - pass.eye.xyz) / gl_Position.w;
  // Off the axis of the lens, what comes nearer also moves outwards.
  mat3x2 to_pixels = scale * transpose(mat2x3(pass.right.xyz - dot(sight, pass.right.xyz) * pass.ahead.xyz,
                                              pass.up.xyz - dot(sight, pass.up.xyz) * pass.ahead.xyz));
  vec2 up = to_pixels * upright, left = to_pixels * leftward;
  mat2 on_ground = mat2(body.has_fallen ? vec2(0) : to_pixels * forward, left);
  left_leg = vec4(centre + 0.07 * left, centre - 0.84 * up + on_ground * clamp(body.left, -reach, reach));
  right_leg = vec4(centre - 0.07 * left, centre - 0.84 * up + on_ground * clamp(body.right, -reach, reach));
  vec3 across = normalize(cross(sight, upright) + 1e-3 * leftward);
  spine = vec4(centre + 0.12 * up, centre + 0.45 * up);
  skull = vec4(centre + 0.75 * up, scale, mix(0.12, 0.2, abs(dot(leftward, across))));
  gl_PointSize = 2 * max(0.9 * length(up), 0.3 * scale) + 0.4 * scale + 1.5;
  // A point whose middle is outside the picture would be dropped whole.
  vec2 inside = clamp(centre, vec2(0.5), pass.pixels - 0.5);
  gl_Position.xy = (inside / pass.pixels * 2 - 1) * gl_Position.w;
  if (pass.is_sun != 0u) return;

  // Lit as the mean of the side that is seen.
  vec3 back = -normalize(sight), side = normalize(back + vec3(0, 0, 0.15));
  float cosine = dot(side, scene.sun.xyz), facing_sun = 0.25 + (0.33 + 0.1 * cosine) * cosine;
  vec3 sun = sunlight * facing_sun, sky = mix(ground_light, skylight, 0.5 + 0.33 * side.z);
  float high = sunlit(middle + vec3(0, 0, 0.5) + 0.9 * scene.sun.xyz, vec3(0));
  float low = high * max(1 - 0.22 * motion.z, 0.15);
  float face = clamp(0.3 + 0.4 * dot(back, forward) - 0.3 * back.z, 0.0, 1.0);
  head_colour = seen_through_haze(albedo_of(figure, hair, skin, face) * (sun * high + sky), middle);
  vec3 on_trunk = sun * mix(low, high, 0.7) + sky * openness_in_crowd(motion.z + 0.7, 1.2);
  trunk_colour = seen_through_haze(albedo_of(figure, top, sleeve, 0.3) * on_trunk, middle);
  vec3 on_legs = sun * low + sky * openness_in_crowd(motion.z + 0.7, 0.5);
  leg_colour = seen_through_haze(albedo_of(figure, trousers, trouser_leg, 0.6) * on_legs, middle);
}
