#pragma once

// What outputs and the viewer say of a person.

#include <algorithm>
#include <array>
#include <string_view>

#include "throng/scene_info.hpp"

namespace throng {

/// By `Activity`.
inline constexpr std::array<std::string_view, 6> activity_names{"absent",  "walking", "running",
                                                                "waiting", "settled", "fallen"};

/// The index of the crowd that `id` belongs to.
inline std::size_t crowd_of(const SceneInfo& scene, std::int64_t id) {
  return static_cast<std::size_t>(
      std::ranges::upper_bound(scene.crowds, id, {}, &CrowdInfo::first_id) - scene.crowds.begin() -
      1);
}

}  // namespace throng
