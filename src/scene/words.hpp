#pragma once

// Parts of a scene, as messages name them.

#include <fmt/format.h>

#include <cmath>
#include <string>
#include <vector>

#include "scene/spec.hpp"

namespace throng::scene {

/// A local point as the user wrote it.
inline std::string in_words(world::Point point, world::Point origin) {
  const auto tidy = [](double value) { return std::round(value * 1000) / 1000 + 0.0; };
  return fmt::format("({}, {})", tidy(origin.x + point.x), tidy(origin.y + point.y));
}

inline std::string in_words(const GoalChoice& choice, const std::vector<Goal>& goals) {
  std::string names;
  for (const int goal : choice) {
    names += fmt::format("{}\"{}\"", names.empty() ? "" : " or ",
                         goals[static_cast<std::size_t>(goal)].name);
  }
  return "goal " + names;
}

}  // namespace throng::scene
