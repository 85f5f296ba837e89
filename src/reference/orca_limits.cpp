#include "reference/orca_limits.hpp"

#include <limits>
#include <tuple>

#include "kernels/models/orca/settings.hpp"

namespace throng::reference {
namespace {

Vec unit(Vec vector) { return vector / vector.norm(); }

/// From the origin past a disc: on its left if `side` is 1, and on its right if it is -1.
Vec past(Vec centre, double radius, double side) {
  const double angle = std::atan2(centre.y, centre.x) + side * std::asin(radius / centre.norm());
  return {std::cos(angle), std::sin(angle)};
}

/// One end of a wall, relative to the agent.
struct End {
  Vec place;
  Vec beyond;   ///< Along the wall's line, past this end.
  Vec next;     ///< Along the wall that starts here.
  double side;  ///< 1 for the left end, and -1 for the right.

  /// The tip of a wall with no thickness is convex, though it turns neither way.
  [[nodiscard]] bool is_convex() const {
    return side * outer(beyond, next) <= (inner(beyond, next) < 0 ? 1e-6 : 0);
  }
};

/// The ray that bounds a wall's velocity obstacle at one end.
struct Leg {
  Leg(const End& end, double radius, double horizon)
      : start(end.place / horizon),
        way(end.is_convex() ? past(end.place, radius, end.side) : end.beyond) {
    // The next wall stands out further, and brings a limit of its own.
    hidden = end.is_convex() && end.side * outer(way, end.next) >= 0;
    way = hidden ? end.next : way;
    outward = end.side * way.perpendicular();
  }

  [[nodiscard]] bool is_beside(Vec velocity) const { return inner(velocity - start, way) >= 0; }
  [[nodiscard]] double distance(Vec velocity) const {
    return is_beside(velocity) ? std::abs(inner(velocity - start, outward))
                               : std::numeric_limits<double>::infinity();
  }

  Vec start, way, outward;
  bool hidden;
};

std::optional<Limit> touching_limit(const End& left, const End& right, Vec nearest) {
  const bool at_left = inner(left.place, left.beyond) < 0;
  const bool at_right = inner(right.place, right.beyond) < 0;
  if ((at_left && !left.is_convex()) ||
      (at_right && (!right.is_convex() || outer(right.next, right.place) > 0))) {
    return std::nullopt;
  }
  return Limit{{}, unit(-1 * nearest)};
}

std::optional<Limit> wall_limit(End left, End right, double radius, double horizon, Vec velocity) {
  const Vec face = left.beyond.perpendicular();
  if (const Vec nearest = closest_point(left.place, right.place, {}); nearest.norm() <= radius) {
    return touching_limit(left, right, nearest);
  }
  const bool end_on = std::abs(inner(left.place, face)) <= radius;
  if (end_on) {
    const bool left_is_nearer = left.place.norm() < right.place.norm();
    const End& near = left_is_nearer ? left : right;
    End& far = left_is_nearer ? right : left;
    if (!near.is_convex()) {
      return std::nullopt;
    }
    far = {near.place, far.beyond, far.beyond, far.side};
  }
  const Leg left_leg(left, radius, horizon);
  const Leg right_leg(right, radius, horizon);
  const auto limit = [&](const Leg& leg, Vec outward) {
    return Limit{leg.start + radius / horizon * outward, outward};
  };
  const bool past_left = !end_on && inner(velocity - left_leg.start, left.beyond) > 0;
  const bool past_right = !end_on && inner(velocity - right_leg.start, right.beyond) > 0;
  if (!left_leg.is_beside(velocity) && (past_left || (end_on && !right_leg.is_beside(velocity)))) {
    return limit(left_leg, unit(velocity - left_leg.start));
  }
  if (!right_leg.is_beside(velocity) && past_right) {
    return limit(right_leg, unit(velocity - right_leg.start));
  }
  const Leg& leg =
      left_leg.distance(velocity) <= right_leg.distance(velocity) ? left_leg : right_leg;
  if (!end_on && !past_left && !past_right &&
      std::abs(inner(velocity - leg.start, face)) <= leg.distance(velocity)) {
    return limit(leg, face);
  }
  return leg.hidden ? std::nullopt : std::optional(limit(leg, leg.outward));
}

}  // namespace

Limit disc_limit(Vec centre, double radius, double horizon, Vec velocity) {
  const Vec from_centre = velocity - centre / horizon;
  const bool faces_the_cap = inner(from_centre, centre) < -radius * from_centre.norm();
  if (faces_the_cap || centre.norm() <= radius) {
    return {(centre + radius * unit(from_centre)) / horizon, unit(from_centre)};
  }
  const double side = outer(centre, velocity) > 0 ? 1 : -1;
  return {{}, side * past(centre, radius, side).perpendicular()};
}

std::vector<Limit> wall_limits(const Setting& setting, const Agent& agent, Vec velocity,
                               double range, double leniency) {
  const std::vector<kernels::Segment>& walls = setting.walls();
  std::vector<std::pair<double, std::size_t>> facing;
  for (const std::size_t index : setting.unhidden_walls(agent.position)) {
    const Vec a{walls[index].ax, walls[index].ay};
    const Vec b{walls[index].bx, walls[index].by};
    const double distance = (closest_point(a, b, agent.position) - agent.position).norm();
    if (outer(b - a, agent.position - a) > 0 && distance < range) {
      facing.emplace_back(distance, index);
    }
  }
  std::sort(facing.begin(), facing.end());
  facing.resize(std::min<std::size_t>(facing.size(), 16));

  const double horizon = setting.settings<kernels::orca::Settings>(agent).wall_horizon;
  std::vector<Limit> limits;
  for (const auto& [distance, index] : facing) {
    const Vec a = Vec{walls[index].ax, walls[index].ay} - agent.position;
    const Vec b = Vec{walls[index].bx, walls[index].by} - agent.position;
    const auto covers = [&](const Limit& limit) {
      return std::min(limit.depth(a / horizon), limit.depth(b / horizon)) >=
             agent.radius / horizon - leniency;
    };
    const kernels::WallJoints& joints = setting.scene.joints[index];
    const End left{b, unit(b - a), widen(joints.after), 1};
    const End right{a, unit(a - b), -1 * widen(joints.before), -1};
    if (limits.size() < 8 && std::ranges::none_of(limits, covers)) {
      if (const auto limit = wall_limit(left, right, agent.radius, horizon, velocity)) {
        limits.push_back(*limit);
      }
    }
  }
  return limits;
}

}  // namespace throng::reference
