#include "figure/set/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "figure/palette.hpp"
#include "figure/set/geometry.hpp"
#include "figure/set/triangulate.hpp"

namespace throng::figure {
namespace {

constexpr Colour land_colour{92, 100, 84}, paving_colour{140, 137, 131}, goal_colour{88, 138, 108};
constexpr Colour wall_colour{192, 186, 175}, road_colour{66, 66, 70};
constexpr std::array<Colour, 5> mover_colours{
    {{170, 48, 38}, {205, 205, 200}, {40, 62, 110}, {45, 45, 48}, {120, 126, 130}}};
constexpr std::array<Colour, 4> building_colours{
    {{205, 190, 165}, {176, 140, 118}, {196, 196, 192}, {170, 168, 156}}};

/// Walls that have no thickness of their own get this. Metres.
constexpr float thin_wall = 0.1F;
/// Holes that are thicker than this are buildings. Metres.
constexpr float least_building = 6;
constexpr float bay_width = 2.6F;

struct Solid {
  float height;
  Colour colour;
  Surface surface = Surface::wall;
  std::uint32_t mover = 0;
};

Outline outline_of(const Area::Ring& ring, Point origin) {
  Outline outline;
  for (const Point point : ring) {
    if (const glm::vec2 corner = to_local(point, origin);
        outline.empty() || corner != outline.back())
      outline.push_back(corner);
  }
  if (outline.size() > 1 && outline.front() == outline.back()) outline.pop_back();
  return outline;
}

std::vector<Outline> outlines_of(const Area& area, Point origin) {
  std::vector<Outline> rings;
  for (const Area::Polygon& polygon : area.polygons) {
    for (const Area::Ring& ring : polygon) rings.push_back(outline_of(ring, origin));
  }
  return rings;
}

Outline disc(glm::vec2 centre, float radius) {
  constexpr int sides = 32;
  Outline outline;
  for (int k = 0; k < sides; ++k) {
    const float angle = 2 * std::numbers::pi_v<float> * static_cast<float>(k) / sides;
    outline.push_back(centre + radius * glm::vec2(std::cos(angle), std::sin(angle)));
  }
  return outline;
}

template <class Visit>
void for_each_edge(const Outline& ring, Visit visit) {
  for (std::size_t k = 0; k < ring.size(); ++k) visit(ring[k], ring[(k + 1) % ring.size()]);
}

bool encloses(const std::vector<Outline>& rings, glm::vec2 point) {
  bool inside = false;
  for (const Outline& ring : rings) {
    for_each_edge(ring, [&](glm::vec2 a, glm::vec2 b) {
      inside ^= (a.y > point.y) != (b.y > point.y) &&
                point.x < glm::mix(a.x, b.x, (point.y - a.y) / (b.y - a.y));
    });
  }
  return inside;
}

/// As `encloses`, with the edge.
bool covers(const std::vector<Outline>& rings, glm::vec2 point) {
  constexpr float hair = 0.005F;
  return std::ranges::any_of(Box{point, point}.widened(hair).corners(),
                             [&](glm::vec2 near) { return encloses(rings, near); }) ||
         std::ranges::any_of(rings, [&](const Outline& ring) {
           return std::ranges::any_of(
               ring, [&](glm::vec2 corner) { return glm::distance(corner, point) < hair; });
         });
}

/// Four times the area over the perimeter: the side of a square, and twice the width of a strip.
float thickness_of(const Outline& ring) {
  float twice_area = 0;
  float perimeter = 0;
  for_each_edge(ring, [&](glm::vec2 a, glm::vec2 b) {
    twice_area += glm::dot(left_of(a - ring[0]), b - ring[0]);
    perimeter += glm::distance(a, b);
  });
  return 2 * std::abs(twice_area) / perimeter;
}

class Builder {
 public:
  explicit Builder(const SceneInfo& scene) : scene_(scene), set_(scene.set) {
    for (const Block& block : set_.blocks) blocks_.push_back(outlines_of(block.area, scene.origin));
    for (const Area::Polygon& polygon : set_.walkable.polygons)
      islands_.push_back(outline_of(polygon.front(), scene.origin));
  }

  SetMesh build() && {
    if (!set_.scenery.corners.empty()) {
      add_scenery();
    } else if (set_.buildings.empty()) {
      add_walls();
    }
    for (const Building& building : set_.buildings) add_building(building);
    for (const Crossing& crossing : set_.crossings)
      if (set_.signal_cycle > 0 && crossing.open_for > 0) add_signals(crossing);
    for (std::size_t k = 0; k < set_.obstacles.size(); ++k) add_mover(set_.obstacles[k], k);
    for (std::size_t k = 0; k < set_.doors.size(); ++k) add_door(k);
    mesh_.casters = mesh_.vertices.size();
    for (std::size_t k = 0; k < set_.hazards.size(); ++k) add_flames(k);
    add_ground();
    return std::move(mesh_);
  }

