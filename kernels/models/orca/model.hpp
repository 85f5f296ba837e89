#pragma once

#include "kernels/models/hooks.hpp"
#include "kernels/models/orca/steer.hpp"

namespace throng::kernels::orca {

static_assert(most_neighbours <= most_people_planes);

struct Model : Hooks {
  static constexpr int key = Settings::key;

  static ModelInfo info() {
    using enum ModelKey::Kind;
    return {.name = "orca",
            .keys = {{"neighbours", whole, 1, most_neighbours},
                     {"range", number, 0.2, 2.99, "m"},
                     {"horizon", number, 0.1, 10, "s"},
                     {"wall_horizon", number, 0.1, 10, "s"},
                     {"max_speed", number, 0.05, 10, "m/s"}},
            .fill = fill,
            .needs_joints = true};
  }

  static void fill(const ProfileRequest& request, Profile& profile) {
    Settings settings;
    request.read("neighbours", settings.neighbours);
    request.read("range", settings.range);
    request.read("horizon", settings.horizon);
    request.read("wall_horizon", settings.wall_horizon);
    set_settings(profile, settings);
    request.read("max_speed", profile.max_speed);
    profile.personal_space = request.space(0);
    profile.abilities = Profile::pushed;
  }

  template <class Launcher>
  static void steer(Launcher& launcher, const Step& /*step*/) {
    launcher.over_agents(ShowVelocity{});
    launcher.over_agents(Steer{});
  }
};

}  // namespace throng::kernels::orca
