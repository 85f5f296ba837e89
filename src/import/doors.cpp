#include "import/doors.hpp"

#include <algorithm>
#include <numbers>

namespace throng::imports {
namespace {

using world::Lines;
using world::Point;

constexpr double degree = std::numbers::pi / 180;
/// How far a leaf may lie from a radius of its arc, as a share of that radius.
constexpr double slack = 0.12;

struct Swing {
  Point hinge;
  std::array<Point, 2> tips;
  std::array<bool, 2> has_leaf{};
  bool is_named = false;
  std::vector<std::size_t> edges;  ///< Of the arc and the leaves.
  std::optional<Edge> doorway;

  [[nodiscard]] double width() const { return distance(hinge, tips[0]); }
  [[nodiscard]] Edge radius(std::size_t tip) const { return {hinge, tips.at(tip)}; }
};

/// Whether a wall runs along `way`: within `reach` of it, or with a face on each side.
bool is_blocked(const Edge& way, double reach, const EdgeIndex& walls) {
  const double thickest = 3 * reach;
  const Point side = left_of(way.direction());
  const Point middle = way.middle() + side * (1e-3 * reach);
  const double left = walls.cast(middle, side, thickest);
  const double right = walls.cast(middle, side * -1, thickest);
  return std::min(left, right) < reach || std::max(left, right) <= thickest;
}

/// The swings among the lines of walls and of named doors.
class Symbols {
 public:
  /// Only swings from `narrowest` to `widest` count.
  Symbols(const Lines& walls, const Lines& named, const Lines& fixed, double narrowest,
          double widest) {
    for (const Lines* lines : {&walls, &named}) {
      first_named_ = edges_.size();
      for (const std::vector<Point>& line : *lines) {
        std::ranges::copy(edges_of(line), std::back_inserter(edges_));
        line_of_.resize(edges_.size(), starts_.size() - 1);
        starts_.push_back(edges_.size());
      }
    }
    find_arcs();
    std::erase_if(swings_, [&](const Swing& swing) {
      return swing.width() < narrowest || swing.width() > widest;
    });
    const EdgeIndex all(swings_.empty() ? std::vector<Edge>{} : edges_);
    for (Swing& swing : swings_) {
      swing.has_leaf = {add_leaf(swing, 0, all), add_leaf(swing, 1, all)};
    }
    std::erase_if(swings_, [](const Swing& swing) {
      return !swing.is_named && !swing.has_leaf[0] && !swing.has_leaf[1];
    });
    mark_edges();
    std::vector<Edge> others = edges_of(fixed);
    for (std::size_t k = 0; k < first_named_; ++k) {
      if (!is_taken_[k]) others.push_back(edges_[k]);
    }
    walls_ = EdgeIndex(swings_.empty() && named.empty() ? std::vector<Edge>{} : std::move(others));
    std::erase_if(swings_, [&](const Swing& swing) { return !is_door(swing); });
    for (Swing& swing : swings_) {
      swing.doorway = doorway_of(swing);
    }
    mark_edges();
  }

  [[nodiscard]] const std::vector<Swing>& swings() const { return swings_; }
  [[nodiscard]] const EdgeIndex& walls() const { return walls_; }

  /// What swings leave of a line, which is counted through the walls and then the named doors.
  [[nodiscard]] Lines rest_of(std::size_t line) const {
    Lines pieces;
    for (std::size_t k = starts_[line]; k < starts_[line + 1]; ++k) {
      if (!is_taken_[k]) {
        if (k == starts_[line] || is_taken_[k - 1]) pieces.push_back({edges_[k].from});
        pieces.back().push_back(edges_[k].to);
      }
    }
    return pieces;
  }

 private:
  /// From edge `k` to the next, if the two can be pieces of one arc; else 0. Radians.
  [[nodiscard]] double bend_after(std::size_t k) const {
    if (k + 1 == edges_.size() ||
        distance(edges_[k].to, edges_[k + 1].from) > 0.01 * edges_[k].length()) {
      return 0;
    }
    const Point a = edges_[k].to - edges_[k].from;
    const Point b = edges_[k + 1].to - edges_[k + 1].from;
    const double bend = std::atan2(cross(a, b), dot(a, b));
    const bool is_even = std::max(dot(a, a), dot(b, b)) < 3 * std::min(dot(a, a), dot(b, b));
    return is_even && std::abs(bend) > 0.2 * degree && std::abs(bend) < 31 * degree ? bend : 0;
  }

  /// Arcs come as even pieces, whether they were drawn as arcs, as splines, as polylines or as
  /// one line after another.
  void find_arcs() {
    for (std::size_t first = 0, last = 0; first < edges_.size(); first = ++last) {
      double turn = 0;
      for (; bend_after(last) * bend_after(first) > 0; ++last) {
        turn += bend_after(last);
      }
      const auto bends = static_cast<double>(last - first);
      const double sweep = bends < 2 ? 0 : turn * (bends + 1) / bends;
      if (std::abs(sweep) > 25 * degree && std::abs(sweep) < 140 * degree) {
        const Edge chord{edges_[first].from, edges_[last].to};
        Swing& swing = swings_.emplace_back();
        swing.hinge = chord.middle() + left_of(chord.to - chord.from) * (0.5 / std::tan(sweep / 2));
        swing.tips = {chord.from, chord.to};
        swing.is_named = first >= first_named_;
        for (std::size_t k = first; k <= last; ++k) {
          swing.edges.push_back(k);
        }
      }
    }
  }

