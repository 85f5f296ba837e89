#include "scene/contagion.hpp"

#include "scene/values.hpp"

namespace throng::scene {
namespace {

Names contagion_keys() { return {"range", "dose", "incubation"}; }

}  // namespace

Contagion read_contagion(const TomlValue& table) {
  table.expect_keys(contagion_keys());
  Contagion contagion;
  table.read("range", ranges::sight, contagion.range);
  table.read("incubation", ranges::time, contagion.incubation);
  if (const auto dose = table.find("dose")) {
    contagion.dose = read_spread(*dose, ranges::time, true);
  }
  return contagion;
}

}  // namespace throng::scene
