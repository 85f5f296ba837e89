#pragma once

// What people think, and the alarms and places that they think about. These are records
// only, as in tables.hpp. Times are counted in steps, and routes in centimetres, so that every back
// end takes the same decisions.

#include <cstdint>

#include "kernels/maths/packed.hpp"
#include "kernels/state/switch_tables.hpp"

namespace throng::kernels {

inline constexpr int never = 0x3FFFFFFF;
inline constexpr int no_route = 0x1FFFFFFF;

/// The radius of someone who has fallen. Nobody pushes or follows a body that is this small.
inline constexpr float lying_radius = 0.01F;

/// What never changes of a person.
struct Personality {
  int id, crowd;
  int leg, profile;  ///< As they enter.
  float pace;        ///< Their speed when calm.
  int patience, reaction;
  float proneness, mobility, talkative;
  float dose;  ///< The exposure at which they catch the trait. Seconds.
};

/// What every step needs of a mind.
struct Order {
  /// A course that is not negative is an index into the ways.
  enum Course : int { by_leg = -1, stand = -2, to_aim = -3, barred = -4, unborn = -5 };

  /// What others can tell of a person: one more than their state, their fear, and flags.
  enum Sign : int {
    state_bits = 0x7F,
    fear_shift = 7,
    fear_bits = 0x7FF << fear_shift,
    panicked = 1 << 18,
    pushes = 1 << 19,
    caught = 1 << 20,
    contagious = 1 << 21,
    leader = 1 << 22,
    familiar = 1 << 23,  ///< With the whole world.
    fallen = 1 << 24,
    swerves = 1 << 25,  ///< Round `Mind::obstacle`.
    urgent = 1 << 26,   ///< Thinks in the next step, out of turn.
  };

  int course, sign;
};

struct Mind {
  int state = -1, since = 0;
  int held = 0;    ///< Steps of being held up, less those of getting on.
  int breaks = 0;  ///< The step in which fear turns into panic.
  int learnt = 0;  ///< The last step in which they heard of a signal.
  int rises = 0;   ///< The step from which the fallen may get up.
  int caught = -1;

  int way = -1, cell = -1, destination = -1;
  int restless = 0;                     ///< 1 once a jam in this cell has been too much.
  int spurned = -1, spurned_until = 0;  ///< The jammed way that they left, or -1.

  int place = -1;
  int rank = -1, seat = -1;  ///< At most one is set.
  int lane = 0;              ///< The slot of the queue that they walk to next.
  int served =
      0;  ///< The step in which they joined the queue, and then that in which their service ends.

  int aim_until = 0;
  Float2 aim = {0, 0};
  Float2 obstacle = {0, 0};
  float berth = 0;  ///< That they give the obstacle.
  float exposure = 0;
};

/// From `low` to `high`, evenly.
struct Span {
  int low, high;
};

struct Behaviour {
  /// In the order of `scene::action_names`.
  enum Action : int { go_to, queue, wait, wander, stay, follow, flee, leave };

  int action;
  int place;  ///< Or -1.
  int other;  ///< The state of those to follow or to flee from, or -1.
  int first_transition, transitions;
  std::uint64_t watched;  ///< A bit for each state that its transitions look for.
};

/// It is taken if all that it asks for holds.
struct Transition {
  /// In the order of `scene::condition_names`, after the first.
  enum When : int { always, arrived, admitted, served, impatient, panicked, calm, caught };

