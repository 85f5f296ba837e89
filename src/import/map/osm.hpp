#pragma once

// OpenStreetMap's nodes, ways and relations, whether a file has them as XML, PBF or JSON.

#include <cstdint>
#include <unordered_map>

#include "import/map/features.hpp"

namespace throng::imports {

/// Takes the elements of a file in any order, and makes a plan of them.
class OsmElements {
 public:
  /// Overpass's `out geom` gives the place of a node with each use of it.
  struct Node {
    std::int64_t id = 0;
    std::optional<world::Point> place = {};
  };
  /// A way in a relation. `nodes` serve if the file lacks the way itself.
  struct Member {
    std::int64_t id;
    std::string role;
    std::vector<Node> nodes = {};
  };

  explicit OsmElements(const PlanFile& file) : file_(file) {}

  /// What a reader says of a node for which `is_on_earth` fails.
  static constexpr const char* needs_a_place =
      "needs a lon from -180 to 180 and a lat from -90 to 90";
  static bool is_on_earth(world::Point place) {
    return std::abs(place.x) <= 180 && std::abs(place.y) <= 90;
  }

  void add_node(std::int64_t id, world::Point place, Tags tags);
  /// `byte` is where the element starts, if the reader can tell.
  void add_way(std::int64_t id, std::vector<Node> nodes, Tags tags,
               std::optional<std::size_t> byte = {});
  void add_relation(std::int64_t id, std::vector<Member> members, Tags tags,
                    std::optional<std::size_t> byte = {});
  /// Overpass ends an answer with a remark when it has given up halfway.
  void pass_on(std::string_view remark) const;

  Plan plan() &&;

 private:
  /// A way counts as a relation of itself alone.
  struct Shape {
    std::int64_t id;
    bool is_way;
    std::vector<Member> members;
    Tags tags;
    std::optional<std::size_t> byte;
  };

  /// The stretches between the nodes that the file lacks, and whether it lacks none.
  std::pair<world::Lines, bool> lines_of(const Member& way);
  Polygons area_of(const Shape& shape);

  const PlanFile& file_;
  std::unordered_map<std::int64_t, world::Point> nodes_;
  std::unordered_map<std::int64_t, std::vector<Node>> ways_;
  std::vector<Shape> shapes_;
  std::vector<Feature> features_;
  std::size_t references_ = 0, vertices_ = 0;
};

}  // namespace throng::imports
