#pragma once

// A queue is a row of slots. People join at its tail and walk along it, so that its order can be
// seen.

#include "kernels/features/minds/thinker.hpp"

namespace throng::kernels::minds {

/// From this near to a queue's tail people ask to join. They cut along it to slots this near, and
/// have reached a slot or a seat this near. Metres.
inline constexpr float joining_reach = 2.5F, lane_reach = 1.5F, spot_reach = 0.45F;
/// The first in a queue is let in from wherever they are, once held up for this long. Seconds.
inline constexpr float longest_trap = 10;
/// Those who are held up for this long on the way to their seat stay where they are. Seconds.
inline constexpr float seat_patience = 3;
/// A `Mind::lane` that says that they stand at the head.
inline constexpr int at_head = -1;

THRONG_HD void aim_for(Thinker& me, Float2 spot) {
  me.mind.aim = spot;
  me.course = me.is_near(spot, spot_reach) ? Order::stand : Order::to_aim;
}

/// Returns false while they are still on their way to the queue.
THRONG_HD bool visit(Thinker& me, int index) {
  const Minds& all = me.all;
  const Place& place = all.places[index];
  const Float2* const slots = all.spots + place.first_slot;
  Mind& mind = me.mind;
  if (mind.seat >= 0) {
    aim_for(me, all.spots[place.first_seat + mind.seat]);
    me.course = to_real(mind.held) * me.step.dt > seat_patience ? Order::stand : me.course;
  } else if (mind.rank > place.tail) {
    me.course = Order::stand;
  } else if (mind.rank >= 0) {
    int lane = max(mind.lane, mind.rank);
    while (lane > mind.rank && me.is_near(slots[lane], lane_reach) &&
           me.can_walk_to(slots[lane - 1])) {
      --lane;
    }
    aim_for(me, slots[lane]);
    lane -= lane > mind.rank && me.course == Order::stand ? 1 : 0;
    const bool is_trapped = mind.rank == 0 && mind.held > steps_in(me.step, longest_trap);
    mind.lane = is_trapped || (lane == 0 && me.is_near(slots[0], lane_reach)) ? at_head : lane;
  } else if (const Float2 tail = slots[place.tail];
             me.is_near(tail, joining_reach) && me.sees(tail)) {
    all.rivals[me.row] = atomic_exchange(&all.bidders[index], me.row);
    me.course = Order::stand;
  } else {
    return false;
  }
  return true;
}

THRONG_HD void give_up_place(Thinker& me) {
  if (me.mind.rank >= 0 || me.mind.seat >= 0) {
    atomic_exchange(&me.all.place_states[me.mind.place].has_lost, 1);
  }
  me.mind.rank = me.mind.seat = -1;
}

/// Lets people out of a place, into it, and into its queue, in that order.
struct Serve {
  static constexpr const char* name = "serve";

  THRONG_HD void operator()(const Step& step, int index) const {
    const Minds& all = step.minds;
    const Place& place = all.places[index];
    PlaceState& state = all.place_states[index];
    int* const line = all.holders + place.first_slot;
    int* const seats = all.holders + place.first_seat;
    const int now = step.counters->step;
    bool has_gaps = state.has_lost == 1;
    state.has_lost = 0;
    for (int seat = 0; has_gaps && seat < place.seats; ++seat) {
      if (seats[seat] >= 0 &&
          (all.minds[seats[seat]].place != index || all.minds[seats[seat]].seat < 0)) {
        seats[seat] = -1;
        --state.seated;
      }
    }
    if (state.queued > 0 && state.seated < place.seats) {
      if (Mind& first = all.minds[line[0]];
          first.place == index && first.rank == 0 && first.lane == at_head) {
        // The seats are in order from far to near, so that nobody has to pass those who sit.
        for (first.seat = 0; seats[first.seat] >= 0;) {
          ++first.seat;
        }
        seats[first.seat] = line[0];
        ++state.seated;
        first.rank = -1;
        first.held = 0;
        const int id = all.personalities[line[0]].id;
        first.served = now + draw(place.service, step.seed, Purpose::service, id, now);
        note(step.measures.log, {now, Event::Kind::admitted, id, index});
        has_gaps = true;
      }
    }
    if (has_gaps) {
      close_up(all, index, line, state);
    }
    take_bids(step, index, line, state);
  }

  THRONG_HD static void close_up(const Minds& all, int index, int* line, PlaceState& state) {
    int kept = 0;
    for (int rank = 0; rank < state.queued; ++rank) {
      const int row = line[rank];
      line[rank] = -1;
      if (all.minds[row].place == index && all.minds[row].rank >= 0) {
        all.minds[row].rank = kept;
        line[kept++] = row;
      }
    }
    state.queued = kept;
  }

  /// In order of id. Those who find it full ask again.
  THRONG_HD static void take_bids(const Step& step, int index, int* line, PlaceState& state) {
    const Minds& all = step.minds;
    const int slots = all.places[index].slots;
    for (int last = -1; state.queued < slots;) {
      int next = -1;
      int least = never;
      for (int row = all.bidders[index]; row >= 0; row = all.rivals[row]) {
        if (const int id = all.personalities[row].id; id > last && id < least) {
          next = row;
          least = id;
        }
      }
      if (next < 0) {
        break;
      }
      all.minds[next].rank = state.queued;
      all.minds[next].lane = all.places[index].tail;
      all.minds[next].served = step.counters->step;
      line[state.queued++] = next;
      last = least;
      note(step.measures.log, {step.counters->step, Event::Kind::queued, least, index});
    }
    all.bidders[index] = -1;
  }
};

}  // namespace throng::kernels::minds
