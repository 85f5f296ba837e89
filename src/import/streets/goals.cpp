#include "import/streets/goals.hpp"

namespace throng::imports {
namespace {

using world::Point;

/// Without the points that lie within 0.2 m of a straight line between others.
std::vector<Point> straightened(const std::vector<Point>& line) {
  constexpr double tolerance = 0.2;
  constexpr std::ptrdiff_t most_dropped = 50;
  std::vector<Point> kept{line[0]};
  for (auto last = line.begin(), next = last + 1; next != line.end(); ++next) {
    if (next + 1 == line.end() || next - last > most_dropped ||
        std::any_of(last + 1, next + 1, [&](Point point) {
          return distance(nearest_on(*last, next[1], point), point) > tolerance;
        })) {
      kept.push_back(*next);
      last = next;
    }
  }
  return kept;
}

class Finder {
 public:
  explicit Finder(const Town& town)
      : town_(town), pavement_(town.pavements.area), filed_(town.box) {}

  Goals run() && {
    for (const MappedCrossing& crossing : town_.pavements.crossings) {
      add_ends(crossing);
    }
    goals_.at_kerbs = goals_.all.size();
    add_along_middles();
    mark_corners();
    for (const world::Polygon& polygon : town_.pavements.rings) {
      for (const world::Ring& ring : polygon.rings) {
        add_along(ring);
      }
    }
    return std::move(goals_);
  }

 private:
  [[nodiscard]] bool has_room(Point place) const {
    return pavement_.contains(place) && town_.is_walk(place, place);
  }

  /// Returns its number, or that of one which is there already.
  std::size_t add(Point place) {
    constexpr double same_goal = 0.5;
    if (const auto known = filed_.nearest(place, same_goal)) {
      return *known;
    }
    filed_.add(place);
    goals_.all.push_back({place});
    return goals_.all.size() - 1;
  }

  /// Just behind the first kerb that way.
  [[nodiscard]] std::optional<Point> end_of(Point middle, Point way) const {
    constexpr double reach = 25;
    if (const auto kerbs = town_.kerbs.cuts(middle, middle + way * reach); !kerbs.empty()) {
      for (const double behind : {1.0, 0.6, 1.6, 2.4}) {
        if (const Point place = middle + way * (kerbs[0].share * reach + behind); has_room(place)) {
          return place;
        }
      }
    }
    return std::nullopt;
  }

  void add_ends(const MappedCrossing& crossing) {
    const auto from = end_of(crossing.place, crossing.way);
    const auto to = end_of(crossing.place, crossing.way * -1);
    if (!from || !to || town_.walls.clearance(*from, *to, 1) < least_clearance) {
      return;
    }
    // The two halves of a road with no island between them each have a node.
    const auto near_from = filed_.nearest(*from, town_.settings.crossing);
    const auto near_to = filed_.nearest(*to, town_.settings.crossing);
    if (near_from && near_to && goals_.crossings.contains(std::minmax(*near_from, *near_to))) {
      return;
    }
    const std::size_t a = add(*from), b = add(*to);
    if (town_.kerbs.cuts(goals_.all[a].place, goals_.all[b].place).size() == 2) {
      goals_.crossings.insert(std::minmax(a, b));
    }
  }

  void add_along_middles() {
    world::Lines middles;
    std::ranges::transform(town_.pavements.middles, std::back_inserter(middles), straightened);
    const auto offer = [&](Point place) {
      if (has_room(place)) {
        add(place);
      }
    };
    const Outlines edges(middles, town_.box);
    for (const Outlines::Edge& edge : edges.edges()) {
      for (const auto& [share, other] : edges.cuts(edge.from, edge.to)) {
        if (other->owner != edge.owner) {
          offer(edge.from + (edge.to - edge.from) * share);
        }
      }
    }
    // Where something juts into a pavement, its middle is no longer the line of the map.
    for (const std::vector<Point>& middle : middles) {
      const std::vector<Point> places = subdivided(middle, goal_spacing);
      for (std::size_t k = 0; k < places.size(); ++k) {
        if (k > 0 && !(town_.is_walk(places[k - 1], places[k]) && has_room(places[k]))) {
          add_round_obstacles(places[k - 1], places[k]);
        }
        offer(places[k]);
      }
    }
  }

  /// Close together, and each in the middle of the widest room beside the line.
  void add_round_obstacles(Point from, Point to) {
    constexpr double spacing = 1.5, step = 0.25;
    const int steps = static_cast<int>(town_.settings.pavement / 2 / step);
    for (const Point place : subdivided({from, to}, spacing)) {
      std::optional<Point> best;
      double most = least_clearance;
      for (int k = -steps; k <= steps && distance(from, to) > 0; ++k) {
        const Point moved = place + left_of(direction(from, to)) * (k * step);
        if (const double room = town_.kerbs.clearance(moved, moved, town_.settings.pavement);
            room > most && pavement_.contains(moved)) {
          most = room;
          best = moved;
        }
      }
      if (best) {
        add(*best);
      }
    }
  }

  void mark_corners() {
    for (const Point corner : town_.pavements.corners) {
      if (const auto goal = filed_.nearest(corner, goal_spacing)) {
        goals_.all[*goal].is_corner = true;
      }
    }
  }

  void add_along(const world::Ring& ring) {
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const std::vector<Point> places =
          subdivided({ring[k], ring[(k + 1) % ring.size()]}, goal_spacing);
      for (std::size_t piece = 0; piece + 1 < places.size(); ++piece) {
        if (has_room(places[piece])) {
          goals_.all.push_back({places[piece], piece == 0 && is_corner(ring, k)});
        }
      }
    }
  }

  const Town& town_;
  world::Region pavement_;
  Goals goals_;
  Spots filed_;  ///< All but those on rings, which come last.
};

}  // namespace

Goals find_goals(const Town& town) { return Finder(town).run(); }

}  // namespace throng::imports
