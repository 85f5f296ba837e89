#include "viewer/window.hpp"

#include <fmt/core.h>
#include <imgui.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "viewer/window/input.hpp"
#include "viewer/window/panels.hpp"
#include "viewer/window/reloader.hpp"

namespace throng::viewer {
namespace {

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

class Window {
 public:
  Window(const Subject& subject, Reloader& reloader, Loaded loaded, const WindowOptions& options,
         const Host& host)
      : subject_(subject),
        host_(host),
        reloader_(reloader),
        screen_(options.shot.size),
        state_(std::make_unique<Show>(std::move(loaded), subject), options) {
    status_.drawn_by = screen_.description();
    if (const Simulation* run = state_.show->playback.simulation())
      host_.note("simulated on " + run->backend_note());
    welcome_show();
  }

  void run() {
    // Dear ImGui takes a few frames to settle after anything has happened.
    constexpr int settling_frames = 4;
    for (int owed = settling_frames;
         !screen_.is_closing() && !state_.wants_to_quit && !host_.wants_to_stop();) {
      const bool is_moving = state_.is_playing && !state_.is_at_end();
      const std::vector<Event> events = screen_.events(owed > 0 || is_moving ? 0 : 0.1);
      if (!is_moving) clock_ = now();
      for (const Event& event : events) {
        input_.handle(event, panels_, state_);
        aim();
      }
      if (reload() || !events.empty() || is_moving) owed = settling_frames;
      if (owed == 0) continue;
      --owed;
      const double start = now();
      play();
      draw();
      status_.frame_seconds = now() - start;
      report();
    }
  }

 private:
  void welcome_show() {
    reloader_.watch(state_.scene().files);
    if (warnings_ != state_.scene().warnings && (state_.is_run() || warnings_.empty())) {
      warnings_ = state_.scene().warnings;
      std::ranges::for_each(warnings_, host_.warning);
    }
    state_.brush.is_held = state_.brush.is_held && state_.has_markers();
  }

  /// Returns the old one, which stays if the new one fails.
  std::unique_ptr<Show> replace_show(Loaded loaded) {
    auto old = std::exchange(state_.show, std::make_unique<Show>(std::move(loaded), subject_));
    if (!state_.is_run()) state_.go_to(old->time);
    if (old->selection.id() < state_.scene().people) state_.select(old->selection.id());
    clock_ = now();
    return old;
  }

  /// Says whether there is anything new to draw.
  bool reload() {
    const bool was_reloading = status_.is_reloading;
    try {
      if (std::exchange(state_.wants_restart, false)) {
        const std::unique_ptr<Show> old = replace_show(*state_.show->playback.scene());
        state_.show->strokes = std::move(old->strokes);
        for (const Stroke& stroke : state_.show->strokes)
          state_.show->playback.simulation()->paint(stroke);
      }
      if (std::optional<Loaded> loaded = reloader_.poll()) {
        state_.problem.clear();
        replace_show(std::move(*loaded));
        welcome_show();
      }
    } catch (const Error& error) {
      state_.problem = error.what();
    }
    status_.is_reloading = reloader_.is_reading();
    return status_.is_reloading != was_reloading;
  }

  /// Keeps to the clock if it can. If not, the show slows down and the window stays alive.
  void play() {
    constexpr double longest_wait = 0.1;
    const double start = now();
    const double elapsed = start - std::exchange(clock_, start);
    Playback& playback = state_.show->playback;
    if (state_.shows_timings && start > next_timing_) {
      playback.time_next_step();
      next_timing_ = start + 0.5;
    }
    if (!state_.is_playing || state_.wants_restart) return;
    double seconds = elapsed * state_.speed;
    if (state_.is_run()) seconds = std::min(seconds, playback.interval() * affordable_steps_);
    const std::int64_t before = playback.state();
    state_.go_to(state_.show->time + seconds);
    if (const auto steps = static_cast<double>(playback.state() - before); steps > 0) {
      status_.step_seconds = now() - start;
      affordable_steps_ =
          std::clamp(steps * longest_wait / status_.step_seconds, 1.0, 2 * affordable_steps_);
      affordable_steps_ = std::min(affordable_steps_, 1000.0);
    }
    // A cache that is still growing goes on when there is more of it.
    if (state_.is_at_end() && (state_.is_run() || state_.scene().warnings.empty()))
      state_.is_playing = false;
  }

