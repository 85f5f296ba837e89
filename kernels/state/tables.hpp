#pragma once

// What baking hands to a step. These are records only: the reference back end reads them too.
// Lengths are metres in local coordinates, and times are seconds.

#include <cstdint>

#include "kernels/maths/vec2.hpp"

namespace throng::kernels {

/// Side of a cell of the neighbour grid.
inline constexpr float cell_size = 1.5F;
/// No stage looks further than this many cells. The grid has as many empty ones round the world.
inline constexpr int max_rings = 2;
/// Cells are found in single precision, which blurs their edges. A search of n rings is sure to
/// find everyone within n cell sizes less this, and no stage may look further: SIMD lanes share
/// their cells, and would find people that one lane misses.
inline constexpr float cell_blur = 0.01F;
/// Clearances above this are not told apart.
inline constexpr float sight_of_walls = cell_size - cell_blur;

struct GridShape {
  Float2 corner;
  int columns, rows;

  [[nodiscard]] THRONG_HD int cells() const { return columns * rows; }
};

/// A wall or an edge of a goal; the walkable side or the inside is on the left of a to b.
/// A point is a segment whose ends coincide.
struct Segment {
  float ax, ay, bx, by;
  float inverse_length2;  ///< 0 for a point.
};

/// An entry in a cell's list of walls. Lists run from near to far, and hold every wall within
/// `max_rings` cell sizes of any point of the cell, but for some that others hide from all of it.
struct NearbyWall {
  int wall;
  float distance;  ///< From the cell's centre.
};

/// The unit directions of the walls that end where a wall starts, and start where it ends.
struct WallJoints {
  Float2 before, after;
};

/// What a model is known by in a step: FNV-1a of its name.
constexpr int model_key(const char* name) {
  std::uint32_t hash = 0x811C9DC5U;
  for (; *name != 0; ++name) hash = (hash ^ static_cast<std::uint8_t>(*name)) * 0x01000193U;
  return static_cast<int>(hash);
}

/// How a kind of person walks.
struct Profile {
  /// What the stages that all models share do with a person. They know no model by name.
  enum Ability : int {
    pushed = 1,          ///< `separate` adds the pushes of neighbours to their move.
    rigid = 2,           ///< Nobody's body may overlap theirs, and their move heeds walls already.
    flows = 4,           ///< They follow the flow that `pressure` finds.
    seeks_lanes = 8,     ///< In that flow, they sidestep to where it goes their way.
    stays_in_line = 16,  ///< While they have `waited`, they do not try along a wall.
    needs_start = 32,    ///< `walls` notes where everyone's move began.
  };
  static constexpr int most_settings = 12;

  int model;  ///< Its key.
  int abilities;
  float radius;
  float personal_space;
  float max_speed;  ///< To which their model may speed up, if that is above their own speed.
  int carried;      ///< 1 if pressure moves them. It takes everyone else for an obstacle.
  float bulk;       ///< The share of a cell's area that one of them takes at the greatest density.
  /// A record of the model's own, and the `key` of its type; see `setting`.
  int settings_key;
  int settings[most_settings];

