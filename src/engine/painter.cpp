#include "engine/painter.hpp"

#include <limits>

#include "scene/stroke.hpp"
#include "throng/error.hpp"

namespace throng::engine {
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

void Painter::paint(const Stroke& stroke, std::int64_t step) {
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
  if (const double outline = scene::outline_of(local); outline > limits::stroke_outline) {
    throw InputError(fmt::format("the stroke's outline is {:.0f} km long, and the limit is {} km",
                                 std::ceil(outline / 1e3), limits::stroke_outline / 1e3));
  }
  canvas_.paint(local);
  log_.insert(log_.end(), {static_cast<double>(step), stroke.radius, stroke.density,
                           static_cast<double>(stroke.path.size())});
  for (const Point& point : stroke.path) {
    log_.insert(log_.end(), {point.x, point.y});
  }
}

void Painter::save(CheckpointWriter& file) const { file.put("strokes", log_); }

void Painter::restore(const CheckpointReader& file) {
  constexpr std::size_t most_numbers = 100'000'000;
  const std::vector<double> log = file.get<double>("strokes", 0, most_numbers);
  for (std::span<const double> rest = log; !rest.empty();) {
    file.require(
        rest.size() >= 4 && rest[3] >= 1 && 4 + 2 * rest[3] <= static_cast<double>(rest.size()),
        "strokes");
    const auto step = static_cast<std::int64_t>(rest[0]);
    Stroke stroke{std::vector<Point>(static_cast<std::size_t>(rest[3])), rest[1], rest[2]};
    rest = rest.subspan(4);
    for (Point& point : stroke.path) {
      point = {rest[0], rest[1]};
      rest = rest.subspan(2);
    }
    catch_up(step);
    try {
      paint(stroke, step);
    } catch (const InputError& error) {
      file.fail(error.what());
    }
  }
}

}  // namespace throng::engine
