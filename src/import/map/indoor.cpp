#include "import/map/indoor.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "import/map/footprints.hpp"
#include "import/map/levels.hpp"
#include "import/map/projection.hpp"
#include "import/paths.hpp"
#include "import/streets/squares.hpp"

namespace throng::imports {
namespace {

using world::Lines;
using world::Point;

/// Of a wall that is drawn as a line, and of a door that is drawn as a point. Metres.
constexpr double wall_thickness = 0.1, door_width = 1;
/// A door opens whatever wall lies within this of it, on either side. Metres.
constexpr double door_reach = 0.4;

void append(const auto& more, auto& list) { list.insert(list.end(), more.begin(), more.end()); }

Lines edges_of(const Polygons& polygons) {
  Lines lines;
  for (const world::Polygon& polygon : polygons) {
    for (world::Ring ring : polygon.rings) {
      if (ring.size() >= 3) {
        ring.push_back(ring[0]);
        lines.push_back(std::move(ring));
      }
    }
  }
  return lines;
}

/// Its polygons, and what its lines go round.
Polygons area_of(const Feature& feature) {
  Polygons area = feature.area;
  for (world::Ring& ring : close_rings(feature.lines, 0.01).rings) {
    area.push_back({{std::move(ring)}});
  }
  return area;
}

/// A wall drawn as one polygon round a whole room is no block.
bool is_round_a_room(const world::Polygon& wall) {
  constexpr double least_area = 20, least_radius = 1;
  return wall.rings.size() == 1 && world::area_of(wall) > least_area &&
         !world::grown(world::united({wall}), -least_radius).empty();
}

/// From jamb to jamb.
struct Doorway {
  Point from, to;
  bool is_entrance;

  [[nodiscard]] Point middle() const { return (from + to) * 0.5; }
  [[nodiscard]] world::Polygon widened(double reach) const { return strip(from, to, reach); }
};

class Storey {
 public:
  Storey(const std::vector<Feature>& features, const world::Box& box, const PlanFile& file)
      : file_(file), box_(box) {
    for (const Feature& feature : features) {
      add(feature);
    }
  }

  Plan plan() && {
    if (wall_lines_.empty() && wall_blocks_.empty()) {
      append(rooms_, units_);
    }
    Lines walls = wall_lines_;
    append(edges_of(units_), walls);
    find_doorways(walls);
    Polygons openings = door_blocks_;
    for (const Doorway& doorway : doorways_) {
      openings.push_back(doorway.widened(door_reach));
    }
    openings = world::united(std::move(openings));
    if (doorways_.empty() && !units_.empty()) {
      warn("it shows no doors on this level, so the rooms get no walls: add the doors to the map");
      walls = wall_lines_;
    }
    Polygons solid = world::thickened(walls, wall_thickness);
    append(wall_blocks_, solid);
    solid = world::united(std::move(solid));
    const Polygons floor = floor_of(solid, openings);
    Plan plan;
    plan.walkable = world::without(world::without(floor, world::without(solid, openings)),
                                   world::united(std::move(obstacles_)));
    // What is left between two walls that nearly meet is no floor.
    std::erase_if(plan.walkable, [](const world::Polygon& piece) {
      return world::grown({piece}, -wall_thickness).empty();
    });
    if (!plan.walkable.empty()) {
      plan.exits = exits_of(floor, plan.walkable);
    }
    return plan;
  }

 private:
  void warn(const std::string& text) const { file_.warnings.push_back(file_.where().say(text)); }

  void add(const Feature& feature) {
    switch (const IndoorRole role = indoor_role(feature.tags)) {
      case IndoorRole::unknown:
        if (blocks_the_way(feature.tags)) {
          append(feature.area, feature.tags.contains("building") ? buildings_ : unknown_);
        }
        break;
      case IndoorRole::ignored:
        break;
      case IndoorRole::outline:
        append(area_of(feature), outlines_);
        break;
      case IndoorRole::open:
      case IndoorRole::room:
      case IndoorRole::unit:
        append(area_of(feature), spaces_);
        if (role != IndoorRole::open) {
          append(area_of(feature), role == IndoorRole::room ? rooms_ : units_);
        }
        break;
      case IndoorRole::wall:
        append(feature.lines, wall_lines_);
        for (const world::Polygon& wall : feature.area) {
          is_round_a_room(wall) ? append(edges_of({wall}), wall_lines_)
                                : wall_blocks_.push_back(wall);
        }
        break;
      case IndoorRole::obstacle:
        append(area_of(feature), obstacles_);
        append(world::thickened(feature.lines, wall_thickness), obstacles_);
        break;
      case IndoorRole::door:
        doors_.push_back(&feature);
        append(feature.area, door_blocks_);
    }
  }

