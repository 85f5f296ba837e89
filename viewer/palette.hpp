#pragma once

// The colours that mean something, for pictures and for their legends.

#include <algorithm>
#include <array>
#include <cstddef>
#include <glm/glm.hpp>
#include <string_view>

#include "figure/palette.hpp"

namespace throng::viewer {

using figure::encoded, figure::linear;

inline constexpr std::array<Colour, 5> ramp_stops{
    {{48, 62, 160}, {36, 160, 178}, {238, 222, 84}, {240, 128, 40}, {190, 24, 44}}};
/// Crowds, and the states of behaviours, take these in turn.
inline constexpr std::array<Colour, 10> crowd_colours{{{28, 110, 220},
                                                       {240, 110, 20},
                                                       {30, 160, 80},
                                                       {210, 40, 50},
                                                       {140, 80, 200},
                                                       {230, 195, 30},
                                                       {20, 180, 195},
                                                       {235, 120, 180},
                                                       {135, 90, 55},
                                                       {130, 135, 140}}};
/// By `Activity`.
inline constexpr std::array<Colour, 6> activity_colours{
    {{0, 0, 0}, {40, 170, 90}, {240, 200, 30}, {225, 60, 40}, {50, 110, 220}, {150, 50, 190}}};

/// None, each `Person::Trait`, and last the fallen.
inline constexpr std::array<Colour, 5> mood_colours{
    {{120, 150, 190}, {230, 35, 30}, {60, 175, 60}, {250, 215, 20}, {150, 50, 190}}};
inline constexpr std::array<std::string_view, 5> mood_names{"calm", "panicked", "caught", "leader",
                                                            "fallen"};

/// What the end of the ramp stands for: metres a second, and people a square metre.
inline constexpr float fastest_shown = 2, densest_shown = 6;

/// Encoded for the screen.
inline glm::vec3 ramp(float share) {
  const float place = std::clamp(share, 0.0F, 0.9999F) * (ramp_stops.size() - 1);
  const auto stop = static_cast<std::size_t>(place);
  return glm::pow(
      glm::mix(linear(ramp_stops[stop]), linear(ramp_stops[stop + 1]), glm::fract(place)),
      glm::vec3(1 / 2.2F));
}

}  // namespace throng::viewer
