#include "reference/setting.hpp"

namespace throng::reference {
namespace {

double coarse_error(const bake::Baked& scene) {
  const world::Box& box = scene.ground.region().box();
  return Judge::fine + 2.5e-7 * std::max(box.width(), box.height());
}

}  // namespace

Vec closest_point(Vec a, Vec b, Vec point) {
  const Vec along = b - a;
  return along == Vec{} ? a : a + saturate(inner(point - a, along) / inner(along, along)) * along;
}

Vec closest_point(const kernels::Segment& segment, Vec point) {
  return closest_point({segment.ax, segment.ay}, {segment.bx, segment.by}, point);
}

Setting::Setting(const bake::Baked& baked, bool judges)
    : scene(baked),
      dt(baked.info.time_step),
      seed(baked.info.seed),
      coarse(coarse_error(baked)),
      judging(judges),
      segments_(baked.ground.walls()) {
  // Doors are filed where they stand when shut.
  bake::FeatureState all_shut;
  all_shut.switches.states.assign(scene.switches.all.size(), {1, 1, 0});
  show_doors(all_shut);
  const std::vector<kernels::Segment>& walls = segments_;
  for (std::size_t wall = 0; wall < walls.size(); ++wall) {
    const Vec a{walls[wall].ax, walls[wall].ay};
    const Vec along = Vec{walls[wall].bx, walls[wall].by} - a;
    const int pieces = static_cast<int>(along.norm()) + 1;
    for (int piece = 0; piece < pieces; ++piece) {
      const Vec middle = a + (piece + 0.5) / pieces * along;
      walls_.add(wall, middle - Vec{0.5, 0.5}, middle + Vec{0.5, 0.5});
    }
  }
  show_doors(scene.features);
}

void Setting::show_doors(const bake::FeatureState& features) const {
  for (std::size_t k = scene.switches.signals.size(); k < features.switches.states.size(); ++k) {
    const auto& [ax, ay, bx, by, scale] = scene.switches.all[k].door;
    const auto first = static_cast<std::size_t>(scene.switches.all[k].first_wall);
    const bool is_shut = features.switches.states[k].on == 1;
    segments_[first] =
        is_shut ? kernels::Segment{ax, ay, bx, by, scale} : scene.ground.walls()[first];
    segments_[first + 1] =
        is_shut ? kernels::Segment{bx, by, ax, ay, scale} : scene.ground.walls()[first];
  }
}

std::optional<Vec> Setting::nearest_wall_point(Vec point, double range, Judge& judge) const {
  std::vector<Vec> points;
  for (const std::size_t wall : walls_.near(point, range + coarse)) {
    points.push_back(closest_point(segments_[wall], point));
  }
  const auto distance = [&](Vec other) { return (other - point).norm(); };
  const auto nearest = std::min_element(points.begin(), points.end(),
                                        [&](Vec a, Vec b) { return distance(a) < distance(b); });
  if (nearest == points.end() || distance(*nearest) >= range) {
    return std::nullopt;
  }
  for (const Vec other : points) {
    judge.doubt_if(distance(other) < distance(*nearest) + coarse &&
                   (other - *nearest).norm() > coarse);
  }
  return *nearest;
}

bool Setting::wall_between(const Agent& a, const Agent& b, Judge& judge) const {
  return (b.position - a.position).norm() >= a.clearance &&
         !is_open(a.position, b.position, 0, judge);
}

bool Setting::is_open(Vec from, Vec to, double half_width, Judge& judge) const {
  const Vec sight = to - from;
  // The signed distance of a point from the line through `from` along `way`.
  const auto side = [](Vec start, Vec way, Vec point) {
    return outer(way, point - start) / way.norm();
  };
  bool blocked = false;
  for (const std::size_t index : walls_.near(from + 0.5 * sight, sight.norm() / 2 + half_width)) {
    const kernels::Segment& wall = segments_[index];
    const Vec a{wall.ax, wall.ay};
    const Vec b{wall.bx, wall.by};
    if (side(a, b - a, from) * side(a, b - a, to) < 0) {
      const double first = side(from, sight, a);
      const double second = side(from, sight, b);
      judge.doubt_if(std::min(std::abs(first), std::abs(second)) < coarse);
      blocked = blocked || first * second <= 0;
    }
    blocked = blocked ||
              (half_width > 0 && judge.shorter(std::abs(side(from, sight, a)), half_width) &&
               judge.shorter(0, inner(a - from, sight)) && judge.shorter(inner(a - to, sight), 0));
  }
  return !blocked;
}

Vec Setting::in_cells(Vec point) const {
  const auto count = [](double value, float corner) {
    return (static_cast<float>(value) - corner) * static_cast<float>(1 / 1.5);
  };
  const kernels::Float2 corner = scene.ground.grid().corner;
  return {count(point.x, corner.x), count(point.y, corner.y)};
}

std::vector<std::size_t> Setting::unhidden_walls(Vec point) const {
  const Vec cells = in_cells(point);
  const int cell =
      static_cast<int>(cells.y) * scene.ground.grid().columns + static_cast<int>(cells.x);
  std::vector<std::size_t> walls;
  for (int k = item(scene.ground.start(), cell); k < item(scene.ground.start(), cell + 1); ++k) {
    walls.push_back(static_cast<std::size_t>(item(scene.ground.nearby(), k).wall));
  }
  return walls;
}

std::size_t Setting::node_under(int graph, Vec point, Judge& judge) const {
  const nav::Graph& nodes = item(scene.routes.graphs, graph).graph;
  const auto lookup = [&](Vec at) {
    const Vec cells = nodes.shape.inverse_spacing * (at - widen(nodes.shape.corner));
    const int column = static_cast<int>(cells.x);
    const int row = static_cast<int>(cells.y);
    const int tile = item(nodes.tiles, row / 4 * nodes.shape.tile_columns + column / 4);
    return tile / 2 + (tile % 2 == 1 ? row % 4 * 4 + column % 4 : 0);
  };
  judge.doubt_if(lookup(point - Vec{coarse, coarse}) != lookup(point + Vec{coarse, coarse}));
  return static_cast<std::size_t>(lookup(point));
}

Buckets file_agents(const std::vector<Agent>& agents) {
  Buckets buckets;
  for (std::size_t index = 0; index < agents.size(); ++index) {
    buckets.add(index, agents[index].position, agents[index].position);
  }
  return buckets;
}

std::vector<const Agent*> Surroundings::near(const Agent& self, double range) const {
  std::vector<const Agent*> others;
  for (const std::size_t index : filed_.near(self.position, range)) {
    if (agents_[index].id != self.id) {
      others.push_back(&agents_[index]);
    }
  }
  return others;
}

}  // namespace throng::reference
