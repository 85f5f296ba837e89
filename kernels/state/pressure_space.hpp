#pragma once

// The pressure grid. Its nodes are the corners of the neighbour grid's cells, and a node's own cell
// is the square of the same size round it. Velocities live on the faces between those squares.
//
// Columns cover the whole world, so that a node's neighbours are at fixed offsets. Launches cover
// only listed strips, so that time follows the crowd and its jams.

#include <cstdint>

#include "kernels/state/tables.hpp"

namespace throng::kernels {

/// Consecutive nodes of one row.
inline constexpr int strip_nodes = widest_lanes;

/// A set of strips. Their order depends on that of threads, and no result depends on it.
struct StripList {
  int* strips;
  int* count;
  int* stamps;  ///< By strip: one more than the last step in which it was listed.
  int capacity;
};

namespace pressure {

/// In the order of `scene::solver_names`.
enum class Solver : int { multigrid, mprgp, sor };

struct Settings {
  Solver solver;
  int max_iterations;
  float tolerance;   ///< As a share of the greatest density.
  float look_ahead;  ///< No cell may fill up sooner than this. Seconds.
};

/// A value on each face of every node.
struct Faces {
  float *west, *east, *south, *north;
};

/// A row of this matrix, times x, is `ground * x` plus `link * (x - neighbour's x)` over the faces.
/// Each node has its own copy of its links, and those towards unlisted strips are zero.
struct Matrix {
  Faces links;
  float* ground;
};

/// A linear problem on one grid of the multigrid. The other solvers borrow the finest's columns.
struct Level {
  int stride;  ///< From a node to the one north of it; a whole number of strips.
  StripList jammed;
  Matrix matrix;
  float* rhs;
  float* error[2];
};

/// Enough to halve the longest world down to two nodes.
inline constexpr int most_levels = 13;

/// What walls leave of the grid. A person counts only at the nodes that they can see.
struct Openings {
  const float* free_area;  ///< By node: the share of its weight that lies on ground which sees it.
  /// By node: the open width of its east or north face, over the ground that splats onto that face.
  const float *east, *north;
  const int* cut;    ///< By cell: -1 if no wall comes near, else its first entry in `sight`.
  const int* sight;  ///< For `side` x `side` parts of such a cell: `Scratch::sees`.
  int side;
};

/// An exact sum of floats.
struct Total {
  std::int64_t whole, fraction;
};

inline constexpr int total_count = 3;

/// The solve under way.
struct Progress {
  Total totals[total_count];
  int peak;    ///< The bits of a float that is not negative, which sort as it does.
  int listed;  ///< Jammed strips at the last check.
  int going, iterations;
  float step, conjugation, curvature;
  int move;
};

/// The inner solve, whose result is taken back to full speed, and the outer one.
enum Pass : int { inner, outer };

/// Masses are shares of what a node's cell holds at the greatest density, if no wall cuts it.
struct Space {
  int levels;  ///< 0 in a scene without pressure.
  Settings settings;
  Openings openings;
  StripList occupied;

  float* load;     ///< The mass of everyone.
  float* limit;    ///< The most that there should be.
  float* carried;  ///< Of those whom pressure moves; zero outside the occupied strips.
  float* speed;    ///< Their mean speed.
  /// Of those on the node's side of each face. Once the faces are made, these hold `flow` and
  /// `push`.
  Faces mass, momentum;
  Vec2Column mean;      ///< The velocity at the node, for those between two shut faces.
  Vec2Column velocity;  ///< At the east and the north face, before pressure.

  // The complementarity problem: `slack + matrix * pressure` is the room that will be left.
  Matrix matrix;
  float* room;
  float* slack;
  float* pressure[2];  ///< By pass. It lasts from step to step, as the solver's first guess.

  Level level[most_levels];
  Progress* progress;

  [[nodiscard]] THRONG_HD bool used() const { return levels > 0; }
  [[nodiscard]] THRONG_HD int stride() const { return level[0].stride; }
  /// The velocities after pressure, and their change. A shut face has those of the one opposite.
  [[nodiscard]] THRONG_HD const Faces& flow() const { return mass; }
  [[nodiscard]] THRONG_HD const Faces& push() const { return momentum; }
};

}  // namespace pressure
}  // namespace throng::kernels
