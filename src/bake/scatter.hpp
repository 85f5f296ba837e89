#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "world/region.hpp"

namespace throng::bake {

using kernels::Float2;

/// Bodies placed so far, with a quick test for overlap.
class Occupancy {
 public:
  /// For about `bodies` within `box`, none larger than `largest_radius`.
  Occupancy(const world::Box& box, std::int64_t bodies, float largest_radius);

  [[nodiscard]] bool is_free(Float2 place, float radius) const;
  void add(Float2 place, float radius);

 private:
  struct Body {
    Float2 place;
    float radius;
    int next;
  };

  [[nodiscard]] int column_of(float x) const;
  [[nodiscard]] int row_of(float y) const;
  [[nodiscard]] std::size_t cell(int column, int row) const;

  Float2 corner_;
  float largest_radius_, inverse_side_;
  int columns_, rows_;
  std::vector<int> first_;
  std::vector<Body> bodies_;
};

struct Scatter {
  const world::Region& region;
  std::size_t count;
  float radius;
  std::uint64_t seed;
  int stream;                          ///< Each gives another arrangement.
  std::function<bool(Float2)> usable;  ///< Whether someone may stand there, other people aside.
  /// For groups: whether that person belongs beside the one before, and whether two places are.
  std::function<bool(std::size_t)> is_companion = {};
  std::function<bool(Float2, Float2)> in_sight = {};
};

/// No arrangement holds more bodies with their centres in the region (Groemer's inequality).
double most_that_fit(const world::Region& region, float radius);

/// Whether the crowd is too dense for `scatter_at_random`.
bool needs_packing(const Scatter& scatter);

/// Both add the places that they return to `occupancy`, and return too few if no more fit.
std::vector<Float2> scatter_at_random(const Scatter& scatter, Occupancy& occupancy);
/// A random choice of the sites of the tightest lattice, which all crowds of one radius share.
std::vector<Float2> scatter_packed(const Scatter& scatter, Occupancy& occupancy);

}  // namespace throng::bake
