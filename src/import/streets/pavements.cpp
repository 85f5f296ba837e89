#include "import/streets/pavements.hpp"

#include <map>

#include "import/streets/roads.hpp"
#include "import/streets/sidewalks.hpp"
#include "import/streets/town.hpp"

namespace throng::imports {
namespace {

using world::Point;
using world::Polygons;

/// The ground between a pavement and a wall, where they are under 4 m apart.
Polygons frontages_of(const Polygons& paved, const Polygons& solid) {
  constexpr double widest = 4;
  Polygons both = paved;
  both.insert(both.end(), solid.begin(), solid.end());
  const Polygons closed =
      world::grown(world::grown(world::united(std::move(both)), widest / 2), -widest / 2);
  return world::common(world::common(closed, world::grown(paved, widest)),
                       world::grown(solid, widest));
}

/// Round the edge of each square, and on a grid all over it.
void add_goals_of_squares(const Terrain& terrain, const Polygons& squares, Pavements& pavements) {
  for (const world::Polygon& square :
       world::simplified(world::grown(squares, -terrain.pavement / 3), terrain.pavement / 12)) {
    for (world::Ring ring : square.rings) {
      ring.push_back(ring[0]);
      pavements.middles.push_back(std::move(ring));
    }
    const world::Region region({&square, 1});
    const world::Box& box = region.box();
    for (double y = box.low.y + goal_spacing / 2; y < box.high.y; y += goal_spacing) {
      for (double x = box.low.x + goal_spacing / 2; x < box.high.x; x += goal_spacing) {
        if (region.contains({x, y})) {
          pavements.middles.push_back({{x, y}});
        }
      }
    }
  }
}

}  // namespace

Pavements pave_round_buildings(const Terrain& terrain) {
  return {
      world::common(terrain.open, world::grown(terrain.solid, terrain.pavement)),
      world::simplified(world::grown(terrain.solid, terrain.pavement / 2), terrain.pavement / 4)};
}

Pavements pave_as_mapped(const Terrain& terrain, MappedWays ways) {
  fit_roads(terrain, ways);
  const Polygons carriageways = carriageways_of(terrain, ways.roads);
  const Sidewalks invented = invent_sidewalks(terrain, ways, carriageways);
  Pavements pavements{{}, {}, invented.middles, invented.corners, lines_of(ways.roads)};
  pavements.crossings = take_crossings(terrain, ways);

  std::map<double, world::Lines> by_width{{terrain.pavement, invented.middles}};
  for (const MappedWays::Footway& footway : ways.footways) {
    by_width[terrain.width_of(footway)].push_back(footway.line);
    pavements.middles.push_back(footway.line);
  }
  Polygons paved = ways.areas;
  for (const auto& [width, lines] : by_width) {
    std::ranges::move(world::thickened(lines, width), std::back_inserter(paved));
  }
  const Polygons off_road = world::without(terrain.open, carriageways);
  paved = world::without(world::united(std::move(paved)), carriageways);
  std::ranges::move(frontages_of(paved, terrain.solid), std::back_inserter(paved));
  constexpr double hairline = 0.2;
  paved = world::common(off_road, world::united(std::move(paved)));
  pavements.area = world::common(off_road, world::grown(world::grown(paved, -hairline), hairline));
  // A sliver between two carriageways is no island to stand on.
  std::erase_if(pavements.area, [&](const world::Polygon& piece) {
    constexpr double sliver = 20, least_radius = 0.7;
    return world::area_of(piece) < sliver &&
           world::grown({piece}, -std::min(least_radius, terrain.pavement / 3)).empty();
  });
  if (!ways.areas.empty()) {
    add_goals_of_squares(terrain, world::common(off_road, ways.areas), pavements);
  }
  return pavements;
}

}  // namespace throng::imports
