#pragma once

// Routes bend round jams. A round starts with a count of the people who are held up at each node,
// or on a wide bend. Its steps then each take a slice of the nodes, and update their distances from
// those of the last round. Only links that lead downhill in the empty world are used, and on a bend
// the level ones that lead out of a jam: so no route turns people back, however stale the distances
// further on are. Rounds pause while nobody is present.

#include "kernels/space/route_graph.hpp"
#include "kernels/state/step.hpp"

namespace throng::kernels {

inline constexpr float held_up_unit =
    1024;  ///< One person who stands still; walkers count for less.

/// From this load up, in held-up people a square metre, level links are open.
inline constexpr float least_jam = 0.1F;

/// How far the news of a jam is trusted, in rounds of that many seconds. Old news counts for less,
/// or whole crowds would swing after every gap that opens.
struct Trust {
  THRONG_HD explicit Trust(float round) {
    const float age = clamp(round, 0.04F, 0.2F);
    learning = min(3.75F * age, 0.25F);
    weight = 0.5F + 0.04F / age;
    free_load = 0.25F + 1.25F * age;
  }

  /// What a metre costs. A light load is free, or people would keep leaving their lanes.
  template <class Real>
  [[nodiscard]] THRONG_HD Real jam_factor(Real load) const {
    constexpr float full_load = 3;
    return 1.0F + weight * (clamp(load, free_load, full_load) - free_load);
  }

