#pragma once

#include <glm/glm.hpp>

#include "throng/character.hpp"

namespace throng::figure {

/// Plots and the set agree on these.
inline constexpr Colour door_colour{150, 84, 36}, place_colour{196, 160, 96},
    hazard_colour{235, 70, 20};

inline glm::vec3 encoded(Colour colour) {
  return glm::vec3(colour[0], colour[1], colour[2]) / 255.0F;
}
inline glm::vec3 linear(Colour colour) { return glm::pow(encoded(colour), glm::vec3(2.2F)); }

}  // namespace throng::figure
