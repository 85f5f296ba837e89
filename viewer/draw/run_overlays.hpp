#pragma once

#include <optional>
#include <vector>

#include "viewer/draw/renderer.hpp"
#include "viewer/play/playback.hpp"

namespace throng::viewer {

/// Pressure, routes and markers, which only a run knows. They are copied from it when they are due.
class RunOverlays {
 public:
  /// Adds what is `wanted` to `shot` and `marks`. Does nothing for a cache.
  void add(Playback& playback, const Overlays& wanted, Size size, Shot& shot, Marks& marks);

  /// What the end of the ramp stands for: the most so far, in square metres a second.
  [[nodiscard]] float greatest_pressure() const { return greatest_pressure_; }

 private:
  void copy_pressures(const Simulation& run, const SceneInfo& scene);
  void copy_routes(const Simulation& run, const SceneInfo& scene);

  std::optional<std::int64_t> pressures_step_, routes_second_;
  std::optional<GroundMap> pressures_;
  float greatest_pressure_ = 0.5F;
  std::vector<std::pair<Colour, std::vector<glm::vec2>>> routes_;
};

}  // namespace throng::viewer
