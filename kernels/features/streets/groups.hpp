#pragma once

// Groups (Marchal 2002, 3.4). Members are not moved, but ask their model for a direction and a
// speed, so nobody jumps.

#include "kernels/features/streets/roam.hpp"

namespace throng::kernels::streets {

/// Between neighbours' bodies abreast, and between the middles of rows. Metres.
inline constexpr float elbow_room = 0.22F, row_gap = 0.9F;
/// Members keep their place within the first of their leader, who waits for them within the second.
/// Metres.
inline constexpr float group_sight = 8, waiting_reach = 30;
/// With more people than this in the nine cells round them, groups walk in file.
inline constexpr int crowded_cells = 26;
inline constexpr float longest_wait = 10;  ///< Seconds.

template <class Real>
THRONG_HD auto people_round(const Grid& grid, Site<Real> place) {
  const auto cell = cell_of(grid.shape, place);
  const RowSpan span = span_of(cell);
  const auto in_row = [&](const int* start) THRONG_INLINE_LAMBDA {
    return gather_within(start + 2, cell, span) - gather_within(start - 1, cell, span);
  };
  return in_row(grid.start - grid.shape.columns) + in_row(grid.start) +
         in_row(grid.start + grid.shape.columns);
}

/// From the leader: ahead, and to the left. Rows are of three, and the second member is on the side
/// that `form` says.
THRONG_HD Float2 place_in_group(int rank, int form, float radius) {
  if (form == Walk::in_file) {
    return {-row_gap * to_real(rank), 0};
  }
  const int side = rank % 3 == 0 ? 0 : ((rank % 3 == 1) == (form == Walk::on_left) ? 1 : -1);
  const int row = rank / 3;
  return {-row_gap * to_real(row), to_real(side) * (2 * radius + elbow_room)};
}

/// Those who are in a group and heed it: not at rest, in a panic, or at something that their mind
/// has set them.
template <class Lanes>
THRONG_HD auto keeps_company(const Step& step, const Lanes& lanes) {
  const auto row = lanes.load(step.agents.row);
  auto keeps = lanes.active() && gather(step.streets.members, &Member::size, row) > 1 &&
               lanes.load(step.agents.leg) >= 0;
  if (step.minds.used()) {
    keeps = keeps && gather(step.minds.orders, &Order::course, row) >= Order::by_leg &&
            (gather(step.minds.orders, &Order::sign, row) & Order::panicked) == 0;
  }
  return keeps;
}

struct ShowTrace {
  static constexpr const char* name = "show_trace";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    for_each_lane(keeps_company(step, lanes), lanes.index(), lanes.load(step.agents.row),
                  [&](int slot, int row) THRONG_INLINE_LAMBDA {
                    const Float2 desired = step.work.desired[slot];
                    step.streets.traces[row] = {
                        step.counters->step + 1, dot(desired, desired) > 0 ? 1 : 0,
                        step.agents.position[slot], step.agents.facing[slot],
                        length(step.agents.velocity[slot])};
                  });
  }
};

/// The share of their pace that a leader keeps.
THRONG_HD float wait_for_members(const Step& step, int slot, int row) {
  float lag = 0;
  for (int rank = 1; rank < step.streets.members[row].size; ++rank) {
    const Trace& member = step.streets.traces[row + rank];
    const Float2 to = member.position - step.agents.position[slot];
    if (member.step == step.counters->step + 1 && dot(to, step.work.desired[slot]) < 0 &&
        length(to) < waiting_reach) {
      lag = max(lag, length(to) - row_gap * to_real(rank + 1));
    }
  }
  return max(1 - lag * 0.4F, step.agents.stalled[slot] < longest_wait ? 0.04F : 0.5F);
}

