#include "import/streets/crossings.hpp"

namespace throng::imports {
namespace {

using world::Point;

/// Marks on a road that are nearer than this are of one crossing. Metres.
constexpr double same_crossing = 2;

class Finder {
 public:
  Finder(const Terrain& terrain, const MappedWays& ways)
      : terrain_(terrain),
        roads_(lines_of(ways.roads), terrain.box),
        filed_(terrain.box),
        nodes_(terrain.box) {
    for (const MappedWays::Crossing& node : ways.crossings) {
      nodes_.add(node.place);
    }
  }

  /// Returns whether it meets a road. Footways are often split in the middle of one.
  bool add_footway(const MappedWays::Footway& footway) {
    constexpr double slack = 0.05;
    bool meets = false;
    for (std::size_t k = 1; k < footway.line.size(); ++k) {
      const Point way = direction(footway.line[k - 1], footway.line[k]);
      const Point from = footway.line[k - 1] - way * slack, to = footway.line[k] + way * slack;
      for (const auto& [share, edge] : roads_.cuts(from, to)) {
        const Point place = from + (to - from) * share;
        Meeting& meeting = meeting_at(place, edge->way());
        for (const Point end : {from, to}) {
          if (distance(place, end) > 2 * slack && !is_parallel(way, edge->way())) {
            meeting.arms[cross(meeting.road, end - place) > 0 ? 0 : 1] = direction(place, end);
          }
        }
        meeting.is_tagged = meeting.is_tagged || footway.is_crossing;
        meeting.has_signals = footway.has_signals ? footway.has_signals : meeting.has_signals;
        meets = true;
      }
    }
    return meets;
  }

  /// Returns false for a mere stub between a sidewalk and its kerb.
  bool add_without_road(const MappedWays::Footway& footway) {
    constexpr double beside_a_road = 10;
    const Point from = footway.line.front(), to = footway.line.back(), middle = (from + to) * 0.5;
    const bool has_node = std::any_of(footway.line.begin() + 1, footway.line.end() - 1,
                                      [&](Point point) { return nodes_.nearest(point, 0.1); });
    if (distance(from, to) < terrain_.width_of(footway) + 0.5 ||
        (!has_node && roads_.nearest(middle, beside_a_road))) {
      return false;
    }
    const Point way = direction(from, to);
    filed_.add(middle);
    meetings_.push_back({middle, left_of(way) * -1, {way, way * -1}, true, footway.has_signals});
    return true;
  }

  void add_node(const MappedWays::Crossing& node) {
    const Outlines::Edge* road = roads_.nearest_edge(node.place, same_crossing / 2);
    if (road != nullptr || filed_.nearest(node.place, same_crossing)) {
      Meeting& meeting = meeting_at(node.place, road != nullptr ? road->way() : Point{});
      meeting.is_tagged = true;
      meeting.has_signals = node.has_signals ? node.has_signals : meeting.has_signals;
    }
  }

  [[nodiscard]] std::vector<MappedCrossing> crossings() const {
    std::vector<MappedCrossing> found;
    for (const auto& [place, road, arms, is_tagged, has_signals] : meetings_) {
      if (is_tagged || (arms[0] && arms[1])) {
        const Point square = left_of(road);
        found.push_back({place, direction(arms[1].value_or(square * -1), arms[0].value_or(square)),
                         has_signals});
      }
    }
    return found;
  }

 private:
  struct Meeting {
    Point place, road;                              ///< The second is the way that it runs.
    std::array<std::optional<Point>, 2> arms = {};  ///< Along footways, to its left and its right.
    bool is_tagged = false;
    std::optional<bool> has_signals = {};
  };

  Meeting& meeting_at(Point place, Point road) {
    if (const auto known = filed_.nearest(place, same_crossing)) {
      return meetings_[*known];
    }
    filed_.add(place);
    return meetings_.emplace_back(Meeting{place, road});
  }

  const Terrain& terrain_;
  Outlines roads_;
  std::vector<Meeting> meetings_;
  Spots filed_, nodes_;
};

}  // namespace

std::vector<MappedCrossing> take_crossings(const Terrain& terrain, MappedWays& ways) {
  Finder finder(terrain, ways);
  std::vector<MappedWays::Footway> kept;
  for (MappedWays::Footway& footway : ways.footways) {
    if (!finder.add_footway(footway) && footway.is_crossing && finder.add_without_road(footway)) {
      const Point from = footway.line.front(), to = footway.line.back();
      const Point step = direction(from, to) * 0.01;
      kept.push_back({{from, from + step}, footway.width});
      kept.push_back({{to, to - step}, footway.width});
    } else {
      kept.push_back(std::move(footway));
    }
  }
  ways.footways = std::move(kept);
  for (const MappedWays::Crossing& node : ways.crossings) {
    finder.add_node(node);
  }
  return finder.crossings();
}

}  // namespace throng::imports
