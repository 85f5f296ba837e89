#pragma once

#include <optional>
#include <string>

#include "figure/set/view.hpp"
#include "viewer/options.hpp"

namespace throng::viewer {

using figure::View;

/// The camera of that name, or else the first. Null stands for the overview. Throws `InputError`.
const Camera* choose_camera(const SceneInfo& scene, const std::optional<std::string>& name);

}  // namespace throng::viewer
