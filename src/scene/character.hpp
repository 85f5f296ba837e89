#pragma once

// A user's own character. These throw `InputError`.

#include <filesystem>

#include "scene/toml_value.hpp"
#include "throng/character.hpp"

namespace throng::scene {

Names character_keys();

struct CharacterFile {
  std::filesystem::path path;
  RiggedCharacter character;
};

/// That of `file`, or else of the `[character]` in `top`, which may be null. The table's other keys
/// are for its own file alone.
std::optional<CharacterFile> read_character(const TomlValue* top,
                                            const std::filesystem::path& folder,
                                            const std::optional<std::filesystem::path>& file,
                                            std::vector<std::string>& warnings);

}  // namespace throng::scene
