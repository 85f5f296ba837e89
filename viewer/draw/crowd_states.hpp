#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "viewer/draw/person_finder.hpp"
#include "viewer/draw/row_buffers.hpp"
#include "viewer/gl/pinned_copy.hpp"
#include "viewer/play/playback.hpp"
#include "viewer/play/rows.hpp"

namespace throng::viewer {

/// Two states of a playback in OpenGL's memory. If one follows the other, whoever is in both has
/// the same row in both, and is shown. All that is sized by rows is here, so drawing allocates
/// none.
class CrowdStates {
 public:
  struct Shown {
    std::int32_t id;
    Instance instance;  ///< Only place, velocity and facing are blended.
  };

  CrowdStates(Playback& playback, bool interop);

  /// Takes the playback to `time`, or as near as it goes, and returns where that is. Throws `Error`
  /// if OpenGL cannot hold those who are present, and goes on showing the last state that fitted.
  double show(double time);

  void bind() const;
  /// Everyone who is shown has a row below this.
  [[nodiscard]] std::size_t rows() const;
  [[nodiscard]] const CullBuffers& cull_buffers() const { return cull_buffers_; }
  [[nodiscard]] float blend() const { return shown_.blend; }
  /// Whether each signal is on, and then whether each door is shut.
  [[nodiscard]] const std::vector<bool>& switched() const { return find(shown_.before)->switched; }
  /// For people: how the crowd gets to OpenGL, and why.
  [[nodiscard]] const std::string& route() const { return route_; }
  /// Whether CUDA would not share buffers with this context.
  [[nodiscard]] bool was_refused() const { return was_refused_; }

  /// Copies back all who are shown, in order of id.
  [[nodiscard]] std::vector<Shown> everyone() const;
  /// Nothing if they are not shown. Asking again costs nothing until another state is shown.
  [[nodiscard]] std::optional<Instance> person(std::int32_t id) const;

 private:
  struct Slot {
    std::unique_ptr<StateBuffer> buffer;
    std::int64_t state = -1;
    std::vector<bool> switched;
  };

  /// The last answer of the finder, and what it was asked.
  struct Sought {
    std::int32_t id;
    std::int64_t before, after;
    std::optional<PersonFinder::Pair> found;
  };

  [[nodiscard]] const Slot* find(std::int64_t state) const;
  /// Returns the state that it got, which for a run that has ended is its last.
  std::int64_t fetch(std::int64_t state, std::int64_t state_to_keep);
  /// These three take the state that the playback is at. The first is false if CUDA did not write
  /// it.
  bool write_shared(Slot& slot);
  void upload_from_device(Slot& slot);
  void upload(Slot& slot);
  /// Changes nothing that is shown if it throws. Otherwise the slot must be filled next.
  void make_room(Slot& slot, std::size_t rows);
  void give_up_sharing(const gl::SharedBuffer::Refusal& refusal);
  [[nodiscard]] const Slot& other_than(const Slot& slot) const;

  Playback& playback_;
  std::array<Slot, 2> slots_;
  CullBuffers cull_buffers_{capacity_for(0)};
  Playback::Bracket shown_{-1, -1, 0};
  Rows on_host_;
  std::optional<gl::PinnedCopy> pinned_;  ///< On `cuda` without interop.
  StateBuffer::Writer writer_;
  bool was_refused_ = false;
  std::string route_;
  mutable std::optional<PersonFinder> finder_;  ///< Made when someone is first sought.
  mutable std::optional<Sought> sought_;
};

}  // namespace throng::viewer
