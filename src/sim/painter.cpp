#include "sim/painter.hpp"

#include <limits>

#include "scene/markers.hpp"
#include "throng/error.hpp"

namespace throng::sim {
namespace {

double checked(const char* name, double value, const scene::Range& range) {
  if (!range.holds(value)) {
    throw InputError(range.complaint(std::string("the stroke's ") + name, value));
  }
  return value;
}

}  // namespace

Painter::Painter(const bake::Baked& scene) : scene_(scene) {
  if (scene.markers) {
    canvas_ = scene.markers->canvas;
    to_come_ = scene.markers->strokes;
  }
}

std::int64_t Painter::next_due() const {
  return to_come_.empty() ? std::numeric_limits<std::int64_t>::max() : to_come_.front().due;
}

bool Painter::catch_up(std::int64_t step) {
  const bool any = next_due() <= step;
  for (; next_due() <= step; to_come_ = to_come_.subspan(1)) {
    canvas_.paint(to_come_.front().stroke);
  }
  return any;
}

void Painter::paint(const Stroke& stroke) {
  namespace ranges = scene::ranges;
  if (!scene_.markers) {
    throw InputError(R"(there are no markers to paint, since no crowd has model = "biocrowds")");
  }
  if (stroke.path.empty()) {
    throw InputError("the stroke's path is empty: give it at least one point");
  }
  scene::Stroke local{0,
                      {},
                      checked("radius", stroke.radius, ranges::brush_radius),
                      checked("density", stroke.density, ranges::marker_density)};
  for (const Stroke::Point& point : stroke.path) {
    local.path.push_back(scene::to_local(
        {checked("x", point.x, ranges::coordinate), checked("y", point.y, ranges::coordinate)},
        scene_.origin));
  }
  if (const double outline = scene::outline_of(local); outline > scene::limits::stroke_outline) {
    throw InputError(fmt::format("the stroke's outline is {:.0f} km long, and the limit is {} km",
                                 std::ceil(outline / 1e3), scene::limits::stroke_outline / 1e3));
  }
  canvas_.paint(local);
}

}  // namespace throng::sim
