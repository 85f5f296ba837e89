// The choice of a way out of a cell: a plain Dijkstra's search from each in turn.

#include <set>

#include "reference/thought.hpp"

namespace throng::reference {

using kernels::no_route;

bool Thought::can_see(const kernels::Way& way) {
  return within(widen(way.middle), 2.5) ||
         within(closest_point(item(switches_.all, way.door).door, self_.position), 1.5) ||
         (within(widen(way.middle), 12) && has_clear_line(widen(way.middle), 0));
}

int Thought::toll(int index) const {
  const kernels::Way& way = item(rules_.ways.ways, index);
  int metres = 0;
  metres += way.door >= 0 && knows(item(switches_.all, way.door).bit) ? 10'000 : 0;
  metres += (known_[0] & way.hazards) != 0 ? 1000 : 0;
  metres += index == mind_.spurned && now_ < mind_.spurned_until ? 60 : 0;
  return 100 * metres;
}

bool Thought::keeps_to_field() const {
  return is(Order::familiar) && !is(Order::panicked) && mind_.spurned == -1 &&
         (known_[0] & rules_.ways.hazards) == 0 &&
         std::all_of(known_ + 1, known_ + 1 + rules_.door_words, [](int w) { return w == 0; });
}

int Thought::best_way(int local, const kernels::Way* passed) {
  const bake::Ways& all = rules_.ways;
  const auto total_after = [&](int first) {
    std::set<std::pair<int, int>> front{{toll(first), first}};
    std::set<int> done;
    int best = no_route;
    while (!front.empty()) {
      const auto [cost, index] = front.extract(front.begin()).value();
      const kernels::Way& way = item(all.ways, index);
      if (!done.insert(index).second) {
        continue;
      }
      if (way.to < 0) {
        best = way.destination == mind_.destination ? std::min(best, cost) : best;
      } else if (!is(Order::familiar) && !knows(31 * (1 + rules_.door_words) + way.to)) {
        best = std::min(
            best, cost + 50'000 +
                      draw_between({0, 1500}, setting_.seed, Stream::liking, self_.id, index));
      } else {
        for (int next = item(all.first_ways, way.to);
             next < item(all.first_ways, way.to + 1) && cost < best; ++next) {
          if (const int length = item(all.distances, item(all.ways, next).first + way.entry);
              length != no_route && next != way.back) {
            front.emplace(cost + length + toll(next), next);
          }
        }
      }
    }
    return best;
  };
  std::pair best(no_route, -1);
  for (int index = item(all.first_ways, mind_.cell); index < item(all.first_ways, mind_.cell + 1);
       ++index) {
    const kernels::Way& way = item(all.ways, index);
    if (passed != nullptr) {
      if (index != passed->back) {
        best = std::min(
            best, {item(all.distances, way.first + passed->entry) + total_after(index), index});
      }
      continue;
    }
    const int length = item(all.distances, way.first + local);
    int people = mind_.restless == 1 ? item(state_.features.mind_state.load, index) : 0;
    if (index == mind_.way) {
      const int metres = std::min(length / 100 + 1, 201);
      people = std::min(3 * people / 4, 3 * metres * metres);
    }
    const int heat =
        (known_[0] & way.hazards) != 0 ? std::min(100 * std::min(length, 1000), 50'000) : 0;
    best = std::min(best, {length + heat + 100 * (100 * std::min(people, 100'000) / way.width) +
                               total_after(index),
                           index});
  }
  return best.second;
}

void Thought::run_out_of_patience() {
  const int door = item(rules_.ways.ways, mind_.way).door;
  if (door >= 0 && item(before_.switches.states, door).on == 1) {
    if (mind_.held > steps_for(30)) {
      std::fill_n(known_ + 1, rules_.door_words, 0);
      mind_.held = mind_.restless = 0;
      has_news_ = true;
    }
  } else if (mind_.held > personality_.patience) {
    mind_.held = std::max(personality_.patience - steps_for(4), 0);
    mind_.restless = 1;
    has_news_ = true;
  }
}

void Thought::navigate() {
  const bake::Routes& routes = setting_.scene.routes;
  const bake::Ways& all = rules_.ways;
  const kernels::Leg* const leg = self_.leg < 0 ? nullptr : &item(routes.legs, self_.leg);
  const int graph = leg != nullptr && leg->kind == kernels::Leg::down_field
                        ? item(routes.fields, leg->field).graph
                        : -1;
  const int destination = graph < 0 || item(all.rooms, graph).cells.empty() ? -1 : leg->field;
  if (std::exchange(mind_.destination, destination) != destination) {
    mind_.cell = mind_.way = -1;
  }
  if (destination < 0) {
    return;
  }
  const std::size_t node = setting_.node_under(graph, self_.position, judge_);
  const int cell = item(all.rooms, graph).cells[node];
  const int local = item(all.rooms, graph).locals[node];
  const auto set_course = [&] { order_.course = keeps_to_field() ? Order::by_leg : mind_.way; };
  if (cell < 0) {
    mind_.way = has_news_ ? -1 : mind_.way;
    return set_course();
  }
  const kernels::Way* passed = nullptr;
  if (std::exchange(mind_.cell, cell) != cell) {
    if (const int way = std::exchange(mind_.way, -1); way >= 0 && item(all.ways, way).to == cell) {
      passed = &item(all.ways, way);
    }
    mind_.restless = 0;
    mind_.spurned = now_ >= mind_.spurned_until ? -1 : mind_.spurned;
  }
  const bool in_turn = has_turn(rules_, self_.id, now_);
  if (in_turn && mind_.way >= 0) {
    run_out_of_patience();
  }
  for (int index = item(all.first_ways, cell); index < item(all.first_ways, cell + 1); ++index) {
    if (const kernels::Way& way = item(all.ways, index); way.door >= 0 && can_see(way)) {
      learn(item(switches_.all, way.door).bit, item(before_.switches.states, way.door).on == 1);
    }
  }
  const auto get_to_know = [&](int room) {
    if (const int bit = 31 * (1 + rules_.door_words) + room;
        !is(Order::familiar) && room >= 0 && !knows(bit)) {
      learn(bit, true);
      state_.headways.at(static_cast<std::size_t>(self_.id)).watch = kernels::Headway::none;
    }
  };
  get_to_know(cell);
  const bool is_content = keeps_to_field() && mind_.restless == 0;
  if (is_content && (mind_.way < 0 || mind_.held > 0 || has_news_)) {
    mind_.way = best_way(local, nullptr);
  }
  set_course();
  if (mind_.way >= 0) {
    const kernels::Way& way = item(all.ways, mind_.way);
    if (way.door < 0 || item(before_.switches.states, way.door).on == 0) {
      get_to_know(within(widen(way.middle), 2.5) ? way.to : -1);
    } else if (within(widen(way.middle), 1.5) ||
               (mind_.held >= 2 * rules_.period && can_see(way))) {
      order_.course = Order::barred;
    }
    state_.features.mind_state.counted.at(static_cast<std::size_t>(mind_.way)) += in_turn ? 1 : 0;
  }
  const int chosen = !is_content && (mind_.way < 0 || has_news_)
                         ? best_way(local, has_news_ ? nullptr : passed)
                         : mind_.way;
  if (chosen != mind_.way) {
    if (mind_.way >= 0) {
      mind_.held = 0;
      mind_.spurned_until = mind_.restless == 1 ? now_ + steps_for(60) : mind_.spurned_until;
      mind_.spurned = mind_.restless == 1 ? mind_.way : mind_.spurned;
    }
    mind_.way = chosen;
    set_course();
  }
}

}  // namespace throng::reference
