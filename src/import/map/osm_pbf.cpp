// OpenStreetMap's binary format, through libosmium.

#include <fmt/format.h>

#include <osmium/handler.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/visitor.hpp>

#include "import/map/osm.hpp"

namespace throng::imports {
namespace {

Tags tags_of(const osmium::OSMObject& object) {
  Tags tags;
  // libosmium's own iterator runs past the end if a text holds a zero byte.
  const osmium::TagList& list = object.tags();
  std::string_view rest(reinterpret_cast<const char*>(list.data()), list.byte_size());
  rest.remove_prefix(sizeof list);
  const auto next = [&] {
    const std::string_view text = rest.substr(0, rest.find('\0'));
    rest.remove_prefix(std::min(text.size() + 1, rest.size()));
    return std::string(text);
  };
  while (!rest.empty()) {
    const std::string key = next();
    tags[key] = next();
  }
  return tags;
}

std::optional<world::Point> place_of(const osmium::Location& location) {
  return location.valid() ? std::optional(world::Point{location.lon(), location.lat()})
                          : std::nullopt;
}

class Handler : public osmium::handler::Handler {
 public:
  Handler(const PlanFile& file, OsmElements& elements) : file_(file), elements_(elements) {}

  void node(const osmium::Node& node) {
    const auto place = place_of(node.location());
    if (!place) {
      file_.where().fail(fmt::format("node {} {}", node.id(), OsmElements::needs_a_place));
    }
    elements_.add_node(node.id(), *place, tags_of(node));
  }

  void way(const osmium::Way& way) {
    std::vector<OsmElements::Node> nodes;
    for (const osmium::NodeRef& node : way.nodes()) {
      nodes.push_back({node.ref(), place_of(node.location())});
    }
    elements_.add_way(way.id(), std::move(nodes), tags_of(way));
  }

  void relation(const osmium::Relation& relation) {
    std::vector<OsmElements::Member> members;
    for (const osmium::RelationMember& member : relation.members()) {
      if (member.type() == osmium::item_type::way) {
        members.push_back({member.ref(), member.role()});
      }
    }
    elements_.add_relation(relation.id(), std::move(members), tags_of(relation));
  }

 private:
  const PlanFile& file_;
  OsmElements& elements_;
};

}  // namespace

Plan read_osm_pbf(const PlanFile& file) {
  OsmElements elements(file);
  const auto refuse = [&](const std::exception& error) {
    file.where().fail(
        fmt::format("this is not OpenStreetMap's PBF, or it is damaged ({}): download it again",
                    excerpt(error.what(), 120)));
  };
  try {
    // The default pool would keep a thread for each core until the program ends.
    osmium::thread::Pool pool(1);
    // From memory: given a name, libosmium would fetch one that looks like an address.
    osmium::io::Reader reader(osmium::io::File(file.bytes.data(), file.bytes.size(), "pbf"), pool,
                              osmium::io::read_meta::no);
    if (reader.header().has_multiple_object_versions()) {
      file.where().fail(
          "it holds the history of a map: take one moment of it with \"osmium time-filter\"");
    }
    osmium::apply(reader, Handler(file, elements));
  } catch (const osmium::io_error& error) {
    refuse(error);
  } catch (const protozero::exception& error) {
    refuse(error);
  } catch (const std::logic_error& error) {
    refuse(error);
  }
  return std::move(elements).plan();
}

}  // namespace throng::imports