/// `leader` is a row too.
THRONG_HD void choose_form(const Step& step, int slot, int row, int leader) {
  const Trace& theirs = step.streets.traces[leader];
  const Site<float> site = site_of(step.agents, slot);
  const Float2 position = site.position;
  const float radius = step.agents.radius[slot];
  const auto is_clear = [&](Float2 from, Float2 to, float half_width) THRONG_INLINE_LAMBDA {
    return is_straight_walk(step.grid.shape, step.wall_index, site.at(from), to, half_width);
  };
  Walk& walk = step.streets.walks[row];
  int form = Walk::apart;
  if (length(theirs.position - position) < group_sight && is_clear(position, theirs.position, 0)) {
    // A pair keeps the sides that it has, if it can. A third must take what is left.
    const bool is_pair = step.streets.members[row].size == 2;
    const int first = is_pair && cross(theirs.facing, position - theirs.position) < 0
                          ? Walk::on_right
                          : Walk::on_left;
    const auto has_room = [&](int trial) THRONG_INLINE_LAMBDA {
      const float aside = place_in_group(row - leader, trial, radius).y;
      const Float2 flank = theirs.position + left_of(theirs.facing) *
                                                 (aside * (1 + radius / (2 * radius + elbow_room)));
      return is_clear(theirs.position, flank, 0) &&
             is_clear(flank, flank + theirs.facing * 1.5F, 0);
    };
    const int second = Walk::on_left + Walk::on_right - first;
    form = people_round(step.grid, site) > crowded_cells
               ? Walk::in_file
               : (has_room(first) ? first : (is_pair && has_room(second) ? second : Walk::in_file));
    if (const Walk& led = step.streets.walks[leader];
        led.goal >= 0 && led.mode != Walk::waiting && is_clear(position, led.aim, radius / 2)) {
      walk = led;
    }
  }
  walk.form = form;
}

/// Turns a member's direction towards their place, and returns the share of their pace that they
/// want.
THRONG_HD float keep_place(const Step& step, int slot, int row) {
  const Member& me = step.streets.members[row];
  const int id = step.agents.id[slot];
  const int rank = id - me.leader;
  const Trace& leader = step.streets.traces[row - rank];
  const Float2 own = step.work.desired[slot];
  if (leader.step != step.counters->step + 1) {
    return 1;
  }
  if (is_turn_of(step, id)) {
    choose_form(step, slot, row, row - rank);
  }
  const int form = step.streets.walks[row].form;
  const Float2 to_leader = leader.position - step.agents.position[slot];
  if (leader.walks == 0 || dot(own, own) == 0) {
    return 1;
  }
  if (form == Walk::apart) {
    return dot(to_leader, own) > 0 ? 1.3F : 0.5F;
  }
  const float radius = step.agents.radius[slot];
  const Float2 place = place_in_group(rank, form, radius);
  const Float2 off = to_leader + leader.facing * place.x + left_of(leader.facing) * place.y;
  const float forward = max(leader.speed + dot(off, leader.facing), 0.25F * me.pace);
  const Float2 wanted =
      leader.facing * forward +
      left_of(leader.facing) * clamp(cross(leader.facing, off), -forward, forward);
  // Their own route knows the walls.
  if (dot(wanted, own) > 0.4F * length(wanted) &&
      (step.work.clearance[slot] > radius + backing_room ||
       dot(wanted, step.work.normal[slot]) > 0)) {
    step.work.desired.set(slot, unit_or(wanted, own));
  }
  return min(length(wanted) / me.pace, 1.3F);
}

struct KeepTogether {
  static constexpr const char* name = "keep_together";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    for_each_lane(
        keeps_company(step, lanes), lanes.index(), lanes.load(step.agents.row),
        [&](int slot, int row) THRONG_INLINE_LAMBDA {
          const Member& me = step.streets.members[row];
          step.agents.top_speed[slot] =
              min(me.pace * (step.agents.id[slot] == me.leader ? wait_for_members(step, slot, row)
                                                               : keep_place(step, slot, row)),
                  10.0F);
        });
  }
};

}  // namespace throng::kernels::streets