  /// A door that is a point lies along the nearest wall, and a polygon along its longest side.
  void find_doorways(Lines walls) {
    for (const Polygons* more : {&wall_blocks_, &outlines_, &spaces_, &buildings_}) {
      append(edges_of(*more), walls);
    }
    const Outlines edges(walls, box_);
    for (const Feature* door : doors_) {
      const auto add_doorway = [&](Point middle, Point across) {
        if (distance(across, {}) > 0.01) {
          doorways_.push_back(
              {middle - across * 0.5, middle + across * 0.5, is_entrance(door->tags)});
        }
      };
      const double given = metres_in(value_of(door->tags, "width")).value_or(0);
      for (const Point point : door->points) {
        if (const auto wall = edges.nearest_edge(point, 2 * door_reach)) {
          add_doorway(nearest_on(wall->from, wall->to, point),
                      wall->way() * (given >= 0.5 && given <= 20 ? given : door_width));
        }
      }
      for (const std::vector<Point>& line : door->lines) {
        for (std::size_t k = 1; k < line.size(); ++k) {
          add_doorway((line[k - 1] + line[k]) * 0.5, line[k] - line[k - 1]);
        }
      }
      for (const world::Polygon& polygon : door->area) {
        const world::Ring& ring = polygon.rings[0];
        Point longest;
        for (std::size_t k = 0; k < ring.size(); ++k) {
          const Point side = ring[(k + 1) % ring.size()] - ring[k];
          longest = dot(side, side) > dot(longest, longest) ? side : longest;
        }
        const world::Box box = world::box_of(Lines{ring});
        add_doorway((box.low + box.high) * 0.5, longest);
      }
    }
  }

  [[nodiscard]] Polygons floor_of(const Polygons& walls, const Polygons& openings) const {
    Polygons parts = spaces_;
    append(outlines_.empty() ? unknown_ : outlines_, parts);
    if (outlines_.empty() && !(wall_lines_.empty() && wall_blocks_.empty())) {
      // Where walls are drawn, often only some of the rooms between them are.
      Polygons shell = walls;
      append(openings, shell);
      shell = world::united(std::move(shell));
      append(world::without(world::without_holes(shell), shell), parts);
    }
    if (outlines_.empty() && spaces_.empty()) {
      append(buildings_, parts);
    }
    Polygons floor = world::united(std::move(parts));
    if (floor.empty()) {
      file_.where().fail(
          "it shows no floor on this level: add an outline, rooms or corridors as polygons, or "
          "close its outer wall");
    }
    // Neighbours seldom share their edges exactly. A door also leads over the room left for a wall.
    const auto closed = [&](double gap) {
      return world::grown(world::grown(floor, gap / 2), -gap / 2);
    };
    Polygons whole = closed(wall_thickness / 2);
    if (!openings.empty()) {
      append(world::common(closed(3 * door_reach), openings), whole);
    }
    return world::united(std::move(whole));
  }

  /// The floor inside entrances and doors in the outer wall. None if the main piece has none.
  [[nodiscard]] Polygons exits_of(const Polygons& floor, const Polygons& walkable) const {
    const world::Region inside(
        world::without_holes(world::grown(world::grown(floor, door_reach), -door_reach)));
    Polygons exits;
    for (const Doorway& doorway : doorways_) {
      const Point step = left_of(direction(doorway.from, doorway.to)) * (1.5 * door_reach);
      if (doorway.is_entrance || !inside.contains(doorway.middle() + step) ||
          !inside.contains(doorway.middle() - step)) {
        exits.push_back(doorway.widened(2 * door_reach));
      }
    }
    exits = world::united(std::move(exits));
    const auto size = [](const world::Polygon& piece) { return world::area_of(piece); };
    const world::Polygon main = std::ranges::max(walkable, {}, size);
    const bool serves = !exits.empty() && !world::common({main}, exits).empty();
    double shut = 0;
    for (const world::Polygon& piece : walkable) {
      shut += serves && !world::common({piece}, exits).empty() ? 0 : size(piece);
    }
    shut -= serves ? 0 : size(main);
    if (constexpr double notable = 0.05; shut > notable * world::area_of(walkable)) {
      warn(fmt::format(
          "{:.0f} of its {:.0f} m² lie in rooms that no door joins to the rest: add their doors to "
          "the map",
          shut, world::area_of(walkable)));
    }
    return serves ? world::common(walkable, exits) : Polygons{};
  }

  const PlanFile& file_;
  world::Box box_;
  Polygons outlines_, spaces_, rooms_, units_, unknown_, buildings_;
  Polygons wall_blocks_, door_blocks_, obstacles_;
  Lines wall_lines_;
  std::vector<const Feature*> doors_;
  std::vector<Doorway> doorways_;
};

world::Box box_of_insides(const std::vector<Feature>& features) {
  Lines vertices;
  for (const Feature& feature : features) {
    if (shows_an_inside(feature)) {
      append(vertices_of(feature), vertices);
    }
  }
  return world::box_of(vertices);
}

}  // namespace

Plan storey_of(std::vector<Feature> features, const PlanFile& file) {
  // All storeys count here, so that they share their coordinates.
  const auto origin = to_metres(features, box_of_insides(features), file);
  const world::Box box = box_of_insides(features);
  check_span(box, "rooms", file);
  features = on_chosen_level(std::move(features), shows_an_inside, file);
  // An extract may hold a whole town round the building.
  constexpr double nearby = 200;
  const world::Box site{box.low - Point{nearby, nearby}, box.high + Point{nearby, nearby}};
  const world::Box reach{box.low - Point{1, 1}, box.high + Point{1, 1}};
  std::erase_if(features, [&](const Feature& feature) {
    const world::Box own = world::box_of(vertices_of(feature));
    return !site.overlaps({own.low, own.low}) || !site.overlaps({own.high, own.high}) ||
           (feature.tags.contains("building") && !reach.overlaps(own));
  });
  Plan plan = Storey(features, site, file).plan();
  plan.origin = origin;
  return plan;
}

}  // namespace throng::imports
