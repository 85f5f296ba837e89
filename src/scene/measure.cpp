#include "scene/measure.hpp"

#include "scene/names.hpp"
#include "scene/values.hpp"

namespace throng::scene {
namespace {

Names measure_keys() { return {"name", "line", "area"}; }

Measure read_measure(const TomlValue& table, Ground& ground, const std::vector<Measure>& earlier) {
  table.expect_keys(measure_keys());
  table.exclude("line", "area", "keep one of them");
  Measure measure{read_name(table, "measure", earlier), {}, {}, {}, table.where()};
  if (const auto area = table.find("area")) {
    measure.area = read_polygons(*area, "measure " + quote(measure.name), ground);
  } else {
    const auto ends =
        read_path(table.require("line", R"-(line = [[x, y], [x, y]] or area = "POLYGON ((...))")-"),
                  ground, false);
    measure.from = ends[0];
    measure.to = ends[1];
  }
  return measure;
}

}  // namespace

std::vector<Measure> read_measures(const TomlValue& top, Ground& ground) {
  std::vector<Measure> measures;
  for (const TomlValue& table : top.tables("measure", limits::measures)) {
    measures.push_back(read_measure(table, ground, measures));
  }
  return measures;
}

}  // namespace throng::scene
