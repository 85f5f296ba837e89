#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "export/mesh.hpp"
#include "export/space.hpp"

namespace throng::exports {

struct Placement {
  glm::dvec3 place = {0, 0, 0};
  glm::quat turn = {1, 0, 0, 0};
  float focal_length = 0;  ///< Of a camera: millimetres on a frame 36 mm wide, at 16:9.
};

/// A part of the set, or a camera, which looks along its -z axis.
struct Prop {
  std::string key;   ///< An identifier that no other prop has.
  std::string name;  ///< The scene's own.
  Mesh mesh = {};    ///< Empty for a camera.
  std::function<Placement(double time)> at = [](double) { return Placement{}; };
  bool moves = false;
  /// For doors and flames: the frames at which it is first seen to be on or off, and which.
  std::vector<std::pair<std::int64_t, bool>> shown = {};
};

/// All of a shot but its people.
class Staging {
 public:
  Staging(const SceneInfo& scene, const Space& space);

  /// Notes the range of frames, and what is switched in them.
  void observe(std::int64_t number, const Frame& frame);

  /// Calls `take(frame, placement)` for each frame. Turns keep their sign from one to the next.
  void follow(const Prop& prop, double fps,
              const std::function<void(std::int64_t, const Placement&)>& take) const;

  std::vector<Prop> set, cameras;
  glm::quat sun;  ///< Its light goes along -z.
  std::int64_t first = 0, last = 0;

 private:
  std::vector<std::optional<std::size_t>> switches_;  ///< Signals, then doors: indices of `set`.
  bool has_frames_ = false;
};

}  // namespace throng::exports
