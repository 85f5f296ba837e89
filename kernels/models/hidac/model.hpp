#pragma once

#include "kernels/models/hidac/steer.hpp"
#include "kernels/models/hooks.hpp"

namespace throng::kernels::hidac {

/// `settings` come as the model has them for calm people, in a scene that says nothing.
inline void fill_profile(const ProfileRequest& request, Settings settings, double usual_space,
                         Profile& profile) {
  constexpr std::array by_queue_width{0.15F, 0.7F, 1.0F};
  const double width = request.marches ? 0 : request.number("queue_width", wide_queue);
  settings.overtaking = by_queue_width.at(static_cast<std::size_t>(width));
  // Marchers trust the row ahead to keep going.
  settings.time_gap = request.marches ? 0 : settings.time_gap;
  request.read("time_gap", settings.time_gap);
  request.read("stopping_rule", settings.stops);
  request.read("waiting_rule", settings.waits);
  request.read("right_preference", settings.right_preference);
  if (request.pushes) {
    settings.time_gap *= 0.4F;
    settings.shuffle_speed = request.panics ? 1.0F : 0.8F;
    settings.press = request.panics ? 0.12F : 0.1F;
    settings.stops = request.panics ? 0 : settings.stops;
    settings.waits = 0;
  }
  set_settings(profile, settings);
  profile.personal_space = request.space(usual_space);
  profile.abilities = Profile::pushed;
}

struct Model : Hooks {
  static constexpr int key = Style::key;
  using Steering = Steer<Style>;

  static ModelInfo info() {
    using enum ModelKey::Kind;
    return {
        .name = "hidac",
        .keys = {{.name = "queue_width", .kind = choice, .choices = {"narrow", "medium", "wide"}},
                 {"time_gap", number, 0, 3, "s"},
                 {"stopping_rule"},
                 {"waiting_rule"},
                 {"right_preference"}},
        .columns = {{.name = "stop_timer", .unit = "s", .former = "stop_timer"}},
        .fill = [](const ProfileRequest& request,
                   Profile& profile) { fill_profile(request, {}, 0.05, profile); },
        .uses_scratch = false};
  }

  template <class Launcher>
  static void steer(Launcher& launcher, const Step& /*step*/) {
    launcher.over_agents(Steering{});
  }

  THRONG_HD static float influence(float density) { return rectangle_length(crowding(density)); }
};

}  // namespace throng::kernels::hidac
