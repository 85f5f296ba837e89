#pragma once

#include <array>
#include <cstddef>

namespace throng::kernels {

enum class Stage {
  spawn,
  bin,
  think,
  decide,
  steer,
  pressure,
  separate,
  walls,
  gait,
  reroute,
  retire
};

/// One step, in order.
inline constexpr std::array all_stages{
    Stage::spawn,    Stage::bin,   Stage::think, Stage::decide,  Stage::steer, Stage::pressure,
    Stage::separate, Stage::walls, Stage::gait,  Stage::reroute, Stage::retire};

constexpr const char* name_of(Stage stage) {
  constexpr std::array names{"spawn",    "bin",   "think", "decide",  "steer", "pressure",
                             "separate", "walls", "gait",  "reroute", "retire"};
  return names.at(static_cast<std::size_t>(stage));
}

}  // namespace throng::kernels
