#pragma once

#include "base/output_guard.hpp"
#include "cli/commands.hpp"

namespace throng::cli {

/// The guard under which a command runs, for the files that its arguments name. Throws
/// `InputError` for an output that cannot be written, or would harm another file.
OutputGuard guard_for(const Request& request);

}  // namespace throng::cli
