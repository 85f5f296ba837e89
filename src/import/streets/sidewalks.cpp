#include "import/streets/sidewalks.hpp"

#include <utility>

namespace throng::imports {
namespace {

using world::Point;
using Sidewalk = MappedWays::Sidewalk;

/// A mapped sidewalk may lie this far from where one would be invented, behind parked cars or a
/// verge. Metres.
constexpr double widest_verge = 10;

class Inventor {
 public:
  Inventor(const Terrain& terrain, const MappedWays& ways)
      : terrain_(terrain),
        ways_(ways),
        footways_(lines_of(ways.footways), terrain.box),
        roads_(lines_of(ways.roads), terrain.box),
        crossings_(terrain.box) {
    for (const MappedWays::Crossing& crossing : ways.crossings) {
      crossings_.add(crossing.place);
    }
    for (const MappedWays::Footway& footway : ways.footways) {
      if (footway.is_crossing) {
        crossings_.add((footway.line.front() + footway.line.back()) * 0.5);
      }
    }
    if (!ways.areas.empty()) {
      squares_.emplace(ways.areas);
    }
  }

  Sidewalks run(const world::Polygons& carriageways) && {
    const double half = terrain_.pavement / 2;
    for (world::Polygon& streets : world::simplified(world::grown(carriageways, half), half / 8)) {
      for (world::Ring& ring : streets.rings) {
        std::ranges::reverse(ring);
        follow(ring, &Inventor::beside_a_road);
      }
    }
    world::Polygons unserved;
    std::ranges::copy_if(terrain_.solid, std::back_inserter(unserved),
                         [&](const world::Polygon& block) { return !is_served(block); });
    for (const world::Polygon& block : world::simplified(world::grown(unserved, half), half / 4)) {
      for (const world::Ring& ring : block.rings) {
        follow(ring, &Inventor::beside_a_wall);
      }
    }
    return std::move(found_);
  }

 private:
  enum class Need { missing, mapped, unwanted };

  /// A map that has roads has nearly all of them, so what lies well back from one has no street.
  [[nodiscard]] bool is_served(const world::Polygon& block) const {
    constexpr double from_road = 50, from_footway = 15;  // Metres.
    return !ways_.roads.empty() && std::ranges::any_of(block.rings[0], [&](Point corner) {
      const Outlines::Edge* edge = roads_.nearest_edge(corner, from_road);
      return (edge != nullptr && (ways_.roads[edge->owner].left != Sidewalk::absent ||
                                  ways_.roads[edge->owner].right != Sidewalk::absent)) ||
             footways_.nearest(corner, from_footway);
    });
  }

  /// `away` has the length 1, and points from the kerb or wall to the middle of the sidewalk.
  [[nodiscard]] Need need_at(Point place, Point away) const {
    if (!terrain_.box.overlaps({place, place})) {
      return Need::unwanted;
    }
    const Point first = place - away * terrain_.pavement, last = place + away * widest_verge;
    const bool is_mapped =
        (squares_ && squares_->contains(place)) ||
        std::ranges::any_of(footways_.cuts(first, last), [&](const Outlines::Cut& cut) {
          return !ways_.footways[cut.edge->owner].is_crossing &&
                 is_parallel(cut.edge->way(), left_of(away)) &&
                 is_in_view(place, first + (last - first) * cut.share);
        });
    return is_mapped ? Need::mapped : Need::missing;
  }

  [[nodiscard]] bool is_in_view(Point a, Point b) const {
    return terrain_.walls.cuts(a, b).empty() && roads_.cuts(a, b).empty();
  }

  [[nodiscard]] Need beside_a_wall(Point place, Point way) const {
    return need_at(place, left_of(way) * -1);
  }

