#include "viewer/window/state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace throng::viewer {

State::State(std::unique_ptr<Show> first, const WindowOptions& options)
    : show(std::move(first)),
      size(options.shot.size),
      rig(scene(), options.shot),
      is_playing(!options.paused),
      colouring(options.shot.colouring),
      overlays(options.shot.overlays) {}

bool State::is_at_end() const { return show->time >= show->playback.end_time() - 1e-9; }

void State::go_to(double time) {
  try {
    show->time = show->crowd.show(is_run() ? std::max(time, show->time) : time);
    if (std::exchange(is_held_up, false) || !is_run()) problem.clear();
  } catch (const Error& error) {
    problem = error.what();
    is_held_up = true;
    is_playing = false;
  }
}

void State::step(int count) {
  is_playing = false;
  const Playback::Bracket now = show->playback.bracket(show->time);
  go_to(static_cast<double>((count > 0 ? now.before : now.after) + count) *
        show->playback.interval());
}

void State::toggle_playing() {
  is_playing = !is_playing;
  if (is_playing && is_at_end()) restart();
}

void State::restart() {
  if (is_run()) {
    wants_restart = true;
  } else {
    go_to(0);
  }
}

void State::select(int id) {
  try {
    show->selection.select(id, show->playback, show->time);
  } catch (const InputError& error) {
    problem = error.what();
  }
  show->selection.update(show->crowd, show->time);
}

void State::click(glm::vec2 pixel) {
  if (Simulation* const run = show->playback.simulation()) {
    const std::vector<bool> shut = run->switches().doors_shut;
    if (const int found = pick_door(scene(), shut, rig.view(), pixel, size); found >= 0) {
      const auto door = static_cast<std::size_t>(found);
      run->shut_door(scene().doors[door], !shut[door]);
      return show_change();
    }
  }
  select(pick(scene(), show->crowd.everyone(), rig.view(), pixel, size, false));
}

void State::toggle_signal(std::size_t signal) {
  Simulation& run = *show->playback.simulation();
  run.start_signal(scene().signals[signal], !run.switches().signals_on[signal]);
  show_change();
}

void State::show_change() {
  if (!is_playing)
    go_to(static_cast<double>(show->playback.state() + 1) * show->playback.interval());
}

void State::choose_camera(Rig::Mode mode, std::size_t shot) {
  if ((mode == Rig::Mode::follow || mode == Rig::Mode::eye) && !show->selection.person()) {
    select(pick(scene(), show->crowd.everyone(), rig.view(), {size.width / 2, size.height / 2},
                size, true));
  }
  rig.choose(mode, shot);
}

void State::toggle_brush() {
  brush.is_held = !brush.is_held && has_markers();
  overlays.markers = overlays.markers || brush.is_held;
}

std::string State::keyframe() const {
  const auto text = [&](glm::vec3 place) {
    const Point point = to_scene(place, scene().origin);
    return fmt::format("[{:.2f}, {:.2f}, {:.2f}]", point.x, point.y, std::max(place.z, 0.0F));
  };
  const View& view = rig.view();
  return fmt::format("{{ time = {:.2f}, at = {}, look_at = {}, focal_length = {:.0f} }},",
                     show->time, text(view.eye), text(view.target), view.focal_length);
}

}  // namespace throng::viewer
