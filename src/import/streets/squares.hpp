#pragma once

#include <algorithm>
#include <vector>

#include "world/polygon_ops.hpp"

namespace throng::imports {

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

/// Of length 1.
inline world::Point direction(world::Point from, world::Point to) {
  return (to - from) * (1 / distance(from, to));
}

inline world::Polygon strip(world::Point from, world::Point to, double half_width) {
  const world::Point aside = left_of(to - from) * (half_width / distance(from, to));
  return {{{from - aside, to - aside, to + aside, from + aside}}};
}

/// The edges of some polygons or lines.
class Outlines {
 public:
  struct Edge {
    world::Point from, to;
    std::size_t owner;  ///< The index of its polygon or line.

    [[nodiscard]] world::Point way() const { return direction(from, to); }
  };
  struct Cut {
    double share;  ///< Of the way along the line that is cut.
    const Edge* edge;
  };

  Outlines(const world::Polygons& polygons, const world::Box& box) : squares_(box, 6) {
    for (std::size_t owner = 0; owner < polygons.size(); ++owner) {
      for (const world::Ring& ring : polygons[owner].rings) {
        for (std::size_t k = 0; k < ring.size(); ++k) {
          add({ring[k], ring[(k + 1) % ring.size()], owner});
        }
      }
    }
  }

  Outlines(const world::Lines& lines, const world::Box& box) : squares_(box, 6) {
    for (std::size_t owner = 0; owner < lines.size(); ++owner) {
      for (std::size_t k = 1; k < lines[owner].size(); ++k) {
        add({lines[owner][k - 1], lines[owner][k], owner});
      }
    }
  }

  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }

  /// From the line to the nearest edge, up to `range`.
  [[nodiscard]] double clearance(world::Point a, world::Point b, double range) const {
    double least2 = range * range;
    const auto note = [&](world::Point offset) { least2 = std::min(least2, dot(offset, offset)); };
    for_each_near(a, b, range, [&](const Edge& edge) {
      least2 = cut_of(a, b, edge.from, edge.to) ? 0 : least2;
      if (least2 > 0) {
        note(nearest_on(a, b, edge.from) - edge.from);
        note(nearest_on(a, b, edge.to) - edge.to);
        note(nearest_on(edge.from, edge.to, a) - a);
        note(nearest_on(edge.from, edge.to, b) - b);
      }
    });
    return std::sqrt(least2);
  }

  /// Null if none is within `range`.
  [[nodiscard]] const Edge* nearest_edge(world::Point point, double range) const {
    const Edge* found = nullptr;
    for_each_near(point, point, range, [&](const Edge& edge) {
      if (const double apart = distance(nearest_on(edge.from, edge.to, point), point);
          apart < range) {
        range = apart;
        found = &edge;
      }
    });
    return found;
  }

  [[nodiscard]] std::optional<world::Point> nearest(world::Point point, double range) const {
    const Edge* edge = nearest_edge(point, range);
    return edge != nullptr ? std::optional(nearest_on(edge->from, edge->to, point)) : std::nullopt;
  }

  /// Where edges cut the line, in order.
  [[nodiscard]] std::vector<Cut> cuts(world::Point a, world::Point b) const {
    std::vector<Cut> found;
    for_each_near(a, b, 0, [&](const Edge& edge) {
      if (const auto share = cut_of(a, b, edge.from, edge.to)) {
        found.push_back({*share, &edge});
      }
    });
    std::ranges::stable_sort(found, {}, &Cut::share);
    found.erase(std::ranges::unique(found, {}, &Cut::share).begin(), found.end());
    return found;
  }

 private:
  void add(const Edge& edge) {
    if (distance(edge.from, edge.to) > 0) {
      squares_.add(static_cast<int>(edges_.size()), edge.from, edge.to);
      edges_.push_back(edge);
    }
  }

  template <class Visit>
  void for_each_near(world::Point a, world::Point b, double range, Visit visit) const {
    squares_.for_each_near(a, b, range,
                           [&](int edge) { visit(edges_[static_cast<std::size_t>(edge)]); });
  }

  std::vector<Edge> edges_;
  Squares squares_;
};

/// Points, filed for the search of the nearest.
class Spots {
 public:
  explicit Spots(const world::Box& box) : squares_(box, 14) {}

  /// They are numbered from 0.
  void add(world::Point place) {
    squares_.add(static_cast<int>(places_.size()), place, place);
    places_.push_back(place);
  }

  [[nodiscard]] std::optional<std::size_t> nearest(world::Point point, double range) const {
    std::optional<std::size_t> found;
    squares_.for_each_near(point, point, range, [&](int number) {
      const auto index = static_cast<std::size_t>(number);
      if (const double apart = distance(places_[index], point); apart < range) {
        range = apart;
        found = index;
      }
    });
    return found;
  }

 private:
  std::vector<world::Point> places_;
  Squares squares_;
};

}  // namespace throng::imports