 private:
  void add_flat(const std::vector<Outline>& rings, const Solid& look, std::uint32_t layer = 0) {
    for (const glm::vec2 corner : triangulate(rings)) {
      mesh_.vertices.push_back({{corner, look.height},
                                {0, 0, 1},
                                0,
                                linear(look.colour),
                                0,
                                look.surface,
                                layer,
                                look.mover});
    }
  }

  /// The solid is on the right of each ring.
  void add_solid(const std::vector<Outline>& rings, const Solid& solid) {
    mesh_.tallest = std::max(mesh_.tallest, solid.height);
    for (const Outline& ring : rings) {
      for_each_edge(ring, [&](glm::vec2 a, glm::vec2 b) {
        if (a == b) return;
        const glm::vec3 outward(left_of(glm::normalize(b - a)), 0);
        const float h = solid.height;
        const float bays = std::round(glm::distance(a, b) / bay_width);
        for (const glm::vec3 point : {glm::vec3(b, 0), {a, 0}, {a, h}, {b, 0}, {a, h}, {b, h}}) {
          mesh_.vertices.push_back({point, outward, glm::vec2(point) == a ? 0 : bays,
                                    linear(solid.colour), h, solid.surface, 0, solid.mover});
        }
      });
    }
    constexpr Colour roofing{128, 126, 124};
    add_flat(rings, {solid.height, solid.surface == Surface::facade ? roofing : solid.colour,
                     Surface::roof, solid.mover});
  }

  /// A wall on the right of the line, a little longer so that corners close.
  void add_thin_wall(glm::vec2 a, glm::vec2 b, float overhang_a, float overhang_b,
                     const Solid& solid) {
    const glm::vec2 along = glm::normalize(b - a) * thin_wall;
    add_solid(
        {{a, b, b - left_of(along) + overhang_b * along, a - left_of(along) - overhang_a * along}},
        solid);
  }

  void add_edge(const Outline& ring) {
    if (ring.size() < 3 || set_.look.edge_height == 0) return;
    const auto way = [&](std::size_t k) {
      return glm::normalize(ring[(k + 1) % ring.size()] - ring[k % ring.size()]);
    };
    // The tangent of half the turn, which mitres the corner.
    const auto mitre = [&](std::size_t k) {
      const float tangent =
          glm::dot(left_of(way(k)), way(k + 1)) / std::max(1 + glm::dot(way(k), way(k + 1)), 0.3F);
      return std::max(tangent, 0.0F);
    };
    for (std::size_t k = 0; k < ring.size(); ++k) {
      add_thin_wall(ring[k], ring[(k + 1) % ring.size()], mitre(k + ring.size() - 1), mitre(k),
                    {static_cast<float>(set_.look.edge_height), wall_colour});
    }
  }

  [[nodiscard]] Solid solid_for(const Outline& hole, std::optional<double> height = {}) const {
    const bool is_building = height || thickness_of(hole) > least_building;
    Solid solid{static_cast<float>(height.value_or(is_building ? set_.look.building_height
                                                               : set_.look.wall_height)),
                is_building
                    ? building_colours[mesh_.vertices.size() / 3 % 7 % building_colours.size()]
                    : wall_colour};
    bool has_windows = is_building;
    for (std::size_t k = 0; k < blocks_.size(); ++k) {
      if (std::ranges::all_of(hole, [&](glm::vec2 corner) { return covers(blocks_[k], corner); })) {
        solid.height = static_cast<float>(set_.blocks[k].height.value_or(solid.height));
        solid.colour = set_.blocks[k].colour.value_or(solid.colour);
        has_windows = has_windows && !set_.blocks[k].colour;
      }
    }
    constexpr float two_storeys = 6.4F;
    if (has_windows && solid.height >= two_storeys) solid.surface = Surface::facade;
    return solid;
  }

  void add_hole(const Outline& hole, std::size_t own_island) {
    if (hole.size() < 2) return;
    const Solid solid = solid_for(hole);
    if (hole.size() == 2) {
      const glm::vec2 aside = left_of(glm::normalize(hole[1] - hole[0])) * (thin_wall / 2);
      add_thin_wall(hole[0] + aside, hole[1] + aside, 0, 0, solid);
      return;
    }
    // Walkable ground within a hole is a courtyard.
    std::vector<Outline> rings{hole};
    for (std::size_t k = 0; k < islands_.size(); ++k) {
      if (k != own_island && encloses({hole}, islands_[k].front())) rings.push_back(islands_[k]);
    }
    add_solid(rings, solid);
  }

