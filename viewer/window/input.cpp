#include "viewer/window/input.hpp"

#include <GLFW/glfw3.h>

#include <algorithm>

namespace throng::viewer {

const char* const key_help =
    "Space       play or pause\n"
    "Left Right  a step; with Shift, ten\n"
    "Down Up     slower, faster\n"
    "Home        start again\n"
    "1 2 3 4     orbit, top, follow, eye\n"
    "5           the scene's next camera\n"
    "F           frame the world\n"
    "K           copy the view as a keyframe\n"
    "C           the next colouring\n"
    "D P R M     density, pressure, routes, markers\n"
    "B           brush: left sprays, right erases\n"
    "T H Tab     timings, this help, all panels\n"
    "Esc         select nobody, drop the brush\n"
    "Q           quit\n"
    "Drag        turn; right or Shift, pan\n"
    "Wheel       zoom\n"
    "Click       select someone; open or shut a door";

namespace {

void flip(bool& flag) { flag = !flag; }

void press_key(const Event& event, State& state) {
  using Mode = Rig::Mode;
  const int steps = event.shift ? 10 : 1;
  switch (event.code) {
    case GLFW_KEY_SPACE:
      return state.toggle_playing();
    case GLFW_KEY_RIGHT:
      return state.step(steps);
    case GLFW_KEY_LEFT:
      return state.step(-steps);
    case GLFW_KEY_UP:
      state.speed = std::min(state.speed * 2, fastest_speed);
      return;
    case GLFW_KEY_DOWN:
      state.speed = std::max(state.speed / 2, slowest_speed);
      return;
    case GLFW_KEY_HOME:
      return state.restart();
    case GLFW_KEY_1:
      return state.choose_camera(Mode::orbit);
    case GLFW_KEY_2:
      return state.choose_camera(Mode::top);
    case GLFW_KEY_3:
      return state.choose_camera(Mode::follow);
    case GLFW_KEY_4:
      return state.choose_camera(Mode::eye);
    case GLFW_KEY_5:
      if (const std::size_t count = state.scene().set.cameras.size(); count > 0) {
        state.choose_camera(Mode::shot,
                            state.rig.mode() == Mode::shot ? (state.rig.shot() + 1) % count : 0);
      }
      return;
    case GLFW_KEY_F:
      return state.rig.frame_world(state.scene(), state.size);
    case GLFW_KEY_K:
      return flip(state.wants_keyframe);
    case GLFW_KEY_C:
      state.colouring = static_cast<Colouring>((static_cast<std::size_t>(state.colouring) + 1) %
                                               colouring_names.size());
      return;
    case GLFW_KEY_D:
      return flip(state.overlays.density);
    case GLFW_KEY_P:
      return flip(state.overlays.pressure);
    case GLFW_KEY_R:
      return flip(state.overlays.routes);
    case GLFW_KEY_M:
      return flip(state.overlays.markers);
    case GLFW_KEY_B:
      return state.toggle_brush();
    case GLFW_KEY_T:
      return flip(state.shows_timings);
    case GLFW_KEY_H:
      return flip(state.shows_help);
    case GLFW_KEY_TAB:
      return flip(state.shows_panels);
    case GLFW_KEY_ESCAPE:
      state.brush.is_held = false;
      return state.select(-1);
    case GLFW_KEY_Q:
      state.wants_to_quit = true;
      return;
    default:
      return;
  }
}

void paint(glm::vec2 from, glm::vec2 to, bool erases, State& state) {
  // Near the horizon, a pixel is kilometres long.
  const Box reach = Box::of(state.scene()).widened(state.brush.radius * 2);
  Stroke stroke{{}, state.brush.radius, erases ? 0 : state.brush.density};
  for (const glm::vec2 pixel : {from, to}) {
    const std::optional<glm::vec2> place = state.rig.view().ground_under(pixel, state.size);
    if (!place) return;
    stroke.path.push_back(
        to_scene(glm::clamp(*place, reach.low, reach.high), state.scene().origin));
  }
  state.show->playback.simulation()->paint(stroke);
  state.show->strokes.push_back(std::move(stroke));
}

}  // namespace

void Input::handle(const Event& event, std::span<const Box> panels, State& state) {
  const bool on_panel = std::ranges::any_of(panels, [&](const Box& panel) {
    return glm::clamp(event.pixel, panel.low, panel.high) == event.pixel;
  });
  state.brush.place =
      on_panel ? std::nullopt : state.rig.view().ground_under(event.pixel, state.size);
  switch (event.kind) {
    case Event::Kind::key:
      return press_key(event, state);
    case Event::Kind::scroll:
      if (!on_panel) state.rig.zoom(event.amount);
      return;
    case Event::Kind::press:
      if (on_panel || drag_) return;
      drag_ = {event.code, event.shift, event.pixel, event.pixel};
      [[fallthrough]];
    case Event::Kind::move:
      if (drag_) drag_to(event.pixel, state);
      return;
    case Event::Kind::release:
      if (!drag_ || drag_->button != event.code) return;
      if (!drag_->has_moved && event.code == GLFW_MOUSE_BUTTON_LEFT && !state.brush.is_held) {
        state.click(event.pixel);
      }
      return drag_.reset();
    case Event::Kind::expose:
      return;
  }
}

void Input::drag_to(glm::vec2 pixel, State& state) {
  constexpr float shaky_hand = 4;  // Pixels.
  Drag& drag = *drag_;
  const bool paints = state.brush.is_held && !drag.shift && drag.button != GLFW_MOUSE_BUTTON_MIDDLE;
  drag.has_moved = drag.has_moved || glm::distance(pixel, drag.start) > shaky_hand;
  if (paints) {
    paint(drag.last, pixel, drag.button == GLFW_MOUSE_BUTTON_RIGHT, state);
  } else if (!drag.has_moved) {
    return;
  } else if (drag.button == GLFW_MOUSE_BUTTON_LEFT && !drag.shift &&
             state.rig.mode() != Rig::Mode::top) {
    state.rig.turn(pixel - drag.last);
  } else {
    state.rig.pan(pixel - drag.last, state.size);
  }
  drag.last = pixel;
}

}  // namespace throng::viewer
