#pragma once

// The head of each queue bids for a place that nobody present takes up. Of bids that overlap, the
// one due first wins, then the lower id; the others try again next step.

#include "kernels/maths/random.hpp"
#include "kernels/space/grid.hpp"
#include "kernels/space/mover_search.hpp"

namespace throng::kernels {

/// Where someone tries to enter in this step.
THRONG_HD Float2 place_to_try(const Step& step, const Entrance& entrance, const Arrival& who) {
  const int now = step.counters->step;
  if (entrance.places == 0 || (entrance.has_own_place == 1 && who.due == now)) {
    return entrance.own_place;
  }
  const int draw = shift_right<1>(random_bits(step.seed, Purpose::entry, who.id, now));
  return step.sources.places[entrance.first_place + draw % entrance.places];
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
    const Float2 place = place_to_try(step, queue.entrance, who);
    const float radius = step.profiles[who.profile].radius;
    if (is_under_mover(step, place, radius)) {
      return;
    }
    const int cell = cell_of(step.grid.shape, on_ground(place));
    const Agents& present = step.previous;
    for (Runs runs(step.grid, cell, cell, sources.rings); runs.advance(); ++runs.begin) {
      const int slot = runs.begin;
      if (present.leg[slot] != gone &&
          bodies_overlap(place, present.position[slot], radius + present.radius[slot])) {
        return;
      }
    }
    sources.bid[queue_index] = head;
    sources.place[queue_index] = place;
    sources.rival[queue_index] = atomic_exchange(&sources.bidder[cell], queue_index);
  }
};

THRONG_HD bool outbid(const Step& step, const Arrival& who, Float2 place, float radius) {
  const Sources& sources = step.sources;
  const int centre = cell_of(step.grid.shape, on_ground(place));
  for (int around = 0; around < 9; ++around) {
    const int cell = centre + (around / 3 - 1) * step.grid.shape.columns + around % 3 - 1;
    for (int rival = sources.bidder[cell]; rival >= 0; rival = sources.rival[rival]) {
      const Arrival& other = sources.arrivals[sources.bid[rival]];
      const bool first = other.due < who.due || (other.due == who.due && other.id < who.id);
      if (first && bodies_overlap(place, sources.place[rival],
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
    const Float2 place = sources.place[queue_index];
    const float radius = step.profiles[who.profile].radius;
    if (!outbid(step, who, place, radius)) {
      const int slot = atomic_add(&step.counters->filled, 1);
      enter(step.previous, slot, {who, sources.rows[bid], place, radius, who.top_speed, step.seed});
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
      const int cell = cell_of(step.grid.shape, on_ground(sources.place[queue_index]));
      atomic_exchange(&sources.bidder[cell], -1);
    }
  }
};

}  // namespace throng::kernels
