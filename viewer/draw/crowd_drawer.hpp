#pragma once

#include <array>
#include <cstdint>

#include "figure/mannequin_mesh.hpp"
#include "throng/scene_info.hpp"
#include "viewer/draw/crowd_states.hpp"
#include "viewer/gl/staging_buffer.hpp"

namespace throng::viewer {

/// Culls and draws the crowd that is bound, for the pass that is bound, in two launches and two
/// draws. All that depends on the crowd stays on the GPU.
class CrowdDrawer {
 public:
  /// People at each level of detail: the meshes, then impostors.
  using Counts = std::array<std::uint32_t, figure::mesh_levels + 1>;

  explicit CrowdDrawer(const SceneInfo& scene);

  void draw(const CrowdStates& crowd, bool as_shadows) const;
  /// Of the last draw. Waits for the GPU.
  [[nodiscard]] Counts counts() const;
  /// The height of the character, in multiples of the built-in one's.
  [[nodiscard]] float stature() const { return stature_; }

 private:
  /// These two return the number of indices of each level.
  Counts load_built_in();
  Counts load_baked(const RiggedCharacter& character);

  float stature_ = 1;
  gl::Object cull_, gather_, meshes_, mesh_shadows_, impostors_, impostor_shadows_;
  gl::Object vertices_, indices_, draws_, id_runs_, baked_;
  gl::Object mesh_input_, impostor_input_;
  gl::StagingBuffer staging_{sizeof(Counts)};
};

}  // namespace throng::viewer
