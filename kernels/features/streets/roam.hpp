#pragma once

// Wandering over the graph of goals (Marchal 2002, 3.1.3). Every draw is keyed by the group's
// leader and the number of hops, so a group takes one way even when it is parted.

#include "kernels/stages/decide.hpp"

namespace throng::kernels::streets {

/// An aim on the way is reached within the first, or the second when held up; others within the
/// third. Metres.
inline constexpr float passing_reach = 1, crowded_reach = 2.5F, close_reach = 0.45F;
inline constexpr float held_up_after = 1.5F;  ///< Seconds.

THRONG_HD int district_of(const GridShape& grid, int columns, Site<float> site) {
  const Float2 cell = column_and_row(grid, site.position) * (cell_size / district_size);
  return (to_int(cell.y) + 1) * columns + to_int(cell.x) + 1;
}

/// The nearest corner that a body can walk straight to, or -1.
THRONG_HD int corner_in_view(const GridShape& grid, const WallIndex& walls, const Streets& all,
                             Site<float> site, float radius) {
  const int middle = district_of(grid, all.district_columns, site);
  float least = square(district_size - cell_blur);
  int found = -1;
  for (int row = middle - all.district_columns; row <= middle + all.district_columns;
       row += all.district_columns) {
    for (int k = all.first_corners[row - 1]; k < all.first_corners[row + 2]; ++k) {
      const Float2 to = all.corners[k].place - site.position;
      if (dot(to, to) < least &&
          is_straight_walk(grid, walls, site, all.corners[k].place, radius / 2)) {
        least = dot(to, to);
        found = k;
      }
    }
  }
  return found;
}

THRONG_HD bool is_turn_of(const Step& step, int id) {
  return (id + step.counters->step) % step.streets.period == 0;
}

class Roamer {
 public:
  THRONG_HD Roamer(const Step& step, int slot, int row)
      : step_(step),
        all_(step.streets),
        slot_(slot),
        row_(row),
        walk_(all_.walks[row]),
        position_(step.agents.position[slot]) {}

  /// Returns the direction that they want.
  THRONG_HD Float2 run() {
    bool looks =
        is_turn_of(step_, step_.agents.id[slot_]) || (walk_.goal < 0 && step_.counters->step == 0);
    if (walk_.mode == Walk::to_kerb || walk_.mode == Walk::waiting) {
      heed_signal();
    } else if (walk_.goal >= 0 && has_reached_aim()) {
      move_on();
      looks = true;
    }
    if (walk_.mode == Walk::waiting) {
      step_.agents.stalled[slot_] = 0;
      return {0, 0};
    }
    if (looks && (walk_.goal < 0 || !sees(walk_.aim))) {
      find_way_back();
    }
    const Float2 facing = step_.agents.facing[slot_];
    return walk_.goal < 0 ? facing : unit_or(walk_.aim - position_, facing);
  }

 private:
  [[nodiscard]] THRONG_HD float radius() const { return step_.agents.radius[slot_]; }
  [[nodiscard]] THRONG_HD bool is_held() const {
    return step_.agents.stalled[slot_] > held_up_after;
  }
  [[nodiscard]] THRONG_HD bool is_within(float range) const {
    return dot(walk_.aim - position_, walk_.aim - position_) < square(range);
  }
  [[nodiscard]] THRONG_HD bool sees(Float2 point) const {
    return is_straight_walk(step_.grid.shape, step_.wall_index, site_of(step_.agents, slot_), point,
                            radius() / 2);
  }
  [[nodiscard]] THRONG_HD float chance(Purpose purpose, int when) const {
    return random_unit(step_.seed, purpose, all_.members[row_].leader, when);
  }

  [[nodiscard]] THRONG_HD bool has_reached_aim() const {
    return walk_.mode == Walk::walking
               ? is_within(passing_reach) || (is_held() && is_within(crowded_reach))
               : is_within(close_reach) || (is_held() && is_within(passing_reach));
  }

  /// In the person's own lane, on the right of the link, `back` metres before its end.
  [[nodiscard]] THRONG_HD Float2 in_lane(float back) const {
    const Float2 end = all_.corners[walk_.goal].place;
    if (walk_.link < 0) {
      return end;
    }
    const Float2 way = unit_or(end - all_.corners[walk_.past[0]].place, Float2{1, 0});
    const float room = max(all_.links[walk_.link].half_width - 2 * radius(), 0.0F);
    return end - way * back - left_of(way) * (room * (1.3F * chance(Purpose::lane, 0) - 0.3F));
  }

  THRONG_HD void walk_on() {
    walk_.mode = Walk::walking;
    walk_.aim = in_lane(0);
  }

