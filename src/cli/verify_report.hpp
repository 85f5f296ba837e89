#pragma once

#include <string>

#include "throng/verify.hpp"

namespace throng::cli {

/// For people: what agreed or where it first did not, and whether `cuda` took part.
std::string to_text(const Verdict& verdict);

}  // namespace throng::cli
