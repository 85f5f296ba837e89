#pragma once

#include "kernels/models/city/steer.hpp"
#include "kernels/models/hooks.hpp"

namespace throng::kernels::city {

struct Model : Hooks {
  static constexpr int key = Settings::key;
  /// It marks everyone's heading as the last step left it.
  static constexpr Turn turn = Turn::first;

  static ModelInfo info() {
    return {.name = "city",
            .keys = {{"streaming"}},
            .columns = {{.name = "pause", .unit = "s", .former = "stop_timer"},
                        {.name = "squeeze", .unit = "s", .former = "waited"}},
            .fill = fill,
            .needs_tiles = true};
  }

  static void fill(const ProfileRequest& request, Profile& profile) {
    set_settings(profile, Settings{static_cast<int>(request.number("streaming", 1))});
    profile.personal_space = request.space(0.05);
    profile.abilities = Profile::pushed | Profile::needs_start;
  }

  template <class Launcher>
  static void steer(Launcher& launcher, const Step& step) {
    if (step.tiles.eye_count > 0) {
      launcher.over_items(1, PlaceEye{});
    }
    launcher.over_agents(MarkTiles{});
    launcher.over_agents(Steer{});
  }

  template <class Launcher>
  static void after_walls(Launcher& launcher, const Step& /*step*/) {
    launcher.over_agents(ClaimTiles{});
    launcher.over_agents(TakeTiles{});
  }
};

}  // namespace throng::kernels::city
