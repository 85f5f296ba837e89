layout(location = 4) in vec4 point_and_bend;
layout(location = 5) in vec4 normal_and_side;
layout(location = 6) in uvec2 part_and_material;

out vec3 place, normal;
out float openness;
flat out vec3 albedo;

void main() {
  Figure figure = figure_of(identity.x);
  vec4 colour = colour_of(identity.x, figure, part_and_material.y, drawn_tint());
  normal = normal_and_side.xyz;
  place = posed(drawn_body(), figure, part_and_material.x, normal_and_side.w, point_and_bend.w,
                point_and_bend.xyz, normal);
  albedo = colour.rgb;
  openness = openness_in_crowd(motion.z + 0.7, place.z);
  place.z += drawn_ground();
  // A part that the person lacks shrinks to a point outside the picture.
  gl_Position = colour.a == 0 ? vec4(2, 2, 0, 1) : pass.to_clip * vec4(place, 1);
}
