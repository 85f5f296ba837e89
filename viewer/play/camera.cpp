#include "viewer/play/camera.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "throng/error.hpp"

namespace throng::viewer {

const Camera* choose_camera(const SceneInfo& scene, const std::optional<std::string>& name) {
  const std::vector<Camera>& cameras = scene.set.cameras;
  if (!name) return cameras.empty() ? nullptr : cameras.data();
  if (const auto found = std::ranges::find(cameras, *name, &Camera::name); found != cameras.end())
    return &*found;
  if (*name == "overview") return nullptr;
  std::string names;
  for (const Camera& camera : cameras) names += fmt::format("\"{}\", ", camera.name);
  throw InputError(
      fmt::format("--camera: there is no camera \"{}\"; choose from {}\"overview\"", *name, names));
}

}  // namespace throng::viewer
