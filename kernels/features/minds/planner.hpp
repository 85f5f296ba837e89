#pragma once

// The search for the best way out of a cell, over what a person knows.

#include "kernels/features/minds/frontier.hpp"
#include "kernels/features/minds/wayfinding.hpp"

namespace throng::kernels::minds {

/// Centimetres that a route counts as longer. It may be taken if there is no other.
inline constexpr int spurned_cost = 6'000, unknown_cost = 50'000, hazard_cost = 100'000,
                     shut_cost = 1'000'000;
/// Explorers have likings for one portal over another, of up to this many centimetres.
inline constexpr int liking = 1'500;

/// A* over the ways. Of equally good routes it takes the one whose first way has the lowest number.
class Planner {
 public:
  /// In place of a way, if the search needs more room.
  static constexpr int out_of_room = -2;

  THRONG_HD Planner(const Thinker& me, const Searchers& searchers, int searcher)
      : me_(me), all_(me.all), frontier_(searchers, searcher, me.all.way_count) {}

  THRONG_HD void start_here() {
    const Whereabouts here = whereabouts(me_.step, me_.mind.destination, me_.site());
    offer_ways_of(here.cell, [&](int k) THRONG_INLINE_LAMBDA {
      const int distance = all_.distances[all_.ways[k].first + here.local];
      if (distance >= no_route) {
        return Route{};
      }
      const int crowd = me_.mind.restless == 1 ? cost_of_crowd(k, distance) : 0;
      return route_to(k, distance + crowd + cost_of_heat(k, distance), k);
    });
  }

  /// Or from where the last plan took `way` to come out. Someone who crossed the portal
  /// elsewhere might else find each of its sides better from the other, for ever.
  THRONG_HD void go_on_from(int way) { offer_after(all_.ways[way], 0, -1); }

  /// The way to take first, or -1 if none leads anywhere.
  THRONG_HD int search() {
    while (!frontier_.has_overflowed() && !frontier_.is_empty()) {
      const Route best = frontier_.take_best();
      const Way& way = all_.ways[best.way()];
      if (is_last(way)) {
        return best.first();
      }
      offer_after(way, best.total() - estimate(best.way()), best.first());
    }
    return frontier_.has_overflowed() ? out_of_room : -1;
  }

 private:
  template <class RouteTo>
  THRONG_HD void offer_ways_of(int cell, RouteTo route) {
    frontier_.offer(all_.first_ways[cell], all_.first_ways[cell + 1], route);
  }

  THRONG_HD void offer_after(const Way& way, int cost, int first) {
    offer_ways_of(way.to, [&](int next) THRONG_INLINE_LAMBDA {
      const int distance = all_.distances[all_.ways[next].first + way.entry];
      return distance < no_route && next != way.back
                 ? route_to(next, cost + distance, first < 0 ? next : first)
                 : Route{};
    });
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

  /// `cost` is that of getting to way `k`, and not yet of passing it.
  [[nodiscard]] THRONG_HD Route route_to(int k, int cost, int first) const {
    const Way& way = all_.ways[k];
    if ((way.to < 0 && way.destination != me_.mind.destination) || estimate(k) >= no_route) {
      return {};
    }
    cost += way.door >= 0 && me_.knows(me_.step.switches.switches[way.door].bit) ? shut_cost : 0;
    cost += is_dangerous(way) ? hazard_cost : 0;
    cost += k == me_.mind.spurned && me_.now < me_.mind.spurned_until ? spurned_cost : 0;
    cost += is_unknown(way)
                ? unknown_cost + draw({0, liking}, me_.step.seed, Purpose::liking, me_.id, k)
                : 0;
    return Route::of(min(cost, no_route) + estimate(k), first, k);
  }

  const Thinker& me_;
  const Minds& all_;
  Frontier frontier_;
};

THRONG_HD void take_way(Thinker& me, int way, bool has_passed) {
  Mind& mind = me.mind;
  if (mind.restless == 1 && mind.way >= 0) {
    mind.spurned = mind.way;
    mind.spurned_until = me.now + steps_in(me.step, spurning_time);
  }
  mind.held = mind.way >= 0 && !has_passed ? 0 : mind.held;
  mind.way = way;
  me.course = course_along(me, way);
  me.commit();
}

/// Each searcher takes its share of those who need a plan, and strikes them off the list.
struct Plan {
  static constexpr const char* name = "plan";
  static constexpr int strips_per_task = 1;
  static constexpr int items_per_thread = 1;
  static constexpr int struck_off = -1;

  Searchers searchers;

  THRONG_HD void operator()(const Step& step, int first, int end) const {
    const Minds& all = step.minds;
    for (int searcher = first; searcher < end; ++searcher) {
      for (int at = searcher; at < *all.planner_count; at += searchers.count) {
        if (all.planners[at] != struck_off && plan_for(step, all.planners[at], searcher)) {
          all.planners[at] = struck_off;
        }
      }
    }
  }

 private:
  /// Returns false, having changed nothing, if the searcher has too little room.
  [[nodiscard]] THRONG_HD bool plan_for(const Step& step, int slot, int searcher) const {
    Thinker me(step, slot);
    Planner planner(me, searchers, searcher);
    const int before = me.mind.way;
    const bool has_passed = before >= 0 && me.all.ways[before].cell != me.mind.cell;
    if (has_passed) {
      planner.go_on_from(before);
    } else {
      planner.start_here();
    }
    const int way = planner.search();
    if (way != Planner::out_of_room && way != before) {
      take_way(me, way, has_passed);
    }
    return way != Planner::out_of_room;
  }
};

}  // namespace throng::kernels::minds
