#pragma once

#include "kernels/models/biocrowds/make_way.hpp"
#include "kernels/models/biocrowds/steer.hpp"
#include "kernels/models/hooks.hpp"

namespace throng::kernels::biocrowds {

inline constexpr double longest_range = 1.49;
// Markers in a cell that lists no wall are not tested for sight.
static_assert(static_cast<float>(longest_range) <= sight_of_walls);

struct Model : Hooks {
  static constexpr int key = Settings::key;
  /// It turns the desired direction of those near bare ground, which other models read.
  static constexpr Turn turn = Turn::late;

  static ModelInfo info() {
    using enum ModelKey::Kind;
    return {.name = "biocrowds",
            .keys = {{"bodies"},
                     {"give_way"},
                     {"range", number, 0.5, longest_range, "m"},
                     {"stride_time", number, 0, 1, "s"},
                     {"random", number, 0, 1, "m"}},
            .columns = {{.name = "detour", .unit = "s", .former = "resistance"}},
            .fill = fill,
            .needs_markers = true,
            // People turn at once, so routes that changed at every step would shake them.
            .reroute_round = 0.2};
  }

  static void fill(const ProfileRequest& request, Profile& profile) {
    Settings settings{.gives_way = 1};
    request.read("give_way", settings.gives_way);
    request.read("range", settings.marker_range);
    request.read("stride_time", settings.stride_time);
    request.read("random", settings.random);
    set_settings(profile, settings);
    profile.personal_space = request.space(0.06);
    profile.abilities =
        Profile::stays_in_line | (request.number("bodies", 1) > 0 ? Profile::rigid : 0);
  }

  template <class Launcher>
  static void steer(Launcher& launcher, const Step& /*step*/) {
    launcher.over_agents(HeedPaint{});
    launcher.in_teams(ClaimMarkers{});
    launcher.over_agents(Steer{});
  }

  template <class Launcher>
  static void separate(Launcher& launcher, const Step& /*step*/) {
    launcher.over_agents(MakeWay{});
  }

  template <class Launcher>
  static void after_shoves(Launcher& launcher, const Step& /*step*/) {
    launcher.over_agents(KeepBodiesApart{});
  }
};

}  // namespace throng::kernels::biocrowds