  [[nodiscard]] Need beside_a_road(Point place, Point way) const {
    constexpr double widest_road = 40;
    if (const auto* edge = roads_.nearest_edge(place, widest_road + terrain_.pavement)) {
      const MappedWays::Road& road = ways_.roads[edge->owner];
      const Sidewalk side = cross(edge->way(), place - edge->from) > 0 ? road.left : road.right;
      if (side == Sidewalk::absent) {
        return Need::unwanted;
      }
      // An extract of roads alone lacks the sidewalks that their tags speak of.
      if (side == Sidewalk::separate && footways_.nearest(place, 3 * widest_verge)) {
        return Need::mapped;
      }
    }
    return need_at(place, left_of(way));
  }

  /// Not where a kerb only steps aside. A junction at which both the sidewalks and a crossing are
  /// mapped is taken to have all its crossings mapped.
  void add_corners(const world::Ring& ring, const std::vector<Need>& needs) {
    constexpr std::size_t reach = 4;
    constexpr double junction = 25;
    for (std::size_t k = 0; k < ring.size() && ring.size() > 2 * reach; ++k) {
      const std::size_t before = (k + ring.size() - reach) % ring.size();
      const std::size_t after = (k + reach) % ring.size();
      const bool is_mapped = needs[before] == Need::mapped && needs[after] == Need::mapped;
      if (is_corner(ring, k) && is_corner({ring[before], ring[k], ring[after]}, 1) &&
          !(is_mapped && crossings_.nearest(ring[k], junction))) {
        found_.corners.push_back(ring[k]);
      }
    }
  }

  /// `ring` has its block on the left.
  void follow(world::Ring ring, Need (Inventor::*need_of)(Point, Point) const) {
    constexpr double spacing = 3;
    ring.push_back(ring[0]);
    const std::vector<Point> points = subdivided(ring, spacing);
    std::vector<Need> needs;
    for (std::size_t k = 1; k < points.size(); ++k) {
      needs.push_back(
          (this->*need_of)((points[k - 1] + points[k]) * 0.5, direction(points[k - 1], points[k])));
    }
    const std::size_t count = needs.size();
    add_corners({points.begin(), points.end() - 1}, needs);
    const auto start = static_cast<std::size_t>(
        std::ranges::find_if(needs, [](Need need) { return need != Need::missing; }) -
        needs.begin());
    if (start == count) {
      found_.middles.push_back(std::move(ring));
      return;
    }
    std::vector<Point> stretch;
    Need before = needs[start];
    for (std::size_t k = start + 1; k <= start + count; ++k) {
      const Need need = needs[k % count];
      if (need == Need::missing || !stretch.empty()) {
        stretch.push_back(points[k % count]);
      }
      if (need != Need::missing) {
        add_stretch(std::exchange(stretch, {}), before == Need::mapped, need == Need::mapped);
        before = need;
      }
    }
  }

  /// Its ends lead over to the mapped sidewalks that it continues. A short one beside those is only
  /// a corner that they cut.
  void add_stretch(std::vector<Point> stretch, bool follows_mapped, bool meets_mapped) {
    if (length_of(stretch) <
        (follows_mapped || meets_mapped ? 2 * widest_verge : terrain_.pavement)) {
      return;
    }
    for (const bool continues : {meets_mapped, follows_mapped}) {
      if (const auto next = footways_.nearest(stretch.back(), 1.5 * widest_verge);
          continues && next && is_in_view(stretch.back(), *next)) {
        stretch.push_back(*next);
      }
      std::ranges::reverse(stretch);
    }
    found_.middles.push_back(std::move(stretch));
  }

  const Terrain& terrain_;
  const MappedWays& ways_;
  Outlines footways_, roads_;

  Spots crossings_;
  std::optional<world::Region> squares_;
  Sidewalks found_;
};

}  // namespace

Sidewalks invent_sidewalks(const Terrain& terrain, const MappedWays& ways,
                           const world::Polygons& carriageways) {
  return Inventor(terrain, ways).run(carriageways);
}

}  // namespace throng::imports