  float learning;  ///< The weight of a round's count.
  float weight, free_load;
};

template <class Lanes>
THRONG_HD void count_held_up(const Step& step, const Lanes& lanes) {
  using Real = typename Lanes::Real;
  for (int index = 0; index < step.routes.graph_count; ++index) {
    const Graph& graph = step.routes.graphs[index];
    if (graph.jam_field_count == 0 || step.counters->step % graph.shape.round_length != 0) {
      continue;
    }
    const Real pace = length(load(lanes, step.agents.velocity)) / lanes.load(step.agents.top_speed);
    const auto node = node_at(graph.shape, graph.tiles, site_of(step.agents, lanes));
    const auto weight = to_int((max(1.0F - pace, 0.0F) + gather(graph.bend, node)) * held_up_unit);
    for_each_lane(lanes.active() && weight > 0, node, weight,
                  [&](int at, int amount) { atomic_add(&graph.held_up[at], amount); });
  }
}

/// Link `k` of each lane's node.
template <class Lanes>
THRONG_HD typename Lanes::Int link_of(const Graph& graph, const Lanes& nodes, int k) {
  return nodes.load(graph.links + static_cast<std::ptrdiff_t>(k) * graph.shape.nodes);
}

/// The links of each lane's node, which all fields share.
template <class Lanes>
struct Star {
  typename Lanes::Int nodes[links_per_node];
  Vec2<typename Lanes::Real> offsets[links_per_node];
  typename Lanes::Int out_of_jam = 0;  ///< Bit k: this node is loaded, and that of link k less so.
};

template <class Lanes>
THRONG_HD void relax(const Field& field, const Lanes& nodes, const Star<Lanes>& star, int old,
                     typename Lanes::Real cost, float spacing) {
  using Real = typename Lanes::Real;
  using Mask = typename Lanes::Mask;
  const auto baked = nodes.load(field.flags);
  const auto flags = baked + (shift_right<level_shift>(baked) & star.out_of_jam);
  const auto is_open = [&](int k) THRONG_INLINE_LAMBDA { return (flags & (1 << k)) != 0; };
  // Distances are taken relative to the node's own, or a far goal would leave no bits for slopes.
  const Real own = nodes.load(field.distance[old]);
  Real rises[links_per_node];
  THRONG_UNROLL
  for (int k = 0; k < links_per_node; ++k) {
    rises[k] = any(is_open(k)) ? gather(field.distance[old], star.nodes[k]) - own : own;
  }
  Descent<Real> best{unreachable, {0.0F, 0.0F}};
  THRONG_UNROLL
  for (int k = 0; k < links_per_node; ++k) {
    if (!any(is_open(k))) {
      continue;
    }
    const int next = (k + 1) % links_per_node;
    const Descent<Real> way = descend(star.offsets[k], rises[k],
                                      select(is_open(next), star.offsets[next], star.offsets[k]),
                                      select(is_open(next), rises[next], rises[k]), cost);
    const Mask better = is_open(k) && way.distance < best.distance;
    best = {select(better, way.distance, best.distance), select(better, way.towards, best.towards)};
  }
  const Mask routed = best.distance < unreachable;
  // News travels one fine spacing a round everywhere. If it took a link a round, the distances in a
  // long jam would rise more slowly along the walls, and draw everyone there.
  const Real hop = max(length(best.towards), spacing);
  nodes.store(field.distance[1 - old], select(routed, own + best.distance * spacing / hop, own));
  // Until the news has arrived, the slope ahead is too gentle, and any slope across it would turn
  // people too far. So in the open, the way of the empty world makes up what is lacking.
  const Real lag = clamp(best.distance / (cost * hop), 0.0F, 1.0F) *
                   min((hop / spacing - 1.0F) * (1.0F / 3), Real{1.0F});
  // Few nodes need their last direction, so the others do not fetch it.
  const bool is_needed = any(!routed || length(best.towards) <= shortest_direction);
  const Vec2<Real> before = is_needed ? load(nodes, field.direction) : Vec2<Real>{0.0F, 0.0F};
  const Vec2<Real> way = unit_or(best.towards, before);
  const Vec2<Real> empty{nodes.load(field.empty_x), nodes.load(field.empty_y)};
  store(nodes, field.direction, select(routed, unit_or(way + (empty - way) * lag, way), before));
}

struct Reroute {
  static constexpr const char* name = "reroute";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    if (step.binned() == 0) {
      return;
    }
    const int within = first_lane(lanes.index());
    for (int index = 0; index < step.routes.graph_count; ++index) {
      const Graph& graph = step.routes.graphs[index];
      const GraphShape& shape = graph.shape;
      const int first = step.counters->step % shape.round_length * shape.slice;
      if (graph.jam_field_count == 0 || within >= shape.slice || first + within >= shape.nodes) {
        continue;
      }
      const Lanes nodes = lanes.shifted(first);
      const int old = step.counters->step / shape.round_length % 2;
      const Trust trust(to_real(shape.round_length) * step.dt);

      // Averaging along links smooths the load without carrying it through a wall.
      const Real own = nodes.load(graph.load[old]);
      Real sum = own;
      Star<Lanes> star;
      THRONG_UNROLL
      for (int k = 0; k < links_per_node; ++k) {
        star.nodes[k] = link_of(graph, nodes, k);
        star.offsets[k] = gather(graph.place, star.nodes[k]) - load(nodes, graph.place);
        const Real theirs = gather(graph.load[old], star.nodes[k]);
        sum = sum + theirs;
        star.out_of_jam =
            select(own > least_jam && theirs < own, star.out_of_jam + (1 << k), star.out_of_jam);
      }
      const Real mean = sum * (1.0F / (links_per_node + 1));
      const Real around = select(mean > 1e-6F, mean, Real{0.0F});
      const Real counted =
          to_real(nodes.load(graph.held_up)) * nodes.load(graph.inverse_area) * (1 / held_up_unit);
      nodes.store(graph.load[1 - old], around + (counted - around) * trust.learning);
      nodes.store(graph.held_up, typename Lanes::Int{0});

      const Real cost = nodes.load(graph.cost) * trust.jam_factor(around);
      for (int field = 0; field < graph.jam_field_count; ++field) {
        relax(step.routes.fields[graph.jam_fields[field]], nodes, star, old, cost,
              1 / shape.inverse_spacing);
      }
    }
  }
};

}  // namespace throng::kernels
