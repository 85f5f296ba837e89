// Poses src/figure/mannequin_mesh.cpp, whose x is forward, y to the left and z up. The
// simulation says where each foot is, and the rest of the body follows from that: there are no clips.

const uint trunk = 0u, head = 1u, arm = 2u, leg = 3u, foot = 4u, hem = 5u;

const vec3 hip = vec3(0, 0.088, 0.93), shoulder = vec3(0, 0.192, 1.42), neck = vec3(0, 0, 1.52);
const float half_leg = 0.43, upper_arm = 0.28, ankle_height = 0.07;
const vec3 ball = vec3(0.13, 0, 0), heel = vec3(-0.06, 0, 0);
// A foot further than this from the body is in the air, as in a run.
const float reach = 0.48;

struct Body {
  vec2 place, facing;
  vec2 left, right;  // The feet, in the body's frame.
  float phase, speed;
  bool has_fallen;
};

// Each leans the top towards x, swings it towards -y, or turns x towards y.
mat3 pitch(float angle) {
  float c = cos(angle), s = sin(angle);
  return mat3(c, 0, -s, 0, 1, 0, s, 0, c);
}
mat3 roll(float angle) {
  float c = cos(angle), s = sin(angle);
  return mat3(1, 0, 0, 0, c, s, 0, -s, c);
}
mat3 yaw(float angle) {
  float c = cos(angle), s = sin(angle);
  return mat3(c, s, 0, -s, c, 0, 0, 0, 1);
}

float running(Body body) { return smoothstep(1.9, 2.7, body.speed); }

// The point of the sole under the ankle, as if the foot were flat. Metres.
vec3 sole_of(Body body, float side) {
  vec2 at = side > 0 ? body.left : body.right;
  float swing = (body.phase < 0.5) == (side < 0) ? fract(2 * body.phase) : 0.0;
  float beyond = max(length(at) - reach, 0.0);
  float lift = sin(pi * swing) * (0.02 + 0.03 * min(body.speed, 1.5) + running(body) * (0.36 - 0.33 * swing));
  return vec3(at * (1 - 0.8 * beyond / (reach + beyond)), lift + 0.35 * beyond);
}

// A foot rolls on its ball behind the body, and on its heel in front.
vec3 on_foot(vec3 sole, vec3 point, inout vec3 normal) {
  float angle = min(2 * max(-sole.x - 0.1, 0.0), 0.9) - 1.1 * max(sole.x - 0.14, 0.0);
  vec3 pivot = angle > 0 ? ball : heel;
  mat3 turn = pitch(angle);
  normal = turn * normal;
  return sole + pivot + turn * (point - pivot);
}

// Stretches a bone that hung down from the origin so that it runs between two joints.
mat3 bone(vec3 from, vec3 to, vec3 sideways) {
  vec3 along = (from - to) / half_leg;
  return mat3(normalize(cross(sideways, along)), sideways, along);
}

vec3 on_leg(vec3 joint, vec3 ankle, vec3 point, float bend, inout vec3 normal) {
  vec3 span = joint - ankle;
  vec3 sideways = normalize(cross(span, vec3(1, 0, 0)));
  float slack = sqrt(max(half_leg * half_leg - 0.25 * dot(span, span), 0.0004));
  vec3 knee = ankle + 0.5 * span + slack * normalize(cross(sideways, span));
  mat3 thigh = bone(joint, knee, sideways), shin = bone(knee, ankle, sideways);
  normal = mix(thigh * normal, shin * normal, bend);
  return mix(joint + thigh * point, knee + shin * (point + vec3(0, 0, half_leg)), bend);
}

// `stride` is how far the foot on this side is ahead of the other.
vec3 on_arm(Body body, Figure figure, float side, float stride, vec3 point, float bend, inout vec3 normal) {
  float run = running(body);
  float swing = -stride * (0.3 + 0.35 * figure.habits.x + 0.25 * run) - 0.2 * run - 0.04;
  float flex = 0.2 + 0.2 * figure.habits.y + 0.7 * max(swing, 0.0) + 1.25 * run;
  float spread = 0.07 + 0.3 * (figure.girth - 0.9);
  if (body.has_fallen) {
    swing = 0.1;
    flex = 0.35;
    spread = 0.5 + 1.7 * (side > 0 ? figure.habits.x : figure.habits.y);
  } else if (figure.habits.z > 0.86 && side * (figure.habits.w - 0.25) < 0) {
    // A hand that holds something.
    swing *= 0.25;
    flex = 1.75;
  }
  mat3 upper = roll(side * spread) * pitch(-swing), lower = upper * pitch(-flex);
  vec3 elbow = vec3(0, 0, -upper_arm);
  normal = mix(upper * normal, lower * normal, bend);
  return mix(upper * point, upper * elbow + lower * (point - elbow), bend);
}

