#pragma once

#include <map>
#include <optional>
#include <vector>

#include "viewer/draw/crowd_states.hpp"
#include "viewer/draw/marks.hpp"

namespace throng::viewer {

/// Who is under a pixel; -1 for nobody. With `or_nearest`, only an empty picture has nobody.
int pick(const SceneInfo& scene, const std::vector<CrowdStates::Shown>& people, const View& view,
         glm::vec2 pixel, Size size, bool or_nearest);

/// The door whose sill is under a pixel, or whose leaf is if it is among the `shut`; -1 for none.
int pick_door(const SceneInfo& scene, const std::vector<bool>& shut, const View& view,
              glm::vec2 pixel, Size size);

/// The person who was clicked on.
class Selection {
 public:
  /// -1 for nobody.
  [[nodiscard]] int id() const { return id_; }
  /// Empty while they are not in the scene.
  [[nodiscard]] const std::optional<Instance>& person() const { return person_; }

  /// In a cache, looks up where they have been. In a run, their trail starts now.
  void select(int id, Playback& playback, double time);
  void update(const CrowdStates& crowd, double time);

  /// Their trail, their body and their rectangle of influence.
  void mark(const SceneInfo& scene, double time, Marks& marks) const;

 private:
  int id_ = -1;
  std::optional<Instance> person_;
  std::map<double, glm::vec2> trail_;  ///< By time.
};

}  // namespace throng::viewer
