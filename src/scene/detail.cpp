#include "scene/detail.hpp"

#include "scene/names.hpp"

namespace throng::scene {
namespace {

Names detail_keys() { return {"camera", "range"}; }

}  // namespace

Detail read_detail(const TomlValue& table, const std::vector<Camera>& cameras) {
  table.expect_keys(detail_keys());
  Detail detail;
  detail.camera =
      read_reference(table.require("camera", R"(camera = "NAME")"), "[[camera]]", cameras);
  table.read("range", {1, limits::camera_reach, "m"}, detail.range);
  return detail;
}

}  // namespace throng::scene
