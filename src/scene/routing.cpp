#include "scene/routing.hpp"

namespace throng::scene {

Names routing_keys() { return {"avoid_jams"}; }

void read_routing(const TomlValue& table, Spec& spec) {
  table.expect_keys(routing_keys());
  table.read("avoid_jams", spec.avoid_jams);
}

}  // namespace throng::scene
