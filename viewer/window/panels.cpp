#include "viewer/window/panels.hpp"

#include <fmt/core.h>
#include <imgui.h>

#include <algorithm>
#include <cmath>

#include "base/people.hpp"
#include "viewer/palette.hpp"
#include "viewer/window/input.hpp"

namespace throng::viewer {
namespace {

template <class... Values>
void say(fmt::format_string<Values...> format, Values&&... values) {
  ImGui::TextUnformatted(fmt::format(format, std::forward<Values>(values)...).c_str());
}

ImVec4 to_imgui(glm::vec3 colour) { return {colour.r, colour.g, colour.b, 1}; }
float ems(float count) { return count * ImGui::GetFontSize(); }

void heading(const char* text) {
  ImGui::Separator();
  ImGui::TextDisabled("%s", text);
}

void swatch(Colour colour, std::string_view name) {
  ImGui::ColorButton("##", to_imgui(encoded(colour)), ImGuiColorEditFlags_NoTooltip,
                     {ems(1), ems(1)});
  ImGui::SameLine();
  say("{:.24}", name);
}

void ramp_legend(float full_scale, std::string_view unit) {
  constexpr int pieces = 24;
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float width = ems(0.25F);
  for (int k = 0; k < pieces; ++k) {
    const auto along = static_cast<float>(k);
    ImGui::GetWindowDrawList()->AddRectFilled(
        {corner.x + width * along, corner.y}, {corner.x + width * (along + 1), corner.y + ems(1)},
        ImGui::GetColorU32(to_imgui(ramp(along / (pieces - 1)))));
  }
  ImGui::Dummy({width * pieces, ems(1)});
  ImGui::SameLine();
  say("0-{:.2g} {}", full_scale, unit);
}

void cameras(State& state) {
  heading("Camera");
  constexpr std::array names{"orbit", "top", "follow", "eye"};
  for (std::size_t k = 0; k < names.size(); ++k) {
    const auto mode = static_cast<Rig::Mode>(k);
    if (k % 2 == 1) ImGui::SameLine(ems(7.5F));
    if (ImGui::RadioButton(names[k], state.rig.mode() == mode)) state.choose_camera(mode);
  }
  const std::vector<Camera>& shots = state.scene().set.cameras;
  for (std::size_t k = 0; k < shots.size(); ++k) {
    const bool is_chosen = state.rig.mode() == Rig::Mode::shot && state.rig.shot() == k;
    if (ImGui::RadioButton(fmt::format("{:.24}###shot{}", shots[k].name, k).c_str(), is_chosen))
      state.choose_camera(Rig::Mode::shot, k);
  }
}

void colourings(State& state) {
  heading("Colour by");
  for (std::size_t k = 0; k < colouring_names.size(); ++k) {
    const auto colouring = static_cast<Colouring>(k);
    if (k % 2 == 1) ImGui::SameLine(ems(7.5F));
    if (ImGui::RadioButton(colouring_names[k].data(), state.colouring == colouring))
      state.colouring = colouring;
  }
  const std::vector<CrowdInfo>& crowds = state.scene().crowds;
  if (state.colouring == Colouring::speed) ramp_legend(fastest_shown, "m/s");
  if (state.colouring == Colouring::density) ramp_legend(densest_shown, "/m²");
  if (state.colouring == Colouring::crowd) {
    for (std::size_t k = 0; k < std::min(crowds.size(), crowd_colours.size()); ++k)
      swatch(crowd_colours[k], crowds[k].name);
  }
  const std::vector<std::string>& states = state.scene().states;
  if (state.colouring == Colouring::state) {
    for (std::size_t k = 0; k < states.size(); ++k)
      swatch(crowd_colours[k % crowd_colours.size()], states[k]);
    for (std::size_t k = 1; states.empty() && k < activity_names.size(); ++k)
      swatch(activity_colours[k], activity_names[k]);
  }
  if (state.colouring == Colouring::mood) {
    for (std::size_t k = 0; k < mood_names.size(); ++k) swatch(mood_colours[k], mood_names[k]);
  }
}

void signals(State& state) {
  const std::vector<std::string>& names = state.scene().signals;
  if (names.empty()) return;
  heading("Alarms, hazards, events");
  ImGui::BeginDisabled(!state.is_run());
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (bool is_on = state.show->crowd.switched()[k];
        ImGui::Checkbox(fmt::format("{:.24}###signal{}", names[k], k).c_str(), &is_on))
      state.toggle_signal(k);
  }
  ImGui::EndDisabled();
}

void overlays(State& state) {
  heading("Overlays");
  ImGui::Checkbox("density##overlay", &state.overlays.density);
  const Simulation* const run = state.show->playback.simulation();
  const auto option = [](const char* name, bool& is_on, bool is_possible) {
    ImGui::BeginDisabled(!is_possible);
    const bool clicked = ImGui::Checkbox(name, &is_on);
    ImGui::EndDisabled();
    return clicked;
  };
  const bool has_pressure = run != nullptr && run->pressure_report();
  ImGui::SameLine(ems(7.5F));
  option("pressure", state.overlays.pressure, has_pressure);
  option("routes", state.overlays.routes, run != nullptr);
  ImGui::SameLine(ems(7.5F));
  option("markers", state.overlays.markers, state.has_markers());
  if (state.overlays.density) ramp_legend(densest_shown, "/m²");
  if (state.overlays.pressure && has_pressure)
    ramp_legend(state.show->overlays.greatest_pressure(), "m²/s");
  if (bool is_held = state.brush.is_held; option("brush", is_held, state.has_markers()))
    state.toggle_brush();
  if (state.brush.is_held) {
    constexpr ImGuiSliderFlags flags = ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_NoInput;
    ImGui::PushItemWidth(ems(9));
    ImGui::SliderFloat("radius", &state.brush.radius, 0.25F, 50, "%.2f m", flags);
    ImGui::SliderFloat("sprays", &state.brush.density, 1, 240, "%.0f /m²", flags);
    ImGui::PopItemWidth();
  }
}

void timeline(State& state) {
  const Playback& playback = state.show->playback;
  if (ImGui::Button(state.is_playing ? "Pause###play" : "Play###play", {ems(4), 0}))
    state.toggle_playing();
  ImGui::SameLine();
  if (ImGui::Button("|<")) state.restart();
  ImGui::SameLine();
  ImGui::BeginDisabled(state.is_run());
  if (ImGui::Button("<")) state.step(-1);
  ImGui::EndDisabled();
  ImGui::SameLine();
  if (ImGui::Button(">")) state.step(1);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(ems(6));
  ImGui::SliderFloat("##speed", &state.speed, slowest_speed, fastest_speed, "x %.2f",
                     ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_NoInput);
  ImGui::SameLine();
  double time = state.show->time;
  const double start = playback.start_time();
  const double end = playback.end_time();
  const std::string label = fmt::format("{:.2f} of {:.2f} s", time, end);
  if (state.is_run()) {
    ImGui::ProgressBar(end > 0 ? static_cast<float>(time / end) : 1, {-1, 0}, label.c_str());
    return;
  }
  ImGui::SetNextItemWidth(-1);
  if (ImGui::SliderScalar("##time", ImGuiDataType_Double, &time, &start, &end, label.c_str(),
                          ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat)) {
    state.is_playing = false;
    state.go_to(std::round(time / playback.interval()) * playback.interval());
  }
}

void person(const State& state) {
  const Selection& selection = state.show->selection;
  const CrowdInfo& crowd = state.scene().crowds[crowd_of(state.scene(), selection.id())];
  say("Person {} of {:.24}", selection.id(), crowd.name);
  say("model     {}", crowd.model);
  say("bound for {:.28}", crowd.destination);
  const std::optional<Instance>& now = selection.person();
  say("state     {}",
      activity_names.at(static_cast<std::size_t>(now ? now->activity : Activity::absent)));
  if (!now) return;
  if (now->state >= 0)
    say("behaviour {:.28}", state.scene().states.at(static_cast<std::size_t>(now->state)));
  for (std::size_t bit = 0; bit + 2 < mood_names.size(); ++bit) {
    if ((now->traits >> bit & 1) != 0) say("mood      {}", mood_names[bit + 1]);
  }
  const Point place = to_scene({now->x, now->y}, state.scene().origin);
  say("place     {:.2f}, {:.2f}", place.x, place.y);
  say("speed     {:.2f} m/s", std::hypot(now->vx, now->vy));
  say("facing    {:.0f}°", glm::degrees(std::atan2(now->facing_y, now->facing_x)));
  if (now->influence > 0) say("heeds     {:.1f} m ahead", now->influence);
}

void timings(const State& state, const Status& status) {
  const auto line = [](std::string_view name, double seconds) {
    say("{:<10}{:8.2f} ms", name, seconds * 1000);
  };
  for (const StageTime& stage : state.show->playback.stage_times())
    line(stage.stage, stage.seconds);
  ImGui::Separator();
  line("crowd", status.step_seconds);
  line("frame", status.frame_seconds);
  say("meshes    {} + {} + {}", status.drawn[0], status.drawn[1], status.drawn[2]);
  say("impostors {}", status.drawn[3]);
  ImGui::PushTextWrapPos(ems(18));
  if (const Simulation* run = state.show->playback.simulation())
    ImGui::TextDisabled("%s", run->backend_note().c_str());
  ImGui::TextDisabled("%s; %s", status.drawn_by.c_str(), state.show->crowd.route().c_str());
  ImGui::PopTextWrapPos();
}

}  // namespace