  void add_walls() {
    for (const Outline& island : islands_) add_edge(island);
    for (std::size_t k = 0; k < islands_.size(); ++k) {
      const Area::Polygon& polygon = set_.walkable.polygons[k];
      for (std::size_t ring = 1; ring < polygon.size(); ++ring)
        add_hole(outline_of(polygon[ring], scene_.origin), k);
    }
  }

  void add_building(const Building& building) {
    std::vector<Outline> rings = outlines_of(building.area, scene_.origin);
    for (Outline& ring : rings) std::ranges::reverse(ring);
    if (!rings.empty()) add_solid(rings, solid_for(rings[0], building.height));
  }

  void add_scenery() {
    const auto local = [&](std::size_t k) {
      const auto& [x, y, z] = set_.scenery.corners[k];
      return glm::vec3(to_local({x, y}, scene_.origin), z - set_.scenery.terrain.lowest);
    };
    for (std::size_t k = 0; k < set_.scenery.corners.size(); k += 3) {
      const glm::vec3 normal =
          glm::normalize(glm::cross(local(k + 1) - local(k), local(k + 2) - local(k)));
      const bool is_floor = normal.z > 0.69F;
      for (const glm::vec3 point : {local(k), local(k + 1), local(k + 2)}) {
        mesh_.vertices.push_back({point, normal, 0, linear(is_floor ? paving_colour : wall_colour),
                                  0, is_floor ? Surface::paving : Surface::roof, 0, 0});
        mesh_.tallest = std::max(mesh_.tallest, point.z + 2);
      }
    }
  }

  /// A post with a lamp, on the right of either end.
  void add_signals(const Crossing& crossing) {
    const glm::vec2 a = to_local(crossing.from, scene_.origin);
    const glm::vec2 b = to_local(crossing.to, scene_.origin);
    const glm::vec2 aside =
        left_of(glm::normalize(b - a)) * static_cast<float>(crossing.width / 2 + 0.2);
    for (const glm::vec2 foot : {a - aside, b + aside}) {
      const auto square = [&](float half) {
        const auto corners = Box{foot, foot}.widened(half).corners();
        return std::vector<Outline>{{corners.rbegin(), corners.rend()}};
      };
      add_solid(square(0.04F), {2.3F, road_colour});
      const std::size_t first = mesh_.vertices.size();
      add_solid(square(0.13F), {0.35F, road_colour});
      for (SetVertex& vertex : std::span(mesh_.vertices).subspan(first)) {
        vertex.point.z += 2.3F;
        vertex.surface = Surface::lamp;
        vertex.albedo = {set_.signal_cycle, crossing.opens, crossing.open_for};
      }
    }
  }

  void add_zebra(const Crossing& crossing) {
    const double length =
        std::hypot(crossing.to.x - crossing.from.x, crossing.to.y - crossing.from.y);
    const auto at = [&](double metres) {
      return Point{std::lerp(crossing.from.x, crossing.to.x, metres / length),
                   std::lerp(crossing.from.y, crossing.to.y, metres / length)};
    };
    for (double start = 0.3; start + 0.5 < length; ++start)
      add_flat({strip_along({at(start), at(start + 0.5)}, static_cast<float>(crossing.width))},
               {0, {215, 213, 205}, Surface::matting}, 0);
    if (length > 0)
      add_flat(
          {strip_along({crossing.from, crossing.to}, static_cast<float>(crossing.width) + 0.1F)},
          {0, road_colour, Surface::matting}, 1);
  }

  void add_mover(const MovingObstacle& obstacle, std::size_t index) {
    std::vector<Outline> rings = outlines_of(obstacle.shape, {});
    if (rings.empty()) rings.push_back(disc({0, 0}, static_cast<float>(obstacle.radius)));
    for (Outline& ring : rings) std::ranges::reverse(ring);
    add_solid(rings, {static_cast<float>(obstacle.height),
                      mover_colours[set_.has_roads ? index % mover_colours.size() : 0],
                      Surface::wall, static_cast<std::uint32_t>(index + 1)});
  }

  /// Clockwise.
  [[nodiscard]] Outline strip_along(const Door& door, float width) const {
    const glm::vec2 a = to_local(door.from, scene_.origin);
    const glm::vec2 b = to_local(door.to, scene_.origin);
    const glm::vec2 aside = left_of(glm::normalize(b - a)) * (width / 2);
    return {a + aside, b + aside, b - aside, a - aside};
  }

  void add_door(std::size_t index) {
    add_solid(
        {strip_along(set_.doors[index], 0.08F)},
        {std::clamp(static_cast<float>(set_.look.wall_height), 0.5F, door_height), door_colour,
         Surface::wall, first_switch + static_cast<std::uint32_t>(set_.hazards.size() + index)});
  }