  int to;
  int when;
  Span after;
  float chance;   ///< Drawn once for each stay in the state.
  float rate;     ///< The chance in one thought.
  float density;  ///< People a square metre.
  int near;       ///< A state, or -1.
  int signal;     ///< Or -1.
};

/// An alarm, an event or a hazard.
struct Signal {
  float fright;
  int first_edge, edges;  ///< Of the area where it is heard; none for everywhere.
  Float2 centre;
  float radius;  ///< Of a hazard; 0 for the others.
};

/// A way out of a cell: through a portal into another, or to a goal within it.
struct Way {
  int graph;
  int cell, to;     ///< `to` is -1 at a goal.
  int destination;  ///< The field of that goal; -1 at a portal.
  int door;         ///< Its switch, or -1.
  int hazards;      ///< A bit for each signal that makes it dangerous.
  int first;        ///< Its distances and directions, which are by `Rooms::locals`, start here.
  int entry;        ///< The local number in `to` of the node that it comes out at.
  int back;         ///< The way from `to` through the same portal, or -1. No route turns round.
  int width;
  Float2 middle;  ///< Just within `cell`, where a shut door does not hide it.
  Float2 onward;
};

/// The cells of one route graph. Both columns are by node, and null if it has no ways.
struct Rooms {
  const int* cells;   ///< -1 where no body fits.
  const int* locals;  ///< The node's number within its cell.
};

struct Place {
  int first_slot, slots;  ///< Of its queue, from the head. Both index `Minds::spots`.
  int first_seat, seats;
  Span service;
  int tail;  ///< The last slot that is marked out. Those of a later rank stand where they are.
};

struct PlaceState {
  int queued, seated;
  int has_lost;  ///< 1 if someone has left it since it was last served.
};

struct PanicRules {
  int thoughts;  ///< That fear lasts.
  int falls;     ///< 1 if people can.
  Span down;
  float get_up;  ///< The share of the fallen who do.
};

struct ContagionRules {
  float range;  ///< 0 if nothing spreads.
  int incubation;
};

/// Those who make plans at the same time, each with memory for one `minds::Frontier`.
struct Searchers {
  int count;
  int room;     ///< The ways that a search can hold open.
  int abreast;  ///< So many have their words interleaved, so that a warp's accesses coalesce.
  std::int64_t* words;

  /// A bit for each way.
  THRONG_HD static int words_of_marks(int ways) { return (ways + 63) / 64; }
  [[nodiscard]] THRONG_HD std::int64_t words_each(int ways) const {
    return words_of_marks(ways) + room;
  }
};

struct Minds {
  int period;  ///< Everyone thinks once in this many steps. 0 in a scene without minds.
  PanicRules panic;
  ContagionRules contagion;

  const Personality* personalities;  ///< These four are by row.
  Order* orders;
  Mind* minds;
  /// `words` words each: one with a bit for each signal, `door_words` for the doors that are
  /// thought to be shut, and the rest for the cells that are known.
  int* known;
  int words, door_words;

  const Behaviour* states;
  int state_count;
  const Transition* transitions;
  const int* state_legs;  ///< By crowd, then state; -1 for the person's own.
  int idle_leg;
  int first_panic_profile;  ///< One for each crowd.

  const Signal* signals;  ///< By switch.
  const Segment* edges;

  const Rooms* rooms;  ///< By graph.
  int way_count;
  int hazards;  ///< A bit for each signal that makes any way dangerous.
  const Way* ways;
  const int* first_ways;  ///< By cell, and one more.
  const int* distances;
  PackedColumn directions;  ///< Zero where the goal is at hand.
  const int* to_go;         ///< By field, then way: what is left after it, if all doors are open.
  int *load, *counted;      ///< By way: those bound for it in the last period, and in this one.

  int place_count;
  const Place* places;
  const Float2* spots;
  int* holders;  ///< By spot: a row, or -1.
  PlaceState* place_states;

  // Lists of slots, which last for one step.
  int *thinkers, *planners;
  int *thinker_count, *planner_count;
  int* bidders;  ///< By place: the first of a chain through `rivals`, which is by row; or -1.
  int* rivals;
  /// A plan for which the first have too little room is left to the second, who are fewer, have
  /// room for every way, and use the same memory.
  Searchers searchers[2];
  int* searcher_counts;  ///< The two counts, where a launch can read them.

  [[nodiscard]] THRONG_HD bool used() const { return period > 0; }
};

}  // namespace throng::kernels
