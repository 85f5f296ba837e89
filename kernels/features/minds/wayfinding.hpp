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

/// Centimetres that a route counts as longer. It may be taken if there is no other.
inline constexpr int spurned_cost = 6'000, unknown_cost = 50'000, hazard_cost = 100'000,
                     shut_cost = 1'000'000;
/// Explorers have likings for one portal over another, of up to this many centimetres.
inline constexpr int liking = 1'500;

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

/// A* over the ways. Of equally good routes it takes the one whose first way has the lowest number.
class Planner {
 public:
  THRONG_HD Planner(const Thinker& me, const Search& memory, int stamp)
      : me_(me), all_(me.all), memory_(memory), stamp_(stamp) {}

  /// The way to take first, or -1 if none leads anywhere.
  THRONG_HD int plan() {
    const Whereabouts here = whereabouts(me_.step, me_.mind.destination, me_.site());
    for (int k = all_.first_ways[here.cell]; k < all_.first_ways[here.cell + 1]; ++k) {
      const int distance = all_.distances[all_.ways[k].first + here.local];
      if (distance < no_route) {
        offer(k,
              distance + (me_.mind.restless == 1 ? cost_of_crowd(k, distance) : 0) +
                  cost_of_heat(k, distance),
              k);
      }
    }
    return search();
  }

  /// The same, from where the last plan took `way` to come out. Someone who crossed the portal
  /// elsewhere might else find each of its sides better from the other, for ever.
  THRONG_HD int go_on_from(int way) {
    offer_after(all_.ways[way], 0, -1);
    return search();
  }

 private:
  THRONG_HD int search() {
    while (open_ > 0) {
      const int k = take_best();
      if (is_last(all_.ways[k])) {
        return memory_.firsts[k];
      }
      offer_after(all_.ways[k], memory_.costs[k], memory_.firsts[k]);
    }
    return -1;
  }

  THRONG_HD void offer_after(const Way& way, int cost, int first) {
    for (int next = all_.first_ways[way.to]; next < all_.first_ways[way.to + 1]; ++next) {
      const int distance = all_.distances[all_.ways[next].first + way.entry];
      if (distance < no_route && next != way.back) {
        offer(next, cost + distance, first < 0 ? next : first);
      }
    }
  }

  [[nodiscard]] THRONG_HD bool is_unknown(const Way& way) const {
    return way.to >= 0 && !me_.is(Order::familiar) && !me_.knows(first_cell_bit(all_) + way.to);
  }
  [[nodiscard]] THRONG_HD bool is_dangerous(const Way& way) const {
    return (way.hazards & me_.known[0]) != 0;
  }
  [[nodiscard]] THRONG_HD bool is_last(const Way& way) const {
    return way.to < 0 || is_unknown(way);
  }

  /// A metre of width lets a person through in about the time of walking a metre. Of those at their
  /// own way, only as many are ahead as fit between them and it.
  [[nodiscard]] THRONG_HD int cost_of_crowd(int k, int distance) const {
    const int metres = min(distance / 100, 200) + 1;
    const int ahead =
        k == me_.mind.way ? min(all_.load[k] * 3 / 4, 3 * metres * metres) : all_.load[k];
    return min(ahead, 100'000) * 100 / all_.ways[k].width * 100;
  }

  /// Those who are beside a hazard take the shortest way from it, wherever that leads.
  [[nodiscard]] THRONG_HD int cost_of_heat(int k, int distance) const {
    return is_dangerous(all_.ways[k]) ? 100 * min(distance, 500) : 0;
  }

  /// Those who know the world are led by what is left at best.
  [[nodiscard]] THRONG_HD int estimate(int k) const {
    return me_.is(Order::familiar) ? left_after(all_, me_.mind.destination, k) : 0;
  }

  THRONG_HD void offer(int k, int cost, int first) {
    const Way& way = all_.ways[k];
    if ((way.to < 0 && way.destination != me_.mind.destination) || estimate(k) >= no_route) {
      return;
    }
    cost += way.door >= 0 && me_.knows(me_.step.switches.switches[way.door].bit) ? shut_cost : 0;
    cost += is_dangerous(way) ? hazard_cost : 0;
    cost += k == me_.mind.spurned && me_.now < me_.mind.spurned_until ? spurned_cost : 0;
    cost += is_unknown(way)
                ? unknown_cost + draw({0, liking}, me_.step.seed, Purpose::liking, me_.id, k)
                : 0;
    cost = min(cost, no_route);
    if (memory_.stamps[k] != stamp_) {
      memory_.stamps[k] = stamp_;
      memory_.open[open_++] = k;
    } else if (cost > memory_.costs[k] ||
               (cost == memory_.costs[k] && first >= memory_.firsts[k])) {
      return;
    }
    memory_.costs[k] = cost;
    memory_.firsts[k] = first;
  }

  THRONG_HD int take_best() {
    Least least;
    int best = 0;
    for (int at = 0; at < open_; ++at) {
      const int k = memory_.open[at];
      best = least.takes(memory_.costs[k] + estimate(k), memory_.firsts[k]) ? at : best;
    }
    const int k = memory_.open[best];
    memory_.open[best] = memory_.open[--open_];
    return k;
  }

  const Thinker& me_;
  const Minds& all_;
  Search memory_;
  int stamp_;
  int open_ = 0;
};

/// Each searcher takes its share of those who need a plan.
struct Plan {
  static constexpr const char* name = "plan";
  static constexpr int strips_per_task = 16;
  static constexpr int items_per_thread = 4;

  THRONG_HD void operator()(const Step& step, int first, int end) const {
    const Minds& all = step.minds;
    // The list is dealt out in fours, so that a few plans share memory that is already in the
    // cache.
    constexpr int run = 4;
    for (int searcher = first; searcher < end; ++searcher) {
      const std::ptrdiff_t offset = static_cast<std::ptrdiff_t>(searcher) * all.way_count;
      const Search memory{all.search.stamps + offset, all.search.costs + offset,
                          all.search.firsts + offset, all.search.open + offset};
      for (int at = searcher * run; at < *all.planner_count;
           at += at % run == run - 1 ? (all.searchers - 1) * run + 1 : 1) {
        Thinker me(step, all.planners[at]);
        all.searches[searcher] = wrapping_add(all.searches[searcher], 1);
        Planner planner(me, memory, all.searches[searcher]);
        const int before = me.mind.way;
        const bool has_passed = before >= 0 && all.ways[before].cell != me.mind.cell;
        const int way = has_passed ? planner.go_on_from(before) : planner.plan();
        if (way != before) {
          if (me.mind.restless == 1 && before >= 0) {
            me.mind.spurned = before;
            me.mind.spurned_until = me.now + steps_in(step, spurning_time);
          }
          me.mind.held = before >= 0 && !has_passed ? 0 : me.mind.held;
          me.mind.way = way;
          me.course = course_along(me, way);
          me.commit();
        }
      }
    }
  }
};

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
