#pragma once

#include <algorithm>
#include <vector>

#include "scene/overlay.hpp"

namespace throng::scene {

/// Numbered things, filed by the squares of a grid that they touch.
class Squares {
 public:
  Squares(const world::Box& box, double side)
      : corner_(box.low),
        side_(side),
        columns_(static_cast<int>(box.width() / side) + 1),
        rows_(static_cast<int>(box.height() / side) + 1),
        items_(static_cast<std::size_t>(columns_) * static_cast<std::size_t>(rows_)) {}

  void add(int item, world::Point from, world::Point to) {
    for_each_square(from, to, 0, [&](std::size_t square) { items_[square].push_back(item); });
  }

  /// Visits at least all that come within `range` of the line. Some come more than once.
  template <class Visit>
  void for_each_near(world::Point from, world::Point to, double range, Visit visit) const {
    for_each_square(from, to, range,
                    [&](std::size_t square) { std::ranges::for_each(items_[square], visit); });
  }

 private:
  template <class Visit>
  void for_each_square(world::Point a, world::Point b, double range, Visit visit) const {
    const auto index = [&](double offset, int count) {
      return static_cast<int>(std::clamp(offset / side_, 0.0, count - 1.0));
    };
    const auto x_at = [&](double y, double if_level) {
      return a.x +
             (b.x - a.x) * (a.y == b.y ? if_level : std::clamp((y - a.y) / (b.y - a.y), 0.0, 1.0));
    };
    for (int row = index(std::min(a.y, b.y) - range - corner_.y, rows_);
         row <= index(std::max(a.y, b.y) + range - corner_.y, rows_); ++row) {
      const double low = x_at(corner_.y + row * side_ - range, 0);
      const double high = x_at(corner_.y + (row + 1) * side_ + range, 1);
      for (int column = index(std::min(low, high) - range - corner_.x, columns_);
           column <= index(std::max(low, high) + range - corner_.x, columns_); ++column) {
        visit(static_cast<std::size_t>(row) * static_cast<std::size_t>(columns_) +
              static_cast<std::size_t>(column));
      }
    }
  }

  world::Point corner_;
  double side_;
  int columns_, rows_;
  std::vector<std::vector<int>> items_;
};

inline world::Point nearest_on(world::Point from, world::Point to, world::Point point) {
  const double length2 = dot(to - from, to - from);
  return from +
         (to - from) *
             (length2 > 0 ? std::clamp(dot(point - from, to - from) / length2, 0.0, 1.0) : 0);
}

/// The share of the way from `a` to `b` at which the line from `c` to `d` cuts it.
inline std::optional<double> cut_of(world::Point a, world::Point b, world::Point c,
                                    world::Point d) {
  const double before = cross(d - c, a - c);
  const double after = cross(d - c, b - c);
  const bool cuts =
      (before > 0) != (after > 0) && (cross(b - a, c - a) > 0) != (cross(b - a, d - a) > 0);
  return cuts ? std::optional(before / (before - after)) : std::nullopt;
}

/// The edges of some polygons.
class Outlines {
 public:
  Outlines(const overlay::Polygons& polygons, const world::Box& box) : squares_(box, 6) {
    for (const world::Polygon& polygon : polygons) {
      for (const world::Ring& ring : polygon.rings) {
        for (std::size_t k = 0; k < ring.size(); ++k) {
          edges_.emplace_back(ring[k], ring[(k + 1) % ring.size()]);
          squares_.add(static_cast<int>(edges_.size()) - 1, edges_.back().first,
                       edges_.back().second);
        }
      }
    }
  }

  /// From the line to the nearest edge, up to `range`.
  [[nodiscard]] double clearance(world::Point a, world::Point b, double range) const {
    double least2 = range * range;
    const auto note = [&](world::Point offset) { least2 = std::min(least2, dot(offset, offset)); };
    squares_.for_each_near(a, b, range, [&](int edge) {
      const auto [c, d] = edges_[static_cast<std::size_t>(edge)];
      least2 = cut_of(a, b, c, d) ? 0 : least2;
      if (least2 > 0) {
        note(nearest_on(a, b, c) - c);
        note(nearest_on(c, d, a) - a);
        note(nearest_on(c, d, b) - b);
      }
    });
    return std::sqrt(least2);
  }

  [[nodiscard]] std::optional<world::Point> nearest(world::Point point, double range) const {
    std::optional<world::Point> found;
    squares_.for_each_near(point, point, range, [&](int edge) {
      const auto [c, d] = edges_[static_cast<std::size_t>(edge)];
      if (const world::Point near = nearest_on(c, d, point); distance(near, point) < range) {
        range = distance(near, point);
        found = near;
      }
    });
    return found;
  }

  /// The shares of the way at which edges cut the line, in order.
  [[nodiscard]] std::vector<double> cuts(world::Point a, world::Point b) const {
    std::vector<double> shares;
    squares_.for_each_near(a, b, 0, [&](int edge) {
      if (const auto share = cut_of(a, b, edges_[static_cast<std::size_t>(edge)].first,
                                    edges_[static_cast<std::size_t>(edge)].second)) {
        shares.push_back(*share);
      }
    });
    std::ranges::sort(shares);
    shares.erase(std::unique(shares.begin(), shares.end()), shares.end());
    return shares;
  }

 private:
  std::vector<std::pair<world::Point, world::Point>> edges_;
  Squares squares_;
};

}  // namespace throng::scene