  /// Thin pyramids in a sunflower's pattern, tallest in the middle.
  void add_flames(std::size_t index) {
    const auto radius = static_cast<float>(set_.hazards[index].radius);
    const float count = std::min(std::ceil(14 * radius), 400.0F);
    for (int k = 0; k < static_cast<int>(count); ++k) {
      const auto way = [](float angle) { return glm::vec2(std::cos(angle), std::sin(angle)); };
      const float angle = 2.39996F * static_cast<float>(k);
      const float out = std::sqrt(static_cast<float>(k) / count);
      const float width = 1.5F * radius / std::sqrt(count);
      const glm::vec2 foot = to_local(set_.hazards[index].centre, scene_.origin) +
                             way(angle) * out * (radius - width / 2);
      const float height = (1.3F + std::sqrt(radius)) * (1 - 0.6F * out);
      for (const float side : {0.0F, 2.0944F, 4.1888F}) {
        for (const glm::vec3 point : {glm::vec3(foot + way(angle + side) * width, 0),
                                      {foot + way(angle + side + 2.0944F) * width, 0},
                                      {foot, height}}) {
          mesh_.vertices.push_back({point,
                                    {0, 0, 1},
                                    0,
                                    linear(hazard_colour),
                                    height,
                                    Surface::flame,
                                    0,
                                    first_switch + static_cast<std::uint32_t>(index)});
        }
      }
    }
  }

  void add_ground() {
    constexpr float point_goal = 0.4F, sill = 0.3F, horizon = 100'000;
    const bool is_level = set_.scenery.corners.empty();
    for (const Crossing& crossing : set_.crossings) add_zebra(crossing);
    for (const Door& door : set_.doors)
      add_flat({strip_along(door, sill)}, {0, door_colour, Surface::matting}, 0);
    for (const Area& place : set_.places)
      add_flat(outlines_of(place, scene_.origin), {0, place_colour, Surface::paving}, 1);
    for (const Area& goal : set_.goals) {
      std::vector<Outline> rings = outlines_of(goal, scene_.origin);
      for (const Point point : goal.points)
        rings.push_back(disc(to_local(point, scene_.origin), point_goal));
      const float height =
          is_level || rings.empty() ? 0 : ground_height(scene_, rings[0][0]) + 0.04F;
      add_flat(rings, {height, goal_colour, Surface::paving}, 2);
    }
    std::uint32_t layer = 3;
    for (std::size_t k = blocks_.size(); k-- > 0;) {
      if (const auto& floor = set_.blocks[k].floor)
        add_flat(blocks_[k], {0, *floor, Surface::matting}, layer++);
    }
    const Box world = Box::of(scene_);
    if (set_.has_roads) {
      const auto corners = world.widened(10).corners();
      add_flat(outlines_of(set_.walkable, scene_.origin), {0, paving_colour, Surface::paving},
               layer);
      add_flat({{corners.begin(), corners.end()}}, {0, road_colour, Surface::matting}, layer + 1);
    } else if (is_level) {
      for (const Outline& island : islands_)
        add_flat({island}, {0, paving_colour, Surface::paving}, layer);
    }
    // In rings of growing size: across one huge triangle, depths and places would be too coarse.
    Outline inner;
    for (float margin = 20; margin < horizon; margin *= 4) {
      const auto corners = world.widened(margin).corners();
      const Outline outer(corners.begin(), corners.end());
      add_flat({outer, inner}, {is_level ? 0 : -0.3F, land_colour, Surface::land}, layer + 2);
      inner = outer;
    }
  }

  const SceneInfo& scene_;
  const Set& set_;
  std::vector<std::vector<Outline>> blocks_;
  std::vector<Outline> islands_;  ///< The outer rings of the walkable area.
  SetMesh mesh_;
};

}  // namespace

SetMesh make_set(const SceneInfo& scene) { return Builder(scene).build(); }

glm::vec4 pose_of(const MovingObstacle& obstacle, double time, Point origin) {
  const std::vector<MovingObstacle::Key>& keys = obstacle.keys;
  if (const double period = keys.back().time - keys.front().time;
      obstacle.loop && period > 0 && time > keys.front().time) {
    time = keys.front().time + std::fmod(time - keys.front().time, period);
  }
  const auto next = std::ranges::upper_bound(keys, time, {}, &MovingObstacle::Key::time);
  const MovingObstacle::Key& from = next == keys.begin() ? *next : *(next - 1);
  const MovingObstacle::Key& to = next == keys.end() ? from : *next;
  const double share = &from == &to ? 0 : (time - from.time) / (to.time - from.time);
  const double angle = glm::radians(std::lerp(from.angle, to.angle, share));
  return {to_local({std::lerp(from.place.x, to.place.x, share),
                    std::lerp(from.place.y, to.place.y, share)},
                   origin),
          std::cos(angle), std::sin(angle)};
}

}  // namespace throng::figure
