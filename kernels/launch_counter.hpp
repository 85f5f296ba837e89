#pragma once

#include "kernels/maths/scalar.hpp"

namespace throng::kernels {

/// A launcher that only counts the calls that are made to it; see pipeline.hpp.
struct LaunchCounter {
  static constexpr bool costly_launches = true;

#define THRONG_COUNTED(CALL)                               \
  template <class... Arguments>                            \
  THRONG_HD void CALL(const Arguments&... /*arguments*/) { \
    ++calls;                                               \
  }
  THRONG_COUNTED(over_agents)
  THRONG_COUNTED(in_teams)
  THRONG_COUNTED(over_lanes)
  THRONG_COUNTED(over_items)
  THRONG_COUNTED(over_strips)
  THRONG_COUNTED(over_batches)
  THRONG_COUNTED(repeat_while)
  THRONG_COUNTED(in_block)
  THRONG_COUNTED(bin)
#undef THRONG_COUNTED

  int calls = 0;
};

}  // namespace throng::kernels
