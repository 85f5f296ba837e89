#pragma once

#include <optional>
#include <vector>

#include "viewer/draw/cascades.hpp"
#include "viewer/draw/crowd_drawer.hpp"
#include "viewer/draw/crowd_states.hpp"
#include "viewer/draw/ground_maps.hpp"
#include "viewer/draw/marks.hpp"
#include "viewer/draw/set_drawer.hpp"
#include "viewer/draw/target.hpp"

namespace throng::viewer {

struct Shot {
  View view;
  double time = 0;
  Colouring colouring = Colouring::clothes;
  bool density_overlay = false;
  const GroundMap* pressures = nullptr;
  float greatest_pressure = 1;
  const Marks* marks = nullptr;
  int selected = -1;       ///< Drawn in magenta.
  int hidden = -1;         ///< Casts a shadow only: the one whose eyes the camera is.
  bool draws_all = false;  ///< No culling, and the finest mesh for everyone: for comparison.
};

/// Draws one scene: the density map, up to three shadow maps, and the picture.
class Renderer {
 public:
  /// `scene` must outlive it.
  explicit Renderer(const SceneInfo& scene);

  void draw(const CrowdStates& crowd, const Shot& shot, const Target& target) const;

  /// Of the last picture. Waits for the GPU.
  [[nodiscard]] CrowdDrawer::Counts counts() const { return crowd_.counts(); }

 private:
  [[nodiscard]] SceneUniforms uniforms_for(const Shot& shot,
                                           const std::vector<PassUniforms>& cascades) const;
  void start_pass(const PassUniforms& pass) const;
  void draw_marks(const Marks& marks) const;

  const SceneInfo& scene_;
  SetDrawer set_;
  CrowdDrawer crowd_;
  DensityMap density_;
  std::optional<GroundMap> terrain_ = terrain_map(scene_);
  Stage stage_;
  gl::Object pass_block_, scene_block_, marks_;
};

}  // namespace throng::viewer
