// OpenStreetMap as JSON, from the Overpass API or from the site's own.

#include <fmt/format.h>

#include "base/text.hpp"
#include "import/map/json.hpp"
#include "import/map/osm.hpp"

namespace throng::imports {
namespace {

using nlohmann::json;

/// Empty if there is no such member.
const json& member_of(const json& object, const char* key) {
  static const json none;
  return object.contains(key) ? object[key] : none;
}

class Reader {
 public:
  explicit Reader(const PlanFile& file) : file_(file), elements_(file) {}

  Plan read(const json& document) && {
    try {
      for (const json& element : document.at("elements")) {
        ++count_;
        add(element);
      }
    } catch (const json::exception& error) {
      fail(fmt::format("is not OpenStreetMap's JSON: {}", excerpt(error.what(), 120)));
    }
    if (const json& remark = member_of(document, "remark"); remark.is_string()) {
      elements_.pass_on(remark.get<std::string>());
    }
    return std::move(elements_).plan();
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    file_.where().fail(fmt::format("element {} {}", count_, cause));
  }

  [[nodiscard]] world::Point place_of(const json& node) const {
    const auto degrees = [&](const char* key) {
      return member_of(node, key).is_number() ? node[key].get<double>() : NAN;
    };
    const world::Point place{degrees("lon"), degrees("lat")};
    if (!OsmElements::is_on_earth(place)) {
      fail(OsmElements::needs_a_place);
    }
    return place;
  }

  /// `out geom` has null for a node beyond the box that was asked for.
  [[nodiscard]] std::vector<OsmElements::Node> nodes_of(const json& way) const {
    const json& ids = member_of(way, "nodes");
    const json& places = member_of(way, "geometry");
    std::vector<OsmElements::Node> nodes(std::max(ids.size(), places.size()));
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      if (k < ids.size()) {
        nodes[k].id = ids.at(k);
      }
      if (k < places.size() && !places.at(k).is_null()) {
        nodes[k].place = place_of(places[k]);
      }
    }
    return nodes;
  }

  void add(const json& element) {
    const std::string type = element.at("type");
    Tags tags = tags_of(member_of(element, "tags"));
    if (type == "node") {
      elements_.add_node(element.at("id"), place_of(element), std::move(tags));
    } else if (type == "way") {
      elements_.add_way(element.at("id"), nodes_of(element), std::move(tags));
    } else if (type == "relation") {
      std::vector<OsmElements::Member> members;
      for (const json& member : member_of(element, "members")) {
        if (member.at("type") == "way") {
          members.push_back({member.at("ref"), member.value("role", ""), nodes_of(member)});
        }
      }
      elements_.add_relation(element.at("id"), std::move(members), std::move(tags));
    } else if (!is_one_of(type, {"area", "count"})) {
      fail(fmt::format("has the type {}, and should be a node, a way or a relation", quote(type)));
    }
  }

  const PlanFile& file_;
  OsmElements elements_;
  int count_ = 0;
};

}  // namespace

Plan read_overpass(const json& document, const PlanFile& file) {
  return Reader(file).read(document);
}

}  // namespace throng::imports
