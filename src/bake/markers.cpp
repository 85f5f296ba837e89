#include "bake/markers.hpp"

#include "bake/common.hpp"
#include "bake/traits.hpp"
#include "kernels/models/biocrowds/settings.hpp"

namespace throng::bake {

Markers bake_markers(const scene::Spec& spec, const kernels::GridShape& grid) {
  const scene::MarkerSettings& given = spec.markers;
  const auto steps = static_cast<int>(std::lround(given.lifetime / spec.time_step));
  Markers markers{throw_darts(spec.seed),
                  Canvas(grid, given.density),
                  {},
                  given.lifetime > 0 ? std::max(steps, 1) : 0,
                  0};
  for (const scene::Crowd& crowd : spec.crowds) {
    if (crowd.model_info().needs_markers) {
      const auto settings = kernels::settings_of<kernels::biocrowds::Settings>(
          profile_of(crowd, spec.pressure.packing, Manner::polite));
      markers.longest_range = std::max(markers.longest_range, settings.marker_range);
    }
  }
  if (given.image) {
    markers.canvas.paint(*given.image);
  }
  for (const scene::Stroke& stroke : given.strokes) {
    if (const int due = step_at(stroke.time, spec.time_step); due > 0) {
      markers.strokes.push_back({due, stroke});
    } else {
      markers.canvas.paint(stroke);
    }
  }
  return markers;
}

}  // namespace throng::bake
