#pragma once

// What the command line says to the viewer.

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "figure/set/size.hpp"
#include "throng/backend.hpp"
#include "throng/cache.hpp"
#include "throng/scene_info.hpp"

namespace throng::viewer {

/// A scene to run, or a cache to play.
struct Subject {
  std::filesystem::path file;
  SceneOverrides overrides;
  BackendOptions backend;
  bool interop = true;      ///< False uploads people through the host, even on `cuda`.
  CacheOptions cache = {};  ///< Its character serves a scene too.
};

/// In the order of scene.glsl.
enum class Colouring { clothes, crowd, speed, density, state, mood };
inline constexpr std::array<std::string_view, 6> colouring_names{"clothes", "crowd", "speed",
                                                                 "density", "state", "mood"};

struct Overlays {
  bool density = false, pressure = false, routes = false, markers = false;
};

using figure::Size;

struct ShotOptions {
  Size size;
  std::optional<std::string> camera;  ///< One of the scene's, or "overview".
  Colouring colouring = Colouring::clothes;
  Overlays overlays;
};

struct WindowOptions {
  ShotOptions shot;
  bool paused = false;
};

enum class Plot { paths, density };

}  // namespace throng::viewer
