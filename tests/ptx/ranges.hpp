#pragma once

#include <string>

namespace standin::ptx {

/// The name of this thread's outermost open NVTX range; empty if there is none.
std::string outermost_range();

}  // namespace standin::ptx
