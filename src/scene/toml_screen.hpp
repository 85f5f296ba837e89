#pragma once

#include <string>
#include <string_view>

namespace throng::scene {

/// Makes text safe to hand to toml++, which recurses once for each level of brackets and each part
/// of a dotted key. Refuses what is past the limits, and replaces the typographic spaces and minus
/// signs that come with pasted text, outside strings. Lines keep their numbers.
std::string screen_toml(std::string_view text, const std::string& file);

}  // namespace throng::scene
