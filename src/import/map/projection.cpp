#include "import/map/projection.hpp"

#include <fmt/format.h>

#include <numbers>

#include "base/limits.hpp"
#include "world/rings.hpp"

namespace throng::imports {
namespace {

using world::Point;

/// Onto the plane that touches the WGS 84 ellipsoid at the origin, to second order: lengths are
/// true within 3 parts in a million at 10 km.
class Projection {
 public:
  explicit Projection(Point origin)
      : origin_(origin), sine_(std::sin(origin.y * radian)), cosine_(std::cos(origin.y * radian)) {}

  Point operator()(Point place) const {
    constexpr double equator = 6'378'137, eccentricity2 = 0.006'694'379'990'14;
    const double bulge = 1 - eccentricity2 * sine_ * sine_;
    const double across = equator / std::sqrt(bulge);
    const double east = std::remainder(place.x - origin_.x, 360) * radian;
    const double north = (place.y - origin_.y) * radian * across * (1 - eccentricity2) / bulge;
    return {east * (across * cosine_ - north * sine_),
            north + east * east * across * sine_ * cosine_ / 2};
  }

 private:
  static constexpr double radian = std::numbers::pi / 180;

  Point origin_;
  double sine_, cosine_;
};

template <class Map>
void transform(std::vector<Feature>& features, Map map) {
  const auto move = [&](Point& point) { point = map(point); };
  for (Feature& feature : features) {
    std::ranges::for_each(feature.points, move);
    for (std::vector<Point>& line : feature.lines) {
      std::ranges::for_each(line, move);
    }
    world::for_each_vertex(feature.area, move);
  }
}

}  // namespace

std::optional<Point> to_metres(std::vector<Feature>& features, const world::Box& box,
                               const PlanFile& file) {
  const bool is_geographic = box.low.x >= -180 && box.high.x <= 180 && box.low.y >= -89 &&
                             box.high.y <= 89 && (box.height() < 1 || file.options.origin);
  if (file.options.scale || !is_geographic) {
    const double scale = file.scale(
        "its coordinates are not the longitude and latitude of one town, so their unit is unknown",
        1);
    if (file.options.origin) {
      file.where().fail(
          "origin is for longitude and latitude, and scale is for other coordinates: keep one of "
          "them in [world]");
    }
    transform(features, [scale](Point point) { return point * scale; });
    return std::nullopt;
  }
  const Point middle = box.width() > 180 ? box.low : (box.low + box.high) * 0.5;
  const Point origin = file.options.origin.value_or(
      Point{std::round(middle.x * 1e4) / 1e4, std::round(middle.y * 1e4) / 1e4});
  transform(features, Projection(origin));
  return origin;
}

void check_span(const world::Box& box, const char* subject, const PlanFile& file) {
  if (!(std::max(box.width(), box.height()) <= limits::world_side &&
        std::max(-box.low.x, -box.low.y) < limits::coordinate &&
        std::max(box.high.x, box.high.y) < limits::coordinate)) {
    file.where().fail(
        fmt::format("its {} span {:.6g} by {:.6g} m, and the limit is {} m a side: crop it, "
                    "or check scale in [world]",
                    subject, box.width(), box.height(), limits::world_side));
  }
}

}  // namespace throng::imports
