#pragma once

namespace throng::cli {

/// From here on Ctrl-C, SIGTERM and SIGHUP only set `interrupted`. A further one, sent seconds
/// later to a process that has not ended, has its usual effect.
void catch_interrupts();

bool interrupted();

}  // namespace throng::cli
