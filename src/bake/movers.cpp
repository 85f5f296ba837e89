#include "bake/movers.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/features/movers/place.hpp"
#include "kernels/space/mover_search.hpp"
#include "world/region.hpp"

namespace throng::bake {
namespace {

using kernels::Float2;

constexpr double radians_per_degree = std::numbers::pi / 180;

/// By its series, since the library's sine is not the same on every machine.
Float2 facing_of(double degrees) {
  const double angle = (degrees - 360 * std::round(degrees / 360)) * radians_per_degree;
  world::Point sum;
  world::Point term{1, 0};
  for (int order = 1; order < 32; ++order) {
    sum = {sum.x + term.x, sum.y + term.y};
    term = {-term.y * angle / order, term.x * angle / order};
  }
  return world::to_floats(sum);
}

/// A step blends two facings along their chord, which is as good as the arc for a small turn.
void add_keys(const scene::Mover::Key& from, const scene::Mover::Key& to, double time_step,
              std::vector<kernels::Keyframe>& keys) {
  const double seconds = to.time - from.time;
  const world::Point way{to.place.x - from.place.x, to.place.y - from.place.y};
  const int pieces = scene::Mover::pieces(from, to);
  for (int piece = 0; piece < pieces; ++piece) {
    const double share = static_cast<double>(piece) / pieces;
    keys.push_back({(from.time + seconds * share) / time_step,
                    world::to_floats({from.place.x + way.x * share, from.place.y + way.y * share}),
                    facing_of(from.angle + (to.angle - from.angle) * share),
                    world::to_floats({way.x / seconds, way.y / seconds}),
                    static_cast<float>((to.angle - from.angle) * radians_per_degree / seconds)});
  }
}

}  // namespace

Movers::Movers(const std::vector<scene::Mover>& all, double time_step) {
  for (const scene::Mover& given : all) {
    kernels::Mover& mover = movers.emplace_back();
    const scene::Mover::Key& last = given.keys.back();
    mover.period = given.loop ? (last.time - given.keys[0].time) / time_step : 0;
    mover.first_key = static_cast<int>(keys.size());
    for (std::size_t k = 1; k < given.keys.size(); ++k) {
      add_keys(given.keys[k - 1], given.keys[k], time_step, keys);
    }
    keys.push_back(
        {last.time / time_step, world::to_floats(last.place), facing_of(last.angle), {0, 0}, 0});
    mover.keys = static_cast<int>(keys.size()) - mover.first_key;

    mover.first_edge = static_cast<int>(edges.size());
    mover.rounding = static_cast<float>(given.radius);
    for (const kernels::Segment& edge : world::outline_of(given.shape)) {
      edges.push_back(edge);
      mover.extent = std::max(mover.extent, length(Float2{edge.ax, edge.ay}) + mover.rounding);
      ++mover.edges;
    }
  }
}

bool Movers::cover_at_start(Float2 place, float radius) const {
  return std::any_of(movers.begin(), movers.end(), [&](const kernels::Mover& mover) {
    const Float2 offset = place - keys[static_cast<std::size_t>(mover.first_key)].place;
    return dot(offset, offset) < kernels::square(mover.extent + radius) &&
           surface_of(edges.data(), mover, pose_at(mover, keys.data(), 0), place).distance < radius;
  });
}

}  // namespace throng::bake
