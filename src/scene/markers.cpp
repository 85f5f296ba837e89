#include "scene/markers.hpp"

#include <algorithm>

#include "base/files.hpp"
#include "scene/values.hpp"

namespace throng::scene {
namespace {

void read_corners(const TomlValue& corners, const Ground& ground, MarkerImage& image) {
  const std::vector<TomlValue> items = corners.items();
  if (items.size() != 2 || !is_list_of_places(corners)) {
    corners.must_be("the lower left and the upper right, such as [[0, 0], [40, 25]]");
  }
  image.low = read_place(items[0], ground);
  image.high = read_place(items[1], ground);
  if (image.low.x >= image.high.x || image.low.y >= image.high.y) {
    corners.where().fail(
        "the second of the corners must lie right of the first, and above it: give the lower left, "
        "then the upper right");
  }
  if (ground.box_area_within(image.low, image.high) == 0) {
    corners.where().fail(
        "these corners put the image outside the world: use the scene's own coordinates");
  }
}

MarkerImage read_image(const TomlValue& table, const TomlValue& name, const Ground& ground,
                       const std::filesystem::path& folder, Spec& spec) {
  MarkerImage image{{}, {}, ground.low(), ground.high(), spec.markers.density};
  table.read("white", ranges::marker_density, image.white);
  if (const auto corners = table.find("corners")) {
    read_corners(*corners, ground, image);
  }
  if (const double area = ground.box_area_within(image.low, image.high);
      area > limits::image_area) {
    name.where().fail(fmt::format(
        "the image covers {:.3g} km², and the limit is {} km²: lay it on less with corners",
        area / 1e6, limits::image_area / 1e6));
  }
  if (image.white == 0 && !table.find("white")) {
    name.where().fail("density is 0, so the image would leave no markers: add white = 15");
  }
  image.file = find_file(name.text(), folder, name.where(), spec.warnings).string();
  image.pixels = read_png(read_bytes(image.file, limits::image_bytes, name.where()), image.file);
  const double width = image.high.x - image.low.x;
  const double height = image.high.y - image.low.y;
  const double stretch = width * image.pixels.height / (height * image.pixels.width);
  if (!table.find("corners") && std::max(stretch, 1 / stretch) > 1.05) {
    spec.warnings.push_back(name.where().say(
        fmt::format("the image of {} x {} pixels is stretched over the world's {:.6g} x {:.6g} m: "
                    "say where it lies with corners",
                    image.pixels.width, image.pixels.height, width, height)));
  }
  return image;
}

}  // namespace

Names markers_keys() { return {"density", "lifetime", "image", "corners", "white"}; }

void read_markers(const TomlValue& top, const Ground& ground, const std::filesystem::path& folder,
                  Spec& spec) {
  const auto table = top.find("markers");
  if (!table) {
    return;
  }
  table->expect_keys(markers_keys());
  table->read("density", ranges::marker_density, spec.markers.density);
  table->read("lifetime", ranges::time, spec.markers.lifetime);
  if (const auto name = table->find("image")) {
    spec.markers.image = read_image(*table, *name, ground, folder, spec);
  }
  for (const char* key : {"corners", "white"}) {
    if (const auto idle = table->find(key); idle && !spec.markers.image) {
      idle->where().fail(fmt::format(R"({} is for an image: add image = "paint.png")", key));
    }
  }
}

}  // namespace throng::scene
