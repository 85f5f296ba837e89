#pragma once

#include <map>
#include <set>

#include "export/cast.hpp"
#include "export/usd/text.hpp"

namespace throng::exports::usd {

/// The meshes of the cast that a shot turns out to use. Each shape and each look is written once,
/// and others refer to it.
class Library {
 public:
  Library(const Cast& cast, const Space& space) : cast_(cast), space_(space) {}

  /// The index of the prototype that shows them now.
  int prototype_of(const Person& person);
  /// Within the instancer.
  void put_prototypes(Text& out) const;

  /// The path of the prim that has their faces and colours.
  std::string look_of(std::int32_t id);

  /// At the top of the layer.
  void put(Text& out) const;

 private:
  using Prototype = std::pair<Cast::Look, int>;  ///< With its page.

  const Cast& cast_;
  const Space& space_;
  std::map<Prototype, int> indices_;
  std::vector<Prototype> prototypes_;
  std::set<Cast::Look> looks_;
  std::set<int> pages_;
};

}  // namespace throng::exports::usd
