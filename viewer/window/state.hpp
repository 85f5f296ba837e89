#pragma once

// What the keys, the mouse and the panels all act on.

#include <memory>
#include <optional>
#include <string>

#include "viewer/draw/run_overlays.hpp"
#include "viewer/geometry.hpp"
#include "viewer/window/rig.hpp"
#include "viewer/window/selection.hpp"

namespace throng::viewer {

/// All that a reload replaces.
struct Show {
  Show(Loaded loaded, const Subject& subject)
      : playback(std::move(loaded), subject.backend),
        crowd(playback, subject.interop),
        time(crowd.show(0)) {}

  Playback playback;
  CrowdStates crowd;
  double time;
  Renderer renderer{playback.info()};
  RunOverlays overlays;
  Selection selection;
  std::vector<Stroke> strokes;  ///< Of the brush.
};

struct Brush {
  bool is_held = false;
  float radius = 1.5F, density = 15;
  std::optional<glm::vec2> place;  ///< Under the pointer.
};

struct State {
  State(std::unique_ptr<Show> first, const WindowOptions& options);

  [[nodiscard]] const SceneInfo& scene() const { return show->playback.info(); }
  [[nodiscard]] bool is_run() const { return show->playback.simulation() != nullptr; }
  [[nodiscard]] bool has_markers() const { return is_run() && !scene().markers.empty(); }
  [[nodiscard]] bool is_at_end() const;

  /// A run cannot go back. A damaged frame or a lack of memory stops the show, as `problem` says.
  void go_to(double time);
  /// Pauses, and goes that many steps or frames.
  void step(int count);
  void toggle_playing();
  void restart();
  void select(int id);
  /// Works the door under that pixel, in a run, or else selects whoever is there.
  void click(glm::vec2 pixel);
  /// A camera that rides with someone takes whoever is in the middle, if nobody is selected.
  void choose_camera(Rig::Mode mode, std::size_t shot = 0);
  void toggle_brush();
  /// Only in a run.
  void toggle_signal(std::size_t signal);
  /// A door or a signal changes in the next step, so a paused run takes one.
  void show_change();
  /// This view, as a line for a camera's `keyframes`.
  [[nodiscard]] std::string keyframe() const;

  std::unique_ptr<Show> show;
  Size size;
  Rig rig;
  bool is_playing;
  float speed = 1;
  Colouring colouring;
  Overlays overlays;
  Brush brush;
  bool shows_panels = true, shows_timings = false, shows_help = false;
  std::string problem;      ///< Until the next good reload, or good frame of a cache.
  bool is_held_up = false;  ///< `go_to` has failed, and will clear `problem` once it succeeds.

  /// Requests to the loop, which clears them.
  bool wants_restart = false, wants_keyframe = false, wants_to_quit = false;
};

inline constexpr float slowest_speed = 1.0F / 16, fastest_speed = 32;

}  // namespace throng::viewer
