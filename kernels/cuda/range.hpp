#pragma once

// NVTX is headers only, and some installations of the toolkit leave them out.
#if __has_include(<nvtx3/nvToolsExt.h>)
#include <nvtx3/nvToolsExt.h>
#define THRONG_HAS_NVTX
#endif

namespace throng::kernels::gpu {

/// Names the launches that are queued or recorded while it lives, for profilers.
class Range {
 public:
#ifdef THRONG_HAS_NVTX
  explicit Range(const char* name) { nvtxRangePushA(name); }
  ~Range() { nvtxRangePop(); }
#else
  explicit Range(const char* /*name*/) {}
#endif
  Range(const Range&) = delete;
  Range& operator=(const Range&) = delete;
};

}  // namespace throng::kernels::gpu
