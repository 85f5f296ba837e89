#pragma once

#include "kernels/models/hidac/model.hpp"
#include "kernels/models/hooks.hpp"
#include "kernels/models/natural/style.hpp"

namespace throng::kernels::natural {

struct Model : hidac::Model {
  static constexpr int key = Style::key;
  using Steering = hidac::Steer<Style>;

  static ModelInfo info() {
    ModelInfo info = hidac::Model::info();
    info.name = "natural";
    info.fill = [](const ProfileRequest& request, Profile& profile) {
      hidac::fill_profile(request, {.time_gap = 0.55F, .shuffle_speed = 0.48F, .press = 0.11F},
                          0.13, profile);
    };
    return info;
  }

  template <class Launcher>
  static void steer(Launcher& launcher, const Step& /*step*/) {
    launcher.over_agents(Steering{});
  }
};

}  // namespace throng::kernels::natural
