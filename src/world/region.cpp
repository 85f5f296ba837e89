#include "world/region.hpp"

#include <algorithm>
#include <cmath>

namespace throng::world {
namespace {

template <class Visit>
void for_each_edge(std::span<const Polygon> polygons, Visit visit) {
  for (const Polygon& polygon : polygons) {
    for (const Ring& ring : polygon.rings) {
      for (std::size_t k = 0; k < ring.size(); ++k) {
        visit(ring[k], ring[(k + 1) % ring.size()]);
      }
    }
  }
}

}  // namespace

kernels::Segment segment_between(Point from, Point to) {
  const kernels::Float2 a = to_floats(from);
  const kernels::Float2 b = to_floats(to);
  const float length2 = dot(b - a, b - a);
  return {a.x, a.y, b.x, b.y, length2 > 1e-12F ? 1 / length2 : 0};
}

std::vector<kernels::Segment> outline_of(const Shape& shape) {
  std::vector<kernels::Segment> outline;
  for_each_edge(shape.polygons,
                [&](Point from, Point to) { outline.push_back(segment_between(from, to)); });
  for (const Point point : shape.points) {
    outline.push_back(segment_between(point, point));
  }
  return outline;
}

std::vector<kernels::WallJoints> joints_of(const Shape& shape) {
  std::vector<kernels::WallJoints> joints;
  for (const Polygon& polygon : shape.polygons) {
    for (const Ring& ring : polygon.rings) {
      const std::size_t size = ring.size();
      const auto direction = [&](std::size_t k) {
        return unit_or(to_floats(ring[(k + 1) % size]) - to_floats(ring[k % size]), {1.0F, 0.0F});
      };
      for (std::size_t k = 0; k < size; ++k) {
        joints.push_back({direction(k + size - 1), direction(k + 1)});
      }
    }
  }
  return joints;
}

bool is_convex(const Shape& shape) {
  if (shape.polygons.size() != 1 || shape.polygons[0].rings.size() != 1) {
    return false;
  }
  const Ring& ring = shape.polygons[0].rings[0];
  for (std::size_t k = 0; k < ring.size(); ++k) {
    const Point a = ring[k];
    const Point b = ring[(k + 1) % ring.size()];
    const Point c = ring[(k + 2) % ring.size()];
    if ((b.x - a.x) * (c.y - b.y) < (b.y - a.y) * (c.x - b.x)) {
      return false;
    }
  }
  return true;
}

Region::Region(std::span<const Polygon> polygons)
    : box_{polygons[0].rings[0][0], polygons[0].rings[0][0]} {
  double edges = 0;
  double climb = 0;
  for_each_edge(polygons, [&](Point a, Point b) {
    box_ = {{std::min(box_.low.x, a.x), std::min(box_.low.y, a.y)},
            {std::max(box_.high.x, a.x), std::max(box_.high.y, a.y)}};
    area_ += (a.x * b.y - a.y * b.x) / 2;
    perimeter_ += std::sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
    edges += 1;
    climb += std::abs(b.y - a.y);
  });
  // Bands so high that an edge lies in about five of them.
  bands_per_metre_ = 4 * edges / std::max(climb, 1e-9);
  bands_.resize(static_cast<std::size_t>(box_.height() * bands_per_metre_) + 1);
  for_each_edge(polygons, [&](Point a, Point b) {
    if (a.y != b.y) {
      const std::size_t last = band_of(std::max(a.y, b.y));
      for (std::size_t band = band_of(std::min(a.y, b.y)); band <= last; ++band) {
        bands_[band].push_back({a, b});
      }
    }
  });
}

std::size_t Region::band_of(double y) const {
  return static_cast<std::size_t>(
      std::clamp((y - box_.low.y) * bands_per_metre_, 0.0, static_cast<double>(bands_.size() - 1)));
}

template <class Visit>
void Region::for_each_crossing(double y, Visit visit) const {
  for (const auto& [a, b] : bands_[band_of(y)]) {
    if ((a.y <= y) != (b.y <= y)) {
      visit(a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y));
    }
  }
}

bool Region::contains(Point point) const {
  bool inside = false;
  for_each_crossing(point.y, [&](double x) { inside = inside != (x > point.x); });
  return inside;
}

std::vector<double> Region::crossings(double y) const {
  std::vector<double> xs;
  for_each_crossing(y, [&](double x) { xs.push_back(x); });
  std::sort(xs.begin(), xs.end());
  return xs;
}

RegionSampler::RegionSampler(const Region& region) {
  const Box& box = region.box();
  const int rows = static_cast<int>(std::clamp(box.height() / 0.05, 64.0, 8192.0));
  strip_height_ = box.height() / rows;
  for (int row = 0; row < rows; ++row) {
    const double y = box.low.y + row * strip_height_;
    const std::vector<double> xs = region.crossings(y + strip_height_ / 2);
    for (std::size_t k = 0; k + 1 < xs.size(); k += 2) {
      strips_.push_back({{xs[k], y}, length_});
      length_ += xs[k + 1] - xs[k];
    }
  }
  if (strips_.empty()) {
    strips_.push_back({box.low, 0});
  }
}

Point RegionSampler::sample(double u, double v) const {
  const double along = u * length_;
  const Strip& strip = *std::prev(
      std::upper_bound(strips_.begin(), strips_.end(), along,
                       [](double value, const Strip& other) { return value < other.before; }));
  return {strip.corner.x + (along - strip.before), strip.corner.y + v * strip_height_};
}

}  // namespace throng::world
