#pragma once

#include "cli/commands.hpp"
#include "throng/verify.hpp"

namespace throng::cli {

/// Prints what agreed or where it first did not, and whether `cuda` took part.
ExitStatus report(const Verdict& verdict);

}  // namespace throng::cli
