#include "import/map/osm.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "import/map/footprints.hpp"
#include "import/map/highways.hpp"
#include "import/map/indoor_tags.hpp"
#include "import/paths.hpp"

namespace throng::imports {
namespace {

bool is_footprint(const Tags& tags) { return tags.contains("building") && blocks_the_way(tags); }

/// A closed way is a line unless its tags say otherwise.
bool is_area(const Tags& tags, bool is_way) {
  return is_footprint(tags) ||
         (is_pedestrian_area(tags) &&
          (!is_way || value_of(tags, "area") == "yes" || !tags.contains("highway"))) ||
         (is_indoor(tags) && (!is_way || value_of(tags, "area") == "yes"));
}

}  // namespace

void OsmElements::add_node(std::int64_t id, world::Point place, Tags tags) {
  nodes_[id] = place;
  if (is_entrance(tags) || is_highway(tags) || is_indoor(tags)) {
    features_.push_back({std::move(tags), {place}});
  }
  file_.check_vertices(std::max(nodes_.size(), features_.size()));
}

void OsmElements::add_way(std::int64_t id, std::vector<Node> nodes, Tags tags,
                          std::optional<std::size_t> byte) {
  // Neighbours share nodes, so ways may name each about twice.
  references_ += nodes.size() + 1;
  file_.check_vertices(references_ / 2);
  if (is_area(tags, true) || is_highway(tags) || is_indoor(tags)) {
    shapes_.push_back({id, true, {{id, "", nodes}}, std::move(tags), byte});
  }
  if (!nodes.empty()) {
    ways_[id] = std::move(nodes);
  }
}

void OsmElements::add_relation(std::int64_t id, std::vector<Member> members, Tags tags,
                               std::optional<std::size_t> byte) {
  if (is_area(tags, false)) {
    references_ += members.size() + 1;
    file_.check_vertices(references_ / 2);
    std::erase_if(members, [](const Member& member) {
      return !is_one_of(member.role, {"inner", "outer", "outline", ""});
    });
    shapes_.push_back({id, false, std::move(members), std::move(tags), byte});
  }
}

void OsmElements::pass_on(std::string_view remark) const {
  file_.warnings.push_back(file_.where().say(
      fmt::format("it may be incomplete, since Overpass remarks: {}", excerpt(remark, 120))));
}

std::pair<world::Lines, bool> OsmElements::lines_of(const Member& way) {
  const auto listed = ways_.find(way.id);
  world::Lines lines(1);
  for (const Node& node : way.nodes.empty() && listed != ways_.end() ? listed->second : way.nodes) {
    file_.check_vertices(++vertices_);
    if (const auto known = nodes_.find(node.id); node.place || known != nodes_.end()) {
      lines.back().push_back(node.place ? *node.place : known->second);
    } else {
      lines.emplace_back();
    }
  }
  const bool is_whole = lines.size() == 1;
  std::erase_if(lines, [](const std::vector<world::Point>& line) { return line.size() < 2; });
  return {std::move(lines), is_whole};
}

Polygons OsmElements::area_of(const Shape& shape) {
  world::Lines outer;
  world::Lines inner;
  for (const Member& member : shape.members) {
    if (auto [lines, is_whole] = lines_of(member); is_whole && !lines.empty()) {
      (member.role == "inner" ? inner : outer).push_back(std::move(lines[0]));
    }
  }
  constexpr double same_node = 1e-9;  // Degrees.
  Polygons area;
  const std::vector<world::Ring> holes = close_rings(std::move(inner), same_node).rings;
  for (world::Ring& ring : close_rings(std::move(outer), same_node).rings) {
    world::Polygon polygon{{std::move(ring)}};
    const world::Region region({&polygon, 1});
    std::ranges::copy_if(holes, std::back_inserter(polygon.rings), [&](const world::Ring& hole) {
      return region.contains((hole[0] + hole[1] + hole[2]) * (1 / 3.0));
    });
    area.push_back(std::move(polygon));
  }
  return area;
}

Plan OsmElements::plan() && {
  std::vector<const Shape*> broken;
  for (const Shape& shape : shapes_) {
    Feature feature{shape.tags};
    if (is_area(shape.tags, shape.is_way)) {
      feature.area = area_of(shape);
    } else {
      feature.lines = lines_of(shape.members[0]).first;
    }
    if (!feature.area.empty() || !feature.lines.empty()) {
      features_.push_back(std::move(feature));
    } else if (is_footprint(shape.tags)) {
      broken.push_back(&shape);
    }
  }
  if (!broken.empty()) {
    const Shape& first = *broken[0];
    file_.warnings.push_back(
        (first.byte ? file_.at_byte(*first.byte) : file_.where())
            .say(fmt::format("{} {}: this building is left out, since its outline is open or the "
                             "file lacks some of its nodes; {} in all are",
                             first.is_way ? "way" : "relation", first.id, broken.size())));
  }
  if (features_.empty() && !broken.empty() && nodes_.empty()) {
    file_.where().fail(
        "it lists buildings, but not where their nodes are: end the Overpass query with "
        "\"out geom;\"");
  }
  return plan_of(std::move(features_), file_);
}

}  // namespace throng::imports