  /// A leaf is a line or a thin rectangle. The short edges of a jamb beside it are no part of it.
  bool add_leaf(Swing& swing, std::size_t tip, const EdgeIndex& all) const {
    constexpr std::size_t most_edges = 64;
    const Edge radius = swing.radius(tip);
    const double reach = slack * swing.width();
    const auto lies_along = [&](const Edge& edge) {
      return radius.distance_to(edge.from) < reach && radius.distance_to(edge.to) < reach;
    };
    std::vector<std::size_t> leaf;
    bool is_found = false;
    for (const std::size_t k : all.near(radius, reach)) {
      if (leaf.size() == most_edges || !lies_along(edges_[k])) {
        continue;
      }
      const std::size_t line = line_of_[k];
      const bool is_long = edges_[k].length() > 0.8 * swing.width();
      is_found = is_found || is_long;
      if (is_long || line == line_of_[swing.edges[0]] ||
          std::all_of(edges_.data() + starts_[line], edges_.data() + starts_[line + 1],
                      lies_along)) {
        leaf.push_back(k);
      }
    }
    if (is_found) swing.edges.insert(swing.edges.end(), leaf.begin(), leaf.end());
    return is_found;
  }

  void mark_edges() {
    is_taken_.assign(edges_.size(), false);
    for (const Swing& swing : swings_) {
      for (const std::size_t k : swing.edges) is_taken_[k] = true;
    }
  }

  [[nodiscard]] bool has_wall_along(const Swing& swing, std::size_t tip) const {
    return is_blocked(swing.radius(tip), 0.16 * swing.width(), walls_);
  }

  /// A quarter of a disc that stands free, or that fills a corner, is an obstacle.
  [[nodiscard]] bool is_door(const Swing& swing) const {
    return swing.is_named || (walls_.has_edge_within(swing.hinge, 0.35 * swing.width()) &&
                              !(swing.has_leaf[0] && swing.has_leaf[1] &&
                                has_wall_along(swing, 0) && has_wall_along(swing, 1)));
  }

  /// The radius on which the leaf lies when it is shut.
  [[nodiscard]] std::optional<Edge> doorway_of(const Swing& swing) const {
    const auto evidence = [&](std::size_t tip) {
      const bool is_walled = has_wall_along(swing, tip);
      const bool spans_a_gap =
          !is_walled && walls_.has_edge_within(swing.tips.at(tip), slack * swing.width());
      return std::array{spans_a_gap, !swing.has_leaf.at(tip), is_walled};
    };
    const auto first = evidence(0);
    const auto second = evidence(1);
    return first == second ? std::nullopt : std::optional(swing.radius(first > second ? 0 : 1));
  }

  std::vector<Edge> edges_;
  std::vector<std::size_t> line_of_;    ///< By edge.
  std::vector<std::size_t> starts_{0};  ///< The first edge of each line, and the end of the last.
  std::size_t first_named_ = 0;
  std::vector<bool> is_taken_;  ///< By edge.
  std::vector<Swing> swings_;
  EdgeIndex walls_{std::vector<Edge>{}};
};

/// The long axis of a door that is drawn as one line, or as a slim rectangle. Metres.
std::optional<Edge> axis_of(const std::vector<Point>& line) {
  constexpr double narrowest = 0.55, widest = 4, thickest = 0.6;
  const std::vector<Edge> sides = edges_of(line);
  std::optional<Edge> axis;
  if (sides.size() == 1) {
    axis = sides[0];
  } else if (sides.size() == 4 && distance(line.front(), line.back()) < 0.001) {
    const std::size_t end = sides[0].length() < sides[1].length() ? 0 : 1;
    if (sides[end].length() < thickest) axis = {sides[end].middle(), sides[end + 2].middle()};
  }
  return axis && axis->length() > narrowest && axis->length() < widest ? axis : std::nullopt;
}

}  // namespace

std::vector<double> door_widths(const Lines& walls, const Lines& named, const Lines& fixed) {
  std::vector<double> widths;
  const Symbols symbols(walls, named, fixed, 0, INFINITY);
  std::ranges::transform(symbols.swings(), std::back_inserter(widths), &Swing::width);
  return widths;
}

Doors find_doors(const Lines& walls, const Lines& named, const Lines& fixed) {
  constexpr double narrowest = 0.35, widest = 2, depth = 0.5;
  const Symbols symbols(walls, named, fixed, narrowest, widest);
  Doors doors;
  // It spares a wall that meets the hinge, and overlaps the other half of a double door.
  const auto add = [&](const Edge& way, double reach) {
    const Point along = way.direction();
    doors.doorways.push_back(Edge{way.from + along * 0.03, way.to + along * 0.01}.widened(depth));
    if (is_blocked(way, reach, symbols.walls())) doors.cuts.push_back(doors.doorways.back());
  };
  for (const Swing& swing : symbols.swings()) {
    if (swing.doorway) add(*swing.doorway, 0.16 * swing.width());
  }
  for (std::size_t line = 0; line < walls.size() + named.size(); ++line) {
    for (std::vector<Point>& piece : symbols.rest_of(line)) {
      if (line < walls.size()) {
        doors.walls.push_back(std::move(piece));
      } else if (const auto axis = axis_of(piece)) {
        add(*axis, 0.08);
      }
    }
  }
  doors.doorways = world::united(std::move(doors.doorways));
  doors.cuts = world::united(std::move(doors.cuts));
  return doors;
}

}  // namespace throng::imports
