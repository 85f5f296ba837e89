#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "viewer/gl/objects.hpp"
#include "viewer/gl/shared_buffer.hpp"
#include "viewer/play/playback.hpp"

namespace throng::viewer {

/// Two states of a playback in OpenGL's memory, as shaders/states.glsl reads them.
class CrowdStates {
 public:
  /// Throws `Error` if OpenGL cannot hold the scene's people.
  CrowdStates(Playback& playback, bool interop);

  /// Takes the playback to `time`, or as near as it goes, and returns where that is.
  double show(double time);

  void bind() const;
  [[nodiscard]] float blend() const { return shown_.blend; }
  /// Whether each signal is on, and then whether each door is shut.
  [[nodiscard]] const std::vector<bool>& switched() const { return find(shown_.before)->switched; }
  /// For people: how the crowd gets to OpenGL, and why.
  [[nodiscard]] const std::string& route() const { return route_; }

  /// Copies back `count` people as they are shown. Only place, velocity and facing are blended.
  [[nodiscard]] std::vector<Instance> read(std::int64_t first_id, std::int64_t count) const;

 private:
  struct Slot {
    gl::Object buffer;
    std::optional<gl::SharedBuffer> shared;
    std::int64_t state = -1;
    std::vector<bool> switched;
  };

  [[nodiscard]] const Slot* find(std::int64_t state) const;
  /// Returns the state that it got, which for a run that has ended is its last.
  std::int64_t fetch(std::int64_t state, std::int64_t state_to_keep);
  void fill(Slot& slot);
  void upload(Slot& slot);
  void give_up_sharing(const std::string& reason);

  Playback& playback_;
  std::size_t people_;
  std::array<Slot, 2> slots_;
  Playback::Bracket shown_{-1, -1, 0};
  std::vector<Instance> staging_;
  std::string route_;
};

}  // namespace throng::viewer
