#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/wording.hpp"
#include "scene/spec.hpp"
#include "throng/scene_info.hpp"

namespace throng::scene {

/// Reads a scene file and those that it names. Throws `InputError`.
Spec read_scene(const std::filesystem::path& file, const SceneOverrides& overrides);

/// The same for UTF-8 text in memory; `file` names it and anchors relative paths.
Spec parse_scene(const std::string& text, const std::filesystem::path& file,
                 const SceneOverrides& overrides);
/// Into a fresh `spec`, which keeps what was read before an error.
void parse_scene(const std::string& text, const std::filesystem::path& file,
                 const SceneOverrides& overrides, Spec& spec);

/// Those above the first heading, and the headings.
Names top_keys();

}  // namespace throng::scene
