#pragma once

// People choose the next way out of their cell by a search over what they know (Pelechano
// 2007, 4.1.8). Those who know the world, and of nothing in their way, walk down the field of their
// leg as people without minds do: their way only says which queue they count for.

#include "kernels/features/minds/thinker.hpp"
#include "kernels/space/route_graph.hpp"

namespace throng::kernels::minds {

/// People see whether a door of their cell is shut from the first distance, and see through a
/// portal from the second. At a shut door, they halt at the third. Metres.
inline constexpr float door_sight = 12, glance = 2.5F, halting_gap = 1.5F;
/// Seconds: between two looks for another way, of avoiding a jam that was left, and the longest
/// wait at a shut door before the others are tried again.
inline constexpr float retry_time = 4, spurning_time = 60, longest_wait = 30;

/// The field that someone's leg follows, if they find their way on it by cells; otherwise -1.
THRONG_HD int destination_of(const Step& step, int leg) {
  if (leg < 0 || step.routes.legs[leg].kind != Leg::down_field) {
    return -1;
  }
  const int field = step.routes.legs[leg].field;
  return step.minds.rooms[step.routes.fields[field].graph].cells != nullptr ? field : -1;
}

struct Whereabouts {
  int cell, local;
};

THRONG_HD Whereabouts whereabouts(const Step& step, int destination, Site<float> site) {
  const int index = step.routes.fields[destination].graph;
  const Graph& graph = step.routes.graphs[index];
  const int node = node_at(graph.shape, graph.tiles, site);
  return {step.minds.rooms[index].cells[node], step.minds.rooms[index].locals[node]};
}

/// The panicked make straight for each door, and do not bend round a jam.
THRONG_HD bool is_unhindered(const Thinker& me) {
  int hindrances = me.known[0] & me.all.hazards;
  for (int word = 1; word <= me.all.door_words; ++word) {
    hindrances |= me.known[word];
  }
  return hindrances == 0 && me.is(Order::familiar) && !me.is(Order::panicked) &&
         me.mind.spurned < 0;
}

THRONG_HD int course_along(const Thinker& me, int way) {
  return way < 0 || is_unhindered(me) ? Order::by_leg : way;
}

/// Centimetres from where a way comes out to the destination, if all doors are open.
THRONG_HD int left_after(const Minds& all, int destination, int way) {
  return all.to_go[static_cast<std::ptrdiff_t>(destination) * all.way_count + way];
}

/// What `Planner` would find for the unhindered.
THRONG_HD int shortest_way(const Minds& all, int destination, Whereabouts here) {
  int best = -1;
  int least = no_route;
  for (int k = all.first_ways[here.cell]; k < all.first_ways[here.cell + 1]; ++k) {
    const int total =
        all.distances[all.ways[k].first + here.local] + left_after(all, destination, k);
    best = total < least ? k : best;
    least = min(total, least);
  }
  return best;
}

/// For a way through a door.
THRONG_HD bool has_in_view(const Thinker& me, const Way& way) {
  const Segment& door = me.step.switches.switches[way.door].door;
  const Float2 from_door = offset_from_segment<float>(me.position, {door.ax, door.ay},
                                                      {door.bx, door.by}, door.inverse_length2);
  return me.is_near(way.middle, glance) || dot(from_door, from_door) < square(halting_gap) ||
         (me.is_near(way.middle, door_sight) && me.sees(way.middle));
}

THRONG_HD void look_at_doors(Thinker& me) {
  const Minds& all = me.all;
  bool is_mistaken = false;
  for (int word = 1; word <= all.door_words; ++word) {
    is_mistaken = is_mistaken || me.known[word] != me.step.switches.truth[word];
  }
  for (int k = all.first_ways[me.mind.cell]; is_mistaken && k < all.first_ways[me.mind.cell + 1];
       ++k) {
    if (const Way& way = all.ways[k]; way.door >= 0) {
      const bool is_shut = me.step.switches.states[way.door].on == 1;
      if (const int bit = me.step.switches.switches[way.door].bit;
          me.knows(bit) != is_shut && has_in_view(me, way)) {
        me.believe(bit, is_shut);
      }
    }
  }
}

THRONG_HD bool is_shut(const Thinker& me, const Way& way) {
  return way.door >= 0 && me.step.switches.states[way.door].on == 1;
}

/// At a jam they weigh the crowds at each way from now on. At a shut door they doubt what they knew
/// of the others.
THRONG_HD void lose_patience(Thinker& me) {
  Mind& mind = me.mind;
  const bool is_barred = is_shut(me, me.all.ways[mind.way]);
  const int patience = is_barred ? steps_in(me.step, longest_wait) : me.personality.patience;
  if (mind.held <= patience) {
    return;
  }
  for (int word = 1; is_barred && word <= me.all.door_words; ++word) {
    me.known[word] = 0;
  }
  mind.restless = is_barred ? 0 : 1;
  mind.held = is_barred ? 0 : max(patience - steps_in(me.step, retry_time), 0);
  me.has_news = true;
}

THRONG_HD void get_to_know(Thinker& me, int cell) {
  if (const int bit = first_cell_bit(me.all) + cell; !me.is(Order::familiar) && !me.knows(bit)) {
    me.believe(bit, true);
    me.step.measures.headways[me.row].watch = Headway::none;  // Exploring is getting on.
  }
}

/// Those who learn something while they cannot plan do so when they next can.
THRONG_HD void drop_stale_way(Thinker& me) { me.mind.way = me.has_news ? -1 : me.mind.way; }

/// For someone whose leg leads. Returns whether they need a plan. If their way is then one into
/// their cell, it is to go on from that.
THRONG_HD bool find_way(Thinker& me, bool is_their_turn) {
  const Minds& all = me.all;
  Mind& mind = me.mind;
  const int destination = destination_of(me.step, me.step.agents.leg[me.slot]);
  if (destination != mind.destination) {
    mind.destination = destination;
    mind.way = mind.cell = -1;
  }
  const Whereabouts here =
      destination < 0 ? Whereabouts{-1, 0} : whereabouts(me.step, destination, me.site());
  if (here.cell < 0) {
    drop_stale_way(me);
    me.course = course_along(me, mind.way);
    return false;
  }
  int came_by = -1;
  if (here.cell != mind.cell) {
    came_by = mind.way >= 0 && all.ways[mind.way].to == here.cell ? mind.way : -1;
    mind.cell = here.cell;
    mind.way = -1;
    mind.restless = 0;
    mind.spurned = me.now < mind.spurned_until ? mind.spurned : -1;
  }
  if (mind.way >= 0 && is_their_turn) {
    lose_patience(me);
  }
  look_at_doors(me);
  get_to_know(me, here.cell);
  const bool needs_no_plan = mind.restless == 0 && is_unhindered(me);
  if (needs_no_plan && (mind.way < 0 || mind.held > 0 || me.has_news)) {
    mind.way = shortest_way(all, destination, here);
  }
  if (mind.way < 0) {
    mind.way = needs_no_plan || me.has_news ? -1 : came_by;
    me.course = Order::by_leg;
    return !needs_no_plan;
  }
  const Way& way = all.ways[mind.way];
  const bool is_barred = is_shut(me, way);
  if (way.to >= 0 && !is_barred && me.is_near(way.middle, glance)) {
    get_to_know(me, way.to);
  }
  const bool halts = is_barred && (me.is_near(way.middle, halting_gap) ||
                                   (mind.held >= 2 * all.period && has_in_view(me, way)));
  me.course = halts ? Order::barred : course_along(me, mind.way);
  if (is_their_turn) {
    atomic_add(&all.counted[mind.way], 1);
  }
  return me.has_news && !needs_no_plan;
}

/// Starts a period's count of those who are bound for each way.
struct TurnOverLoads {
  static constexpr const char* name = "turn_over_loads";

  THRONG_HD void operator()(const Step& step, int way) const {
    if (step.counters->step % step.minds.period == 0 && !step.is_over()) {
      step.minds.load[way] = step.minds.counted[way];
      step.minds.counted[way] = 0;
    }
  }
};

}  // namespace throng::kernels::minds
