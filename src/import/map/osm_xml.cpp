// OpenStreetMap's XML. libosmium cannot serve here: it refuses the relations of Overpass's
// `out geom`, and keeps what JOSM marks as deleted.

#include <fmt/format.h>

#include "base/text.hpp"
#include "import/map/osm.hpp"
#include "import/markup.hpp"

namespace throng::imports {
namespace {

Tags tags_of(const pugi::xml_node& element) {
  Tags tags;
  for (const pugi::xml_node& tag : element.children("tag")) {
    tags[tag.attribute("k").value()] = tag.attribute("v").value();
  }
  return tags;
}

bool is_current(const pugi::xml_node& element) {
  return std::string_view(element.attribute("action").value()) != "delete" &&
         element.attribute("visible").as_bool(true);
}

world::Point place_of(const pugi::xml_node& node, const PlanFile& file) {
  const world::Point place{to_number(trim(node.attribute("lon").value())).value_or(NAN),
                           to_number(trim(node.attribute("lat").value())).value_or(NAN)};
  if (!OsmElements::is_on_earth(place)) {
    where_is(file, node).fail(fmt::format("this node {}", OsmElements::needs_a_place));
  }
  return place;
}

std::vector<OsmElements::Node> nodes_of(const pugi::xml_node& way, const PlanFile& file) {
  std::vector<OsmElements::Node> nodes;
  for (const pugi::xml_node& node : way.children("nd")) {
    nodes.push_back({node.attribute("ref").as_llong()});
    if (!node.attribute("lat").empty()) {
      nodes.back().place = place_of(node, file);
    }
  }
  return nodes;
}

std::vector<OsmElements::Member> members_of(const pugi::xml_node& relation, const PlanFile& file) {
  std::vector<OsmElements::Member> members;
  for (const pugi::xml_node& member : relation.children("member")) {
    if (std::string_view(member.attribute("type").value()) == "way") {
      members.push_back({member.attribute("ref").as_llong(), member.attribute("role").value(),
                         nodes_of(member, file)});
    }
  }
  return members;
}

}  // namespace

Plan read_osm(const PlanFile& file) {
  // Overpass's answers are often saved under this ending, whichever form was asked for.
  if (trim(std::string_view(file.bytes).substr(0, 100)).starts_with('{')) {
    return read_geojson(file);
  }
  pugi::xml_document document;
  OsmElements elements(file);
  for (const pugi::xml_node& element : parse_xml(file, "osm", document).children()) {
    const std::string_view name = is_current(element) ? name_of(element) : "";
    const std::int64_t id = element.attribute("id").as_llong();
    const auto byte = static_cast<std::size_t>(element.offset_debug());
    if (name == "node") {
      elements.add_node(id, place_of(element, file), tags_of(element));
    } else if (name == "way") {
      elements.add_way(id, nodes_of(element, file), tags_of(element), byte);
    } else if (name == "relation") {
      elements.add_relation(id, members_of(element, file), tags_of(element), byte);
    } else if (name == "remark") {
      elements.pass_on(element.text().get());
    }
  }
  return std::move(elements).plan();
}

}  // namespace throng::imports