vec3 shaped(Figure figure, vec3 point) {
  float chest = smoothstep(1.0, 1.3, point.z), belly = fade(0.0, 0.25, abs(point.z - 1.1));
  float width = mix(1.0, mix(1.06, 0.89, chest), figure.curves) * sqrt(figure.girth);
  float bust = 0.14 * figure.curves * fade(0.0, 0.12, abs(point.z - 1.29));
  float front = step(0.0, point.x) * (bust + belly * max(figure.girth - 1.05, 0.0) * 1.5);
  return point * vec3(figure.girth + front, width, 1);
}

// From the body's frame to the world's axes. The fallen lie on the back, with the head behind.
vec3 oriented(Body body, float stature, vec3 point, inout vec3 normal) {
  if (body.has_fallen) {
    point = vec3(hip.z * stature - point.z, point.y, point.x + 0.11 * stature);
    normal = vec3(-normal.z, normal.y, normal.x);
  }
  mat3 heading = mat3(body.facing, 0, -body.facing.y, body.facing.x, 0, 0, 0, 1);
  normal = heading * normal;
  return heading * point;
}

// Where a vertex of the character is in the world. `side` is 1 on the left and -1 on the right, and
// `bend` goes from 0 above a knee or an elbow to 1 below it.
vec3 posed(Body body, Figure figure, uint part, float side, float bend, vec3 point, inout vec3 normal) {
  vec3 left = sole_of(body, 1.0) / figure.height, right = sole_of(body, -1.0) / figure.height;
  if (body.has_fallen) {
    left = vec3(0, 0.1 + 0.25 * figure.habits.z, 0.2 * figure.habits.w);
    right = vec3(0, -0.16, 0.02);
  }
  float run = running(body), idle = body.has_fallen ? 0.0 : fade(0.1, 0.35, body.speed);
  float clock = scene.time * (0.5 + 0.4 * figure.habits.x) + 60 * figure.habits.y;
  float stride = left.x - right.x;
  vec3 pelvis = vec3(0.25 * idle * (left.xy + right.xy), hip.z - 0.004 - 0.03 * run);
  pelvis.y += 0.018 * (1 - 0.6 * run) * sin(2 * pi * body.phase) + 0.016 * idle * sin(clock);
  pelvis.z += min(left.z, right.z) * 0.6 - 0.19 * (1 - 0.7 * run) * min(left.x * left.x + right.x * right.x, 0.45);
  float lean = body.has_fallen ? 0.0 : 0.025 * min(body.speed, 3.0) + 0.1 * run;

  if (part == leg || part == foot) {
    vec3 sole = side > 0 ? left : right, unused = vec3(0);
    vec3 joint = hip * vec3(1, side, 1);
    if (part == foot) {
      point = on_foot(sole, point - vec3(0, joint.y, 0), normal);
      point.z = max(point.z, 0.0);
    } else {
      vec3 top_end = pelvis + vec3(0.015 * side * stride, shaped(figure, joint).y, 0);
      point = on_leg(top_end, on_foot(sole, vec3(0, 0, ankle_height), unused),
                     (point - joint) * vec3(vec2(figure.girth), 1), bend, normal);
    }
  } else {
    float upward = part == trunk || part == hem ? smoothstep(0.95, 1.4, point.z) : 1.0;
    if (part == arm) {
      vec3 joint = shoulder * vec3(1, side, 1);
      vec3 thickness = vec3(vec2(figure.girth - 0.1 * figure.curves), 1);
      point = shaped(figure, joint) + on_arm(body, figure, side, side * stride, (point - joint) * thickness, bend, normal);
    } else if (part == head) {
      float glance = sin(0.6 * clock) * sin(0.23 * clock + 2);
      mat3 turn = yaw((0.25 + 0.45 * idle) * glance - 0.13 * stride) * pitch(0.16 * figure.habits.w - 0.7 * lean);
      point = neck + turn * (point - neck) * inversesqrt(figure.height);
      normal = turn * normal;
    } else {
      point = shaped(figure, point);
      // A hem is pushed out by whichever leg comes nearest.
      float push = point.x > 0 ? max(left.x + left.z, right.x + right.z) : 0.5 * min(left.x, right.x);
      point.x += part == hem ? 0.55 * bend * push * abs(normal.x) : 0.0;
    }
    mat3 turn = pitch(lean * upward) * yaw(stride * mix(-0.1, 0.13, upward));
    point = pelvis + turn * (point - vec3(0, 0, hip.z));
    normal = turn * normal;
  }

  return vec3(body.place, 0) + oriented(body, 1.0, point, normal) * figure.height;
}