  void aim() {
    Show& show = *state_.show;
    show.selection.update(show.crowd, show.time);
    state_.rig.update(state_.scene(), show.time, show.selection.person());
  }

  void draw() {
    const Size size = screen_.size();
    if (size.width == 0 || size.height == 0) return;
    if (!target_ || size.width != state_.size.width || size.height != state_.size.height)
      target_.emplace(size);
    state_.size = size;
    // Those of the last frame, which the GPU has had time to finish.
    if (state_.shows_timings) status_.drawn = state_.show->renderer.counts();
    screen_.start_panels();
    panels_ = show_panels(state_, status_);
    aim();

    Show& show = *state_.show;
    Shot shot{state_.rig.view(), show.time, state_.colouring, state_.overlays.density};
    shot.selected = show.selection.id();
    shot.hidden = state_.rig.mode() == Rig::Mode::eye ? shot.selected : -1;
    Marks marks(shot.view, size);
    show.overlays.add(show.playback, state_.overlays, size, shot, marks);
    marks.come_to_front();
    show.selection.mark(state_.scene(), show.time, marks);
    if (const Brush& brush = state_.brush; brush.is_held && brush.place)
      marks.circle(*brush.place, brush.radius, 2, {255, 255, 255});
    shot.marks = &marks;
    show.renderer.draw(show.crowd, shot, *target_);
    target_->copy_to_window();
    screen_.present(title());
  }

  [[nodiscard]] std::string title() const {
    const int selected = state_.show->selection.id();
    return fmt::format("{} - {:.2f} s{}{} - Throng", subject_.file.filename().string(),
                       state_.show->time, state_.is_playing ? "" : ", paused",
                       selected < 0 ? "" : fmt::format(", person {}", selected));
  }

  void report() {
    const std::string& route = state_.show->crowd.route();
    if (std::exchange(route_, route) != route) {
      host_.note(fmt::format("drawn by {}; {}", status_.drawn_by, route));
      if (state_.show->crowd.was_refused() && !gl::is_nvidia()) {
        host_.note(
            "on a laptop with two GPUs, get interop by opening the window on NVIDIA's: set "
            "__NV_PRIME_RENDER_OFFLOAD=1 __GLX_VENDOR_LIBRARY_NAME=nvidia");
      }
    }
    if (std::exchange(problem_, state_.problem) != state_.problem && !problem_.empty())
      host_.warning(problem_);
    if (std::exchange(state_.wants_keyframe, false)) {
      ImGui::SetClipboardText(state_.keyframe().c_str());
      host_.result(state_.keyframe());
    }
  }

  const Subject& subject_;
  const Host& host_;
  Reloader& reloader_;
  Screen screen_;
  State state_;
  std::optional<Target> target_;
  Input input_;
  Status status_;
  std::vector<Box> panels_;
  double clock_ = now(), next_timing_ = 0, affordable_steps_ = 1;
  // What the host has been told.
  std::string route_, problem_;
  std::vector<std::string> warnings_;
};

}  // namespace

void show_window(const Subject& subject, const WindowOptions& options, const Host& host) {
  Reloader reloader(subject);
  Loaded loaded = load(subject);
  std::visit([&](const auto& read) { choose_camera(read.info(), options.shot.camera); }, loaded);
  Window window(subject, reloader, std::move(loaded), options, host);
  host.on_ready();
  window.run();
}

}  // namespace throng::viewer
