#pragma once

// What was understood of a world. Lengths are metres, in the scene's own coordinates.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "throng/scene.hpp"

namespace throng {

struct Survey {
  /// A link between two goals of a `[city]`, with the space syntax of the line that it is part of.
  struct Street {
    Point from, to;
    bool is_crossing = false;
    double connectivity = 0, control = 0, depth = 0, integration = 0;
  };
  /// The share of all wanderers who are predicted to be in a square.
  struct District {
    static constexpr double side = 30;

    Point middle;
    double share = 0;
  };

  std::vector<Area> starts;  ///< By crowd.
  Area cut_off;              ///< Ground from which no goal can be reached. Its polygons may touch.
  std::vector<Street> streets;
  std::vector<District> districts;
};

Survey survey(const Scene& scene);

struct Draft {
  std::string text;
  std::vector<std::string> guesses;  ///< What the file left open, and what the text takes for it.
};

/// A commented scene that runs, for any file that `[world]` reads. It names `plan` as seen from
/// `scene_file`, which is not written. Throws `InputError`.
Draft draft_scene(const std::filesystem::path& plan, const std::filesystem::path& scene_file,
                  std::optional<double> scale = {});

}  // namespace throng