  [[nodiscard]] bool is(Ability ability) const { return (abilities & ability) != 0; }
};

/// Each crowd has two profiles, of which the second is for those who push.
THRONG_HD int profile_number(int crowd, bool pushes) { return 2 * crowd + (pushes ? 1 : 0); }
THRONG_HD int crowd_with(int profile) { return profile / 2; }
THRONG_HD bool pushes(int profile) { return profile % 2 == 1; }

/// A route graph has a node for each open tile, and 4 x 4 nodes for each tile near a wall.
struct GraphShape {
  Float2 corner;
  float inverse_spacing;  ///< Of the fine nodes.
  int tile_columns;
  int nodes;         ///< A multiple of `widest_lanes`. Node 0 stands for all ground outside.
  int slice;         ///< Nodes that one step reroutes; a multiple of `widest_lanes`.
  int round_length;  ///< Steps that it takes to reroute them all.
};

inline constexpr int links_per_node = 8;
/// The distance at nodes from which the goal cannot be reached.
inline constexpr float unreachable = 1e9F;
/// In `Field::flags`, bit k says that link k leads downhill. These say that the goal is near and in
/// view, and that it is also a straight walk away.
inline constexpr int in_view = 1 << links_per_node, at_hand = in_view << 1;

struct Graph {
  GraphShape shape;
  const int* tiles;  ///< Twice the tile's first node, plus 1 if it has fine nodes.
  Vec2Column place;
  const int* links;   ///< Link k of node n is `links[k * nodes + n]`; anticlockwise, n for none.
  const float* cost;  ///< Of a metre here with nobody about.
  const float* inverse_area;  ///< Of the ground that the node stands for.
  const float* bend;          ///< What anyone here adds to the count, however fast: 0 to 1.
  int* held_up;               ///< This round's count of slowed people, in fixed point.
  float* load[2];             ///< Slowed people a square metre, smoothed; rounds alternate.
  const int* jam_fields;      ///< The fields on this graph that are rerouted round jams.
  int jam_field_count;
};

/// The way to one goal from every node of a graph.
struct Field {
  int graph;
  const int* flags;
  float* distance[2];  ///< Weighted by cost; rounds alternate.
  Vec2Column direction;
  /// The direction with nobody about, if the field is rerouted.
  const float *empty_x = nullptr, *empty_y = nullptr;
  const float* empty_distance = distance[0];
};

/// The way from a node to one of the hubs near it.
struct Road {
  int hub;
  float distance;
  float x, y;  ///< Unit vector; zero at the hub itself.
};

/// The way to a hub counts for this much of its length, so that of hubs in line the furthest wins.
inline constexpr float road_discount = 0.97F;

/// Leads to any number of goals on one graph. Each goal has a hub a straight walk away from it.
struct Roadmap {
  int graph;
  int hub_count;
  float last_stretch;  ///< People look for a straight way to their goal from this near.
  const Float2* hubs;
  const int* first_road;  ///< By node, and one more.
  const Road* roads;
  const int* goal_hubs;  ///< By row of `to_go`.
  const float* to_go;    ///< A row for each hub that has goals: the distance from every hub.
};

inline constexpr int spots_per_part = 4096;

/// One part of a journey.
struct Leg {
  enum Kind : int {
    down_field,   ///< Down `field`, to the outline in `first_edge` and `edges`.
    own_spot,     ///< Straight to their own spot.
    spread,       ///< Within a goal, to a random spot; it also ends when the person is held up.
    straight_on,  ///< Along `heading`, for ever.
    by_roadmap,   ///< Over roadmap number `field`, to their own spot.
    circling,     ///< Round `centre`, until within 45 degrees of `heading` as seen from there.
    roaming,      ///< Over the streets, until they go in at an entrance.
    guided,       ///< Along piece number `field` of a guide.
    straight_to_goal,  ///< To the nearest point of the outline in `first_edge` and `edges`.
  };
  static constexpr int leave = -1, stay = -2;
  static constexpr int no_party = -1;

  int kind;
  int field, first_edge, edges;
  int first_spot, parts;  ///< Each part of a goal has `spots_per_part`.
  Float2 heading;
  float reach;  ///< The leg ends this near to its goal. For `roaming`, the radius of a body.
  int next;     ///< A leg, `leave` or `stay`.
  /// Those who stay at one goal share a party, and stop when they are held up by its settled
  /// members.
  int party;
  Float2 centre;
  float circle;  ///< The radius that people keep within; negative if they go clockwise.

  [[nodiscard]] THRONG_HD bool has_outline() const {
    return kind == down_field || kind == straight_to_goal;
  }
};

/// A straight piece of a guide. It runs between two gates, which halve the bends at its ends, so
/// whoever walks parallel to it stays as far from the next.
struct GuidePiece {
  Float2 from, way;     ///< `way` is a unit vector.
  Float2 entry, exit;   ///< Normals of the gates, scaled to have a product of 1 with `way`.
  float start, length;  ///< Along the guide.
  float half_width;
  int march;  ///< Of a formation, or -1.
};

/// A formation on its guide. Slots are numbered row by row from the front, and from the left.
struct March {
  int first_id, columns;
  float across, behind;  ///< Between slots.
  float pace;
  int first_step;
  float head_start;  ///< How far along the guide the front row is then.
  float halt;        ///< Where that row comes to rest; `unreachable` if it does not.
  int last_leg;
};

/// What a program has told one person, through the API.
struct Command {
  enum Kind : int { none, steered, released };

  int kind = none;
  Float2 way = {0, 0};  ///< Unit vector, or zero to stand.
  float speed = 0;      ///< Their new top speed.
};

/// A person who has yet to enter.
struct Arrival {
  int id;
  int due;  ///< The first step in which they may.
  int leg, profile;
  float top_speed;
};

/// Where the people of one queue enter.
struct Entrance {
  /// They try one of these places at random in each step; if there are none, always their own.
  int first_place = 0, places = 0;
  int has_own_place = 0;  ///< 1 if they try that in the step in which they are due.
  Float2 own_place = {0, 0};
};

/// Arrivals that enter one after another.
struct Queue {
  int end;
  Entrance entrance;
};

/// Over all the pressure solves of a run that met a jam.
struct SolveTotals {
  std::int64_t solves = 0, iterations = 0, capped = 0;
  int most_iterations = 0;
  int most_nodes = 0;  ///< That one solve worked on.
  float worst_residual = 0;
};

struct Counters {
  int step;    ///< Steps done. It stops once everyone has left.
  int filled;  ///< Slots in use, the `gone` included.
  int spawned, exited, settled;
  std::int64_t agent_steps;
  int exit_digest = 0;  ///< A sum of hashes of who left, when and where.
  SolveTotals pressure = {};
};

}  // namespace throng::kernels
