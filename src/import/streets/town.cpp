#include "import/streets/town.hpp"

#include <functional>

namespace throng::imports {
namespace {

using world::Point;

Spots spots_of(const auto& items, auto place, const world::Box& box) {
  Spots spots(box);
  for (const auto& item : items) {
    spots.add(std::invoke(place, item));
  }
  return spots;
}

}  // namespace

Town::Town(const world::Polygons& open_ground, const world::Polygons& solid, MappedWays ways,
           const CitySettings& given)
    : open(open_ground),
      settings(given),
      is_mapped(!ways.empty()),
      box(world::box_of(open)),
      walls(open, box),
      signals(spots_of(ways.signals, std::identity{}, box)),
      pavements(is_mapped
                    ? pave_as_mapped({open, solid, walls, box, given.pavement}, std::move(ways))
                    : pave_round_buildings({open, solid, walls, box, given.pavement})),
      kerbs(pavements.area, box),
      roads(pavements.roads, box),
      crossings(spots_of(pavements.crossings, &MappedCrossing::place, box)) {}

bool Town::is_walk(Point a, Point b) const {
  return kerbs.clearance(a, b, 2 * least_clearance) >= least_clearance;
}

bool Town::is_road_between(Point a, Point b) const {
  return pavements.roads.empty() || !roads.cuts(a, b).empty();
}

bool Town::is_driveable(Point place, double room) const {
  return !is_mapped ||
         (!walls.nearest(place, room) && (pavements.roads.empty() || roads.nearest(place, room)));
}

bool Town::has_signals(Point from, Point to) const {
  // Mappers put a junction's signals in its middle, or at its stop lines.
  constexpr double junction = 20;
  const Point middle = (from + to) * 0.5;
  if (const auto mapped = crossings.nearest(middle, distance(from, to) / 2 + 1)) {
    if (const MappedCrossing& crossing = pavements.crossings[*mapped];
        crossing.has_signals &&
        distance(nearest_on(from, to, crossing.place), crossing.place) < 2) {
      return *crossing.has_signals;
    }
  }
  return signals.nearest(middle, junction).has_value();
}

}  // namespace throng::imports
