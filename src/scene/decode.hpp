#pragma once

#include <string>
#include <vector>

#include "scene/wording.hpp"

namespace throng::scene {

/// The bytes of a text file as UTF-8, with no byte-order mark and with "\n" ending each line.
/// A file does not say which code page it is in: one that spells the `expected` words is preferred,
/// and a warning names the choice. Throws `InputError`, naming `file`, for what is not text.
std::string decode(std::string bytes, const std::string& file, std::vector<std::string>& warnings,
                   const Names& expected = {});

}  // namespace throng::scene
