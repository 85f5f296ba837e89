// An entry of the list that gather.comp writes.

layout(location = 0) in vec4 place_and_facing;
layout(location = 1) in vec4 feet;
layout(location = 2) in vec4 motion;
layout(location = 3) in uvec4 identity;

Body drawn_body() {
  return Body(place_and_facing.xy, place_and_facing.zw, feet.xy, feet.zw, motion.x, motion.y, motion.w != 0);
}

float drawn_ground() { return uintBitsToFloat(identity.z); }

vec4 drawn_tint() {
  vec4 root = unpackUnorm4x8(identity.y);
  return root * root;
}