std::vector<Box> show_panels(State& state, const Status& status) {
  const ImGuiIO& io = ImGui::GetIO();
  const ImVec2 screen = io.DisplaySize;
  const float gap = ems(0.6F);
  const float bar = ImGui::GetFrameHeight() + 2 * ImGui::GetStyle().WindowPadding.y;
  std::vector<Box> covered;
  // `pivot` says which point of the panel is at `place`. Returns its lower edge.
  const auto panel = [&](const char* name, ImVec2 place, ImVec2 pivot, float width, auto fill) {
    ImGui::SetNextWindowPos(place, ImGuiCond_Always, pivot);
    ImGui::SetNextWindowSizeConstraints(
        {width, 0}, {width > 0 ? width : screen.x, std::max(screen.y - bar - 3 * gap, bar)});
    ImGui::Begin(name, nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoNav);
    fill();
    const glm::vec2 scale(io.DisplayFramebufferScale.x, io.DisplayFramebufferScale.y);
    const glm::vec2 low(ImGui::GetWindowPos().x, ImGui::GetWindowPos().y);
    const glm::vec2 high = low + glm::vec2(ImGui::GetWindowWidth(), ImGui::GetWindowHeight());
    covered.push_back({low * scale, high * scale});
    ImGui::End();
    return high.y;
  };
  if (state.shows_panels) {
    panel("settings", {gap, gap}, {0, 0}, 0, [&] {
      const Simulation* const run = state.show->playback.simulation();
      say("{} people{}", run != nullptr ? run->counts().present : state.scene().people,
          status.is_reloading ? ", reloading" : "");
      cameras(state);
      colourings(state);
      overlays(state);
      signals(state);
      ImGui::Separator();
      ImGui::Checkbox("timings", &state.shows_timings);
      ImGui::SameLine(ems(7.5F));
      ImGui::Checkbox("keys", &state.shows_help);
    });
    panel("timeline", {gap, screen.y - gap}, {0, 1}, screen.x - 2 * gap, [&] { timeline(state); });
    float top = gap;
    const auto on_right = [&](const char* name, auto fill) {
      top = panel(name, {screen.x - gap, top}, {1, 0}, 0, fill) + gap;
    };
    if (state.show->selection.id() >= 0) on_right("person", [&] { person(state); });
    if (state.shows_timings) on_right("timings", [&] { timings(state, status); });
    if (state.shows_help)
      panel("keys", {screen.x / 2, gap}, {0.5F, 0}, 0, [&] { ImGui::TextUnformatted(key_help); });
  }
  if (!state.problem.empty()) {
    ImGui::PushStyleColor(ImGuiCol_WindowBg, {0.6F, 0.05F, 0.05F, 1});
    panel("problem", {screen.x / 2, screen.y - bar - 2 * gap}, {0.5F, 1}, screen.x * 0.6F,
          [&] { ImGui::TextWrapped("%s", state.problem.c_str()); });
    ImGui::PopStyleColor();
  }
  return covered;
}

}  // namespace throng::viewer
