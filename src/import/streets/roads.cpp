#include "import/streets/roads.hpp"

namespace throng::imports {
namespace {

using world::Point;

constexpr double one_lane = 3;  ///< Metres.

/// What there is across a road at one place. Metres.
struct Section {
  double room;  ///< For the road, if it stays in the middle.
  double between_walls;
};

Section section_at(const Terrain& terrain, const MappedWays& ways, const Outlines& footways,
                   Point place, Point way, double width) {
  const double reach = width / 2 + 2 * terrain.pavement;
  Section section{width, 0};
  for (const Point aside : {left_of(way) * reach, left_of(way) * -reach}) {
    const auto walls = terrain.walls.cuts(place, place + aside);
    const bool is_open =
        walls.empty() || is_at_edge_of(terrain.box, place + aside * walls[0].share);
    const double to_wall = is_open ? reach : walls[0].share * reach;
    section.between_walls += to_wall;
    section.room = std::min(section.room, 2 * (to_wall - terrain.pavement));
    for (const auto& [share, edge] : footways.cuts(place, place + aside)) {
      if (is_parallel(edge->way(), way)) {
        section.room = std::min(section.room,
                                2 * share * reach - terrain.width_of(ways.footways[edge->owner]));
      }
    }
  }
  return section;
}

double quantile(std::vector<Section>& sections, double Section::*measure, double share) {
  std::ranges::sort(sections, {}, measure);
  return sections[static_cast<std::size_t>(share * static_cast<double>(sections.size()))].*measure;
}

/// Without so many metres at its start, but with some length.
void shorten(std::vector<Point>& line, double metres) {
  metres = std::min(metres, length_of(line) / 3);
  while (distance(line[0], line[1]) <= metres) {
    metres -= distance(line[0], line[1]);
    line.erase(line.begin());
  }
  line[0] = line[0] + direction(line[0], line[1]) * metres;
}

}  // namespace

void fit_roads(const Terrain& terrain, MappedWays& ways) {
  constexpr double spacing = 4;
  const Outlines footways(lines_of(ways.footways), terrain.box);
  std::vector<MappedWays::Road> kept;
  for (MappedWays::Road& road : ways.roads) {
    const std::vector<Point> points = subdivided(road.line, spacing);
    std::vector<Section> sections;
    for (std::size_t k = 1; k < points.size(); ++k) {
      sections.push_back(section_at(terrain, ways, footways, (points[k - 1] + points[k]) * 0.5,
                                    direction(points[k - 1], points[k]), road.width));
    }
    if (const double street = quantile(sections, &Section::between_walls, 0.5);
        street < one_lane + std::min(1.5 * terrain.pavement, 4.5)) {
      ways.footways.push_back({std::move(road.line), std::max(street, one_lane)});
    } else {
      road.width = std::max(quantile(sections, &Section::room, 0.2), one_lane);
      kept.push_back(std::move(road));
    }
  }
  ways.roads = std::move(kept);
}

world::Polygons carriageways_of(const Terrain& terrain,
                                const std::vector<MappedWays::Road>& roads) {
  // A road runs on this far past its end, to fill a bend but not to cut the sidewalk opposite.
  constexpr double overrun = one_lane / 2;
  world::Polygons parts;
  for (const MappedWays::Road& road : roads) {
    std::vector<Point> line = road.line;
    for (int end = 0; end < 2; ++end) {
      shorten(line, road.width / 2 - overrun);
      std::ranges::reverse(line);
    }
    std::ranges::move(world::thickened({line}, road.width), std::back_inserter(parts));
  }
  constexpr double narrowest_sidewalk = 1.6;
  return world::without(world::united(std::move(parts)),
                        world::grown(terrain.solid, narrowest_sidewalk));
}

}  // namespace throng::imports
