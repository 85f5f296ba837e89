#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/wording.hpp"

namespace throng {

/// The bytes of a text file as UTF-8, with no byte-order mark and with "\n" ending each line.
/// Of code pages, one that spells the `expected` words is preferred, and then the one that the file
/// has `declared`. A warning names any other choice. Throws `InputError`, naming `file`, for what
/// is not text.
std::string decode(std::string bytes, const std::string& file, std::vector<std::string>& warnings,
                   const Names& expected = {}, const std::string& declared = "");

/// Nothing, unless all the bytes are in that encoding, as iconv names it.
std::optional<std::string> to_utf8(std::string bytes, const std::string& encoding);

}  // namespace throng
