#pragma once

// The head of each queue bids for a place that nobody present takes up. Of bids that overlap, the
// one due first wins, then the lower id; the others try again next step.

#include "kernels/maths/random.hpp"
#include "kernels/space/grid.hpp"
#include "kernels/space/mover_search.hpp"

namespace throng::kernels {

/// What newcomers assume until they have looked: enough to give the short rectangle of influence.
inline constexpr float assumed_density = 2.0F;

/// Writes a newcomer's whole state.
THRONG_HD void enter(const Agents& agents, int slot, const Arrival& who, Float2 place, float radius,
                     float speed, std::uint64_t seed) {
  agents.id[slot] = who.id;
  agents.leg[slot] = who.leg;
  agents.profile[slot] = who.profile;
  agents.radius[slot] = radius;
  agents.top_speed[slot] = who.top_speed;
  agents.position.set(slot, place);
  agents.heading.set(slot, {0, 0});
  agents.speed[slot] = speed;
  agents.density[slot] = assumed_density;
  agents.stop_timer[slot] = 0;
  agents.waited[slot] = 0;
  agents.resistance[slot] = 0;
  agents.velocity.set(slot, {0, 0});
  agents.facing.set(slot, {1, 0});
  agents.left_foot.set(slot, {0, 0});
  agents.right_foot.set(slot, {0, 0});
  agents.gait_phase[slot] = random_unit(seed, Purpose::gait, who.id, 0);
  agents.anchor.set(slot, place);
  agents.stalled[slot] = 0;
}

THRONG_HD bool bodies_overlap(Float2 a, Float2 b, float radii) {
  return dot(a - b, a - b) < square(radii);
}

struct BidForPlace {
  static constexpr const char* name = "bid_for_place";

  THRONG_HD void operator()(const Step& step, int queue_index) const {
    const Sources& sources = step.sources;
    const Queue queue = sources.queues[queue_index];
    const int head = sources.head[queue_index];
    sources.bid[queue_index] = -1;
    if (head == queue.end || sources.arrivals[head].due > step.counters->step) {
      return;
    }
    const Arrival who = sources.arrivals[head];
    const int draw = random_bits(step.seed, Purpose::entry, who.id, step.counters->step);
    const int place_index = queue.own_place >= 0 && who.due == step.counters->step
                                ? queue.own_place
                                : queue.first_place + shift_right<1>(draw) % queue.places;
    const Float2 place = sources.places[place_index];
    const float radius = step.profiles[who.profile].radius;
    if (is_under_mover(step, place, radius)) {
      return;
    }
    const int cell = cell_of(step.grid.shape, place);
    const Agents& present = step.previous;
    for (Runs runs(step.grid, cell, cell, sources.rings); runs.advance(); ++runs.begin) {
      const int slot = runs.begin;
      if (present.leg[slot] != gone &&
          bodies_overlap(place, present.position[slot], radius + present.radius[slot])) {
        return;
      }
    }
    sources.bid[queue_index] = head;
    sources.place[queue_index] = place_index;
    sources.rival[queue_index] = atomic_exchange(&sources.bidder[cell], queue_index);
  }
};

THRONG_HD bool outbid(const Step& step, const Arrival& who, Float2 place, float radius) {
  const Sources& sources = step.sources;
  const int centre = cell_of(step.grid.shape, place);
  for (int around = 0; around < 9; ++around) {
    const int cell = centre + (around / 3 - 1) * step.grid.shape.columns + around % 3 - 1;
    for (int rival = sources.bidder[cell]; rival >= 0; rival = sources.rival[rival]) {
      const Arrival& other = sources.arrivals[sources.bid[rival]];
      const bool first = other.due < who.due || (other.due == who.due && other.id < who.id);
      if (first && bodies_overlap(place, sources.places[sources.place[rival]],
                                  radius + step.profiles[other.profile].radius)) {
        return true;
      }
    }
  }
  return false;
}

struct Admit {
  static constexpr const char* name = "admit";

  THRONG_HD void operator()(const Step& step, int queue_index) const {
    const Sources& sources = step.sources;
    const int bid = sources.bid[queue_index];
    if (bid < 0) {
      return;
    }
    const Arrival who = sources.arrivals[bid];
    const Float2 place = sources.places[sources.place[queue_index]];
    const float radius = step.profiles[who.profile].radius;
    if (!outbid(step, who, place, radius)) {
      const int slot = atomic_add(&step.counters->filled, 1);
      enter(step.previous, slot, who, place, radius, who.top_speed, step.seed);
      atomic_add(&step.counters->spawned, 1);
      sources.head[queue_index] = bid + 1;
    }
  }
};

struct ClearBids {
  static constexpr const char* name = "clear_bids";

  THRONG_HD void operator()(const Step& step, int queue_index) const {
    const Sources& sources = step.sources;
    if (sources.bid[queue_index] >= 0) {
      const int cell = cell_of(step.grid.shape, sources.places[sources.place[queue_index]]);
      atomic_exchange(&sources.bidder[cell], -1);
    }
  }
};

}  // namespace throng::kernels
