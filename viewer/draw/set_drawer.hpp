#pragma once

#include "figure/set/mesh.hpp"
#include "viewer/gl/objects.hpp"

namespace throng::viewer {

/// Ground, walls and moving obstacles in one draw, and the sky in another.
class SetDrawer {
 public:
  /// `scene` must outlive it.
  explicit SetDrawer(const SceneInfo& scene) : SetDrawer(scene, figure::make_set(scene)) {}

  [[nodiscard]] float tallest() const { return tallest_; }

  void place_obstacles(double time) const;
  void draw_shadows() const;
  void draw() const;

 private:
  SetDrawer(const SceneInfo& scene, const figure::SetMesh& mesh);

  const SceneInfo& scene_;
  GLsizei count_, casters_;
  float tallest_;
  gl::Object vertices_, poses_, input_, no_input_;
  gl::Object surfaces_, shadows_, sky_;
};

}  // namespace throng::viewer
