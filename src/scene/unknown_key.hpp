#pragma once

#include <string>

#include "base/wording.hpp"

namespace throng::scene {

/// What to do about a `key` that is not among those `known` where it stands: it names the table
/// that has such a key, or else the nearest known one.
std::string way_out_of_unknown(const std::string& key, const Names& known);

}  // namespace throng::scene