  THRONG_HD void heed_signal() {
    const StreetLink& link = all_.links[walk_.link];
    if ((step_.counters->step + all_.cycle - link.opens) % all_.cycle < link.open_for) {
      walk_on();
    } else if (is_within(close_reach) || is_held()) {
      walk_.mode = Walk::waiting;
    }
  }

  /// By weight, among those that lead to none of the last three goals; failing that, to the one
  /// left longest ago.
  [[nodiscard]] THRONG_HD int choose_link(const Corner& corner) const {
    const auto staleness = [&](int k) THRONG_INLINE_LAMBDA {
      const int to = all_.links[k].to;
      return to == walk_.past[0] ? 0 : (to == walk_.past[1] ? 1 : (to == walk_.past[2] ? 2 : 3));
    };
    int best = 0;
    int total = 0;
    for (int k = corner.first_link; k < corner.first_link + corner.links; ++k) {
      total = staleness(k) > best ? 0 : total;
      best = max(best, staleness(k));
      total += staleness(k) == best ? all_.links[k].weight : 0;
    }
    int left = shift_right<1>(random_bits(step_.seed, Purpose::turning, all_.members[row_].leader,
                                          walk_.hops)) %
               total;
    int chosen = corner.first_link - 1;
    while (left >= 0) {
      ++chosen;
      left -= staleness(chosen) == best ? all_.links[chosen].weight : 0;
    }
    return chosen;
  }

  THRONG_HD void move_on() {
    const Corner& corner = all_.corners[walk_.goal];
    if (walk_.mode == Walk::entering) {
      step_.work.arrived[slot_] = 1;
    } else if (walk_.mode == Walk::detour) {
      walk_on();
    } else if (corner.has_entrance == 1 && walk_.walked >= all_.members[row_].trip) {
      walk_.mode = Walk::entering;
      walk_.aim = corner.entrance;
    } else {
      walk_.link = choose_link(corner);
      const StreetLink& link = all_.links[walk_.link];
      walk_.past[2] = walk_.past[1];
      walk_.past[1] = walk_.past[0];
      walk_.past[0] = walk_.goal;
      walk_.goal = link.to;
      ++walk_.hops;
      walk_.walked = min(walk_.walked + link.length, never - 1);
      walk_on();
      if (link.open_for > 0) {
        walk_.mode = Walk::to_kerb;
        walk_.aim = in_lane(to_real(link.length) * 0.01F -
                            max(link.kerb - chance(Purpose::kerb, walk_.hops), 0.0F));
        heed_signal();
      }
    }
  }

  /// To the link, if they see it; else to any corner. Those who see none walk on.
  THRONG_HD void find_way_back() {
    if (walk_.link >= 0 && walk_.mode != Walk::entering) {
      if (walk_.mode == Walk::to_kerb) {
        walk_.aim = all_.corners[walk_.past[0]].place;
        return;
      }
      const Float2 from = all_.corners[walk_.past[0]].place;
      const Float2 along = all_.corners[walk_.goal].place - from;
      const float share =
          (dot(position_ - from, along) + passing_reach * length(along)) / dot(along, along);
      walk_.aim = from + along * clamp(share, 0.0F, 1.0F);
      walk_.mode = Walk::detour;
      if (sees(walk_.aim)) {
        return;
      }
    }
    walk_.goal = corner_in_view(step_.grid.shape, step_.wall_index, all_,
                                site_of(step_.agents, slot_), radius());
    walk_.link = -1;
    walk_.mode = Walk::walking;
    walk_.aim = walk_.goal < 0 ? position_ : in_lane(0);
  }

  const Step& step_;
  const Streets& all_;
  int slot_, row_;
  Walk& walk_;
  Float2 position_;
};

struct Roam {
  static constexpr const char* name = "roam";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const auto leg = lanes.load(step.agents.leg);
    const auto roams =
        leg >= 0 && gather(step.routes.legs, &Leg::kind, max(leg, 0)) == Leg::roaming;
    for_each_lane(lanes.active() && roams, lanes.index(), lanes.load(step.agents.row),
                  [&](int slot, int row) THRONG_INLINE_LAMBDA {
                    const Float2 way = Roamer(step, slot, row).run();
                    // Those who are lost feel their way along the walls.
                    const float room = step.work.clearance[slot] - step.agents.radius[slot];
                    const Float2 desired = step.streets.walks[row].goal < 0
                                               ? along_wall(way, step.work.normal[slot], room)
                                               : way;
                    step.work.desired.set(slot, desired);
                    face_newcomers(step.agents, OneLane{slot}, desired, true);
                  });
  }
};

}  // namespace throng::kernels::streets
