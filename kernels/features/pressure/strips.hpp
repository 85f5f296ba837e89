#pragma once

#include "kernels/state/step.hpp"

namespace throng::kernels::pressure {

/// The CPU gives a thread this many strips of a kernel that does a few operations a node.
inline constexpr int light_task = 256;

/// Whether launches over a list are small enough for `in_block`: nine nodes for each thread of the
/// block. No world within the limits has more than six levels that are larger.
THRONG_HD bool fits_a_block(const StripList& list) { return list.capacity * strip_nodes <= 4608; }

template <class Int>
THRONG_HD Int strip_of(Int node) {
  static_assert(strip_nodes == 1 << 4);
  return shift_right<4>(node);
}

THRONG_HD int stamp_of(const Step& step) { return step.counters->step + 1; }

/// Returns false if the strip was listed already.
THRONG_HD bool enlist(const Step& step, const StripList& list, int strip) {
  const int stamp = stamp_of(step);
  if (atomic_load(list.stamps + strip) == stamp ||
      atomic_exchange(list.stamps + strip, stamp) == stamp) {
    return false;
  }
  list.strips[atomic_add(list.count, 1)] = strip;
  return true;
}

/// Has the solver work on an occupied strip from now on, and on those above it in the multigrid.
THRONG_HD void enlist_jammed(const Step& step, int strip) {
  const Space& space = step.pressure;
  if (space.occupied.stamps[strip] != stamp_of(step)) {
    return;
  }
  for (int k = 0; enlist(step, space.level[k].jammed, strip) && k + 1 < space.levels; ++k) {
    const int per_row = space.level[k].stride / strip_nodes;
    strip = strip / per_row / 2 * (space.level[k + 1].stride / strip_nodes) + strip % per_row / 2;
  }
}

template <class Int>
struct NodePlace {
  Int column;
  int row;
};

template <class Lanes>
THRONG_HD NodePlace<typename Lanes::Int> place_of(const Lanes& nodes, int stride) {
  const int row = first_lane(nodes.index()) / stride;
  return {nodes.index() - row * stride, row};
}

/// One value for each face of a node, or for the nodes beyond them.
template <class Real>
struct Around {
  Real west, east, south, north;

  [[nodiscard]] THRONG_HD Real sum() const { return (west + east) + (south + north); }
};

template <class Lanes>
THRONG_HD Around<typename Lanes::Real> load(const Lanes& nodes, const Faces& faces) {
  return {nodes.load(faces.west), nodes.load(faces.east), nodes.load(faces.south),
          nodes.load(faces.north)};
}

template <class Lanes>
THRONG_HD void store(const Lanes& nodes, const Faces& faces,
                     const Around<typename Lanes::Real>& values) {
  nodes.store(faces.west, values.west);
  nodes.store(faces.east, values.east);
  nodes.store(faces.south, values.south);
  nodes.store(faces.north, values.north);
}

template <class Lanes>
THRONG_HD Around<typename Lanes::Real> neighbours(const Lanes& nodes, const float* column,
                                                  int stride) {
  return {nodes.load(column - 1), nodes.load(column + 1), nodes.load(column - stride),
          nodes.load(column + stride)};
}

/// A node's four faces, from columns that hold each node's east and north face.
template <class Lanes>
THRONG_HD Around<typename Lanes::Real> faces_of(const Lanes& nodes, const float* east,
                                                const float* north, int stride) {
  return {nodes.load(east - 1), nodes.load(east), nodes.load(north - stride), nodes.load(north)};
}

/// Empties what the last step left in the strips that it listed.
struct Forget {
  static constexpr const char* name = "forget_crowd";
  static constexpr int strips_per_task = 4 * light_task;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    nodes.store(step.pressure.carried, typename Lanes::Real{0.0F});
  }
};

struct EmptyLists {
  static constexpr const char* name = "empty_lists";

  THRONG_HD void operator()(const Step& step, int /*only*/) const {
    *step.pressure.occupied.count = 0;
    for (int k = 0; k < step.pressure.levels; ++k) {
      *step.pressure.level[k].jammed.count = 0;
    }
  }
};

}  // namespace throng::kernels::pressure
