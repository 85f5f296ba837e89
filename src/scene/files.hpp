#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "scene/location.hpp"

namespace throng::scene {

/// The file that a scene in `folder` means by `written`, which may be spelt as Windows allows: with
/// backslashes, or in another letter case. Fails at `where` if there is none.
std::filesystem::path find_file(const std::string& written, const std::filesystem::path& folder,
                                const Location& where, std::vector<std::string>& warnings);

/// The whole of a regular file. Fails at `where`, the place that asks for it, for anything else.
std::string read_bytes(const std::filesystem::path& file, std::int64_t max_bytes,
                       const Location& where);

}  // namespace throng::scene
