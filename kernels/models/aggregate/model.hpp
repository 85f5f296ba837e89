#pragma once

#include "kernels/models/aggregate/keep_apart.hpp"
#include "kernels/models/aggregate/steer.hpp"
#include "kernels/models/hooks.hpp"

namespace throng::kernels::aggregate {

struct Model : Hooks {
  static constexpr int key = Settings::key;
  /// It parts pairs where everyone else's moves end.
  static constexpr Turn turn = Turn::last;

  static ModelInfo info() {
    return {.name = "aggregate",
            .keys = {{"separation"}, {"lane_seeking"}},
            .fill = fill,
            .feels_pressure = true};
  }

  static void fill(const ProfileRequest& request, Profile& profile) {
    set_settings(profile, Settings{static_cast<int>(request.number("separation", 1))});
    // Pairs part to 1.25 times the distance at which they touch.
    profile.personal_space = request.space(request.radius / 2);
    profile.abilities =
        Profile::flows | (request.number("lane_seeking", 1) > 0 ? Profile::seeks_lanes : 0);
  }

  template <class Launcher>
  static void steer(Launcher& launcher, const Step& /*step*/) {
    launcher.over_agents(Steer{});
  }

  template <class Launcher>
  static void separate(Launcher& launcher, const Step& /*step*/) {
    launcher.over_agents(Aim{});
    launcher.over_agents(KeepApart{});
    launcher.over_agents(PartAgain{});
  }
};

}  // namespace throng::kernels::aggregate
