#include "import/entrances.hpp"

#include <algorithm>
#include <array>

#include "import/edges.hpp"

namespace throng::imports {
namespace {

using world::area_of;
using world::grown;
using world::Point;
using world::Polygons;

/// Less than half of the thinnest wall, so that a wall on an outline covers the rim there.
constexpr double rim_width = 0.04;
/// Of an outline. What is more open than this has no wall round it.
constexpr double most_open = 0.4;
/// Each is about twice the last. The widest is the limit on entrances that docs/plans.md states.
constexpr std::array closing_gaps{0.3, 0.6, 1.3, 2.6, 5.2, 10.4, 20.8};

Polygons rim_of(const Polygons& area) { return world::without(area, grown(area, -rim_width)); }

/// Between the middles of its two ends.
Edge span_of(const world::Polygon& strip) {
  const auto furthest_from = [&](Point end) {
    return std::ranges::max(strip.rings[0], {}, [&](Point point) { return distance(point, end); });
  };
  const Point end = furthest_from(strip.rings[0][0]);
  const auto middle_at = [&](Point corner) {
    const Point partner = std::ranges::min(strip.rings[0], {}, [&](Point point) {
      return std::abs(distance(point, corner) - rim_width);
    });
    return distance(partner, corner) < 1.5 * rim_width ? (corner + partner) * 0.5 : corner;
  };
  return {middle_at(end), middle_at(furthest_from(end))};
}

/// Whether ground that a closing has added is indoors. `rim` is that closing's, `rooms` is what
/// narrower closings have added, and `whole` is the area of the widest.
bool is_indoors(const Polygons& pocket, const Polygons& rim, const Polygons& rooms, double whole) {
  constexpr double least_room = 0.5, widest_corridor = 5;
  const double area = area_of(pocket);
  if (area < least_room) {
    return false;
  }
  const Polygons mouths = world::common(rim, pocket);
  if (area_of(mouths) / rim_width > most_open * world::Region(pocket).perimeter()) {
    return false;
  }
  double mouth = 0;
  for (const world::Polygon& strip : mouths) {
    mouth = std::max(mouth, span_of(strip).length());
  }
  const auto is_wider_than_its_mouth = [&] { return !grown(pocket, -0.55 * mouth).empty(); };
  const auto is_corridor = [&] {
    return mouth < widest_corridor && area > 0.5 * mouth * mouth && !rooms.empty() &&
           area_of(world::common(rooms, grown(pocket, 0.02))) > 0.005;
  };
  return area > whole / 2 || is_wider_than_its_mouth() || is_corridor();
}

Polygons joined(Polygons a, const Polygons& b) {
  a.insert(a.end(), b.begin(), b.end());
  return world::united(std::move(a));
}

/// GEOS is slow to grow many parts at once where they come to overlap.
Polygons swell(const Polygons& parts, double metres) {
  Polygons all;
  for (const world::Polygon& part : parts) {
    std::ranges::move(grown({part}, metres), std::back_inserter(all));
  }
  return world::without_holes(world::united(std::move(all)));
}

/// A few small things that stand alone may be the piers of a front. Hundreds are seats or trees.
Polygons without_clutter(Polygons parts) {
  constexpr double small = 2;
  constexpr int most_piers = 200;
  const auto is_small = [](const world::Polygon& part) {
    const world::Box box = world::box_of(part.rings);
    return std::max(box.width(), box.height()) < small;
  };
  if (std::ranges::count_if(parts, is_small) > most_piers) std::erase_if(parts, is_small);
  return parts;
}

/// The straight wall that leads to an entrance. `corners` run away from that, so a jamb may come
/// first.
std::optional<Edge> wall_before(const std::vector<Point>& corners) {
  for (std::size_t k = 1;
       k < corners.size() && distance(corners[0], corners[k - 1]) < thickest_wall; ++k) {
    if (distance(corners[k], corners[k - 1]) > thickest_wall)
      return Edge{corners[k], corners[k - 1]};
  }
  return std::nullopt;
}

/// Where two walls would meet if they ran on, provided that they make a clear corner.
std::optional<Point> corner_of(const Edge& a, const Edge& b) {
  constexpr double least_sine = 0.9;
  const double sine = cross(a.direction(), b.direction());
  if (std::abs(sine) < least_sine) return std::nullopt;
  const double along_a = cross(b.to - a.to, b.direction()) / sine;
  const double along_b = cross(b.to - a.to, a.direction()) / sine;
  if (std::min(along_a, along_b) < 0) return std::nullopt;
  return a.to + a.direction() * along_a;
}

/// What fills a dent in the building, whose outline leaves the walls at the first point of `ring`
/// and is back on them at point `last`. Nothing, if it runs in line with a wall or bulges.
Polygons filling_of(const world::Ring& ring, std::size_t last, const EdgeIndex& walls,
                    const Polygons& building) {
  constexpr double least_depth = 0.05;
  const auto runs_along_a_wall = [&](const Edge& edge) {
    return edge.length() > thickest_wall &&
           walls.has_edge_within(edge.from + edge.direction() * thickest_wall, rim_width);
  };
  const double width = distance(ring[0], ring[last]);
  if (last < 2 || width > closing_gaps.back() || runs_along_a_wall({ring[0], ring[1]}) ||
      runs_along_a_wall({ring[last], ring[last - 1]})) {
    return {};
  }
  const auto end = ring.begin() + static_cast<std::ptrdiff_t>(last);
  Polygons filling = world::united({{{world::Ring(ring.begin(), end + 1)}}});
  if (area_of(world::without(filling, building)) <= least_depth * width) return {};

  std::vector<Point> backwards{ring[0]};
  backwards.insert(backwards.end(), ring.rbegin(), ring.rend());
  const std::optional<Edge> before = wall_before(backwards);
  const std::optional<Edge> after = wall_before({end, ring.end()});
  if (const auto corner = before && after ? corner_of(*before, *after) : std::nullopt) {
    world::Ring outline(ring.begin(), end + 1);
    outline.insert(outline.end(), {after->to, *corner, before->to});
    return world::united({{{std::move(outline)}}});
  }
  return filling;
}

/// A closing sags into an entrance whose walls are not in one line. Such an entrance is closed at
/// the corner where its walls would meet, or else straight between their ends.
Polygons without_dents(const Polygons& building, const Polygons& walls) {
  world::Lines faces;
  for (const world::Polygon& wall : walls) {
    faces.push_back(wall.rings[0]);
    faces.back().push_back(wall.rings[0][0]);
  }
  const EdgeIndex index(edges_of(faces));
  const auto is_on_a_wall = [&](Point point) { return index.has_edge_within(point, rim_width); };
  Polygons fillings;
  for (const world::Polygon& part : building) {
    const world::Ring& outline = part.rings[0];
    for (std::size_t k = 0; k < outline.size(); ++k) {
      if (!is_on_a_wall(outline[k]) || is_on_a_wall(outline[(k + 1) % outline.size()])) continue;
      world::Ring ring = outline;
      std::ranges::rotate(ring, ring.begin() + static_cast<std::ptrdiff_t>(k));
      const auto last = std::find_if(ring.begin() + 1, ring.end(), is_on_a_wall);
      if (last == ring.end()) continue;
      std::ranges::move(
          filling_of(ring, static_cast<std::size_t>(last - ring.begin()), index, {part}),
          std::back_inserter(fillings));
    }
  }
  return fillings.empty() ? building : world::without_holes(joined(building, fillings));
}

}  // namespace

// A morphological closing bridges every gap up to its width. Narrow ones come first, so that an
// entrance is closed in line with its wall.
Polygons close_entrances(const Polygons& walls) {
  constexpr double seam = 0.005;  // Parts pockets that rounding would join along a slanting wall.
  const Polygons standing = without_clutter(world::without_holes(walls));
  Polygons building = standing;
  std::vector<Polygons> closings;
  Polygons swollen = building;
  double reach = 0;
  for (const double gap : closing_gaps) {
    swollen = swell(swollen, gap / 2 - reach);
    reach = gap / 2;
    closings.push_back(grown(swollen, -reach));
  }
  // The widest sags so far that a hall with wide entrances would seem to be mostly open.
  closings.back() = without_dents(closings.back(), standing);
  Polygons rooms;
  for (const Polygons& closing : closings) {
    const Polygons rim = rim_of(closing);
    Polygons pockets = world::without(closing, grown(building, seam));
    std::erase_if(pockets, [&](const world::Polygon& pocket) {
      return !is_indoors({pocket}, rim, rooms, area_of(closings.back()));
    });
    if (!pockets.empty()) {
      rooms = joined(std::move(rooms), world::common(closing, grown(pockets, 2 * seam)));
      building = world::without_holes(joined(std::move(building), rooms));
    }
  }
  return rooms.empty() ? building : without_dents(building, standing);
}

Polygons building_on(const world::Box& page, const Polygons& walls) {
  Polygons building = close_entrances(walls);
  std::erase_if(building, [&](const world::Polygon& part) {
    return area_of(part) < 0.15 * page.width() * page.height();
  });
  const double within = area_of(world::common(building, walls));
  return within > 0.6 * area_of(walls) && within < 0.4 * area_of(building) ? building : Polygons{};
}

Polygons open_entrances(const Polygons& building, const Polygons& walls, const Polygons& doorways,
                        const Polygons& ground) {
  constexpr double narrowest = 0.4, depth = 0.6;
  const Polygons rim = rim_of(world::without_holes(building));
  // A floor may end at the face of a solid wall, which then covers none of it.
  Polygons open = world::without(rim, grown(walls, 1.25 * rim_width));
  if (area_of(open) > most_open * area_of(rim)) {
    open = world::common(open, doorways);
  }
  Polygons exits;
  for (const world::Polygon& strip : open) {
    const Edge span = span_of(strip);
    if (span.length() <= narrowest) continue;
    const bool is_bent = area_of(strip) > 1.1 * rim_width * (span.length() + rim_width);
    std::ranges::move(is_bent ? grown({strip}, depth) : Polygons{span.widened(depth)},
                      std::back_inserter(exits));
  }
  exits = world::united(std::move(exits));
  const Polygons indoors = exits.empty() ? exits : world::common(building, ground);
  const auto largest = std::ranges::max_element(
      indoors, {}, [](const world::Polygon& part) { return area_of(part); });
  return indoors.empty() || world::common({*largest}, exits).empty() ? Polygons{} : exits;
}

}  // namespace throng::imports
