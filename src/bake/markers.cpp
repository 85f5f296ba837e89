#include "bake/markers.hpp"

#include "bake/common.hpp"
#include "kernels/models/biocrowds/settings.hpp"

namespace throng::bake {

Markers bake_markers(const scene::MarkerSettings& given,
                     const std::vector<kernels::Profile>& profiles, const kernels::GridShape& grid,
                     const Basics& basics) {
  const auto steps = static_cast<int>(std::lround(given.lifetime / basics.time_step));
  Markers markers{throw_darts(basics.seed),
                  Canvas(grid, given.density),
                  {},
                  given.lifetime > 0 ? std::max(steps, 1) : 0,
                  0};
  for (const kernels::Profile& profile : profiles) {
    if (kernels::model_with(profile.model).needs_markers) {
      const auto settings = kernels::settings_of<kernels::biocrowds::Settings>(profile);
      markers.longest_range = std::max(markers.longest_range, settings.marker_range);
    }
  }
  if (given.image) {
    markers.canvas.paint(*given.image);
  }
  for (const scene::Stroke& stroke : given.strokes) {
    if (const int due = step_at(stroke.time, basics.time_step); due > 0) {
      markers.strokes.push_back({due, stroke});
    } else {
      markers.canvas.paint(stroke);
    }
  }
  return markers;
}

}  // namespace throng::bake
