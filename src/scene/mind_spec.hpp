#pragma once

// The parts of a `Spec` that give people minds. Times are seconds.

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "base/location.hpp"
#include "world/shape.hpp"

namespace throng::scene {

inline constexpr double for_ever = std::numeric_limits<double>::infinity();

/// Even from `low` to `high`; or, with `sd`, normal round `mean` and cut off at those.
struct Spread {
  double low = 0, high = 0;
  double mean = 0, sd = 0;
};

/// The defaults are those of the preset "ordinary".
struct Personality {
  Spread patience{20, 60}, politeness{0.3, 1}, panic{0, 0.6}, mobility{1, 1}, reaction{0.5, 2},
      talkative{0.5, 0.5};
};

/// What a crowd says of its people's minds.
struct Mindset {
  std::optional<Personality> personality;
  std::optional<int> state;
  double knowledge = 1, leaders = 0, carriers = 0;  ///< Shares.

  [[nodiscard]] bool is_given() const {
    return personality || state || knowledge < 1 || leaders > 0;
  }
};

/// When something is on: from each even entry to the next. In order.
using Schedule = std::vector<double>;

struct Door {
  std::string name;
  world::Point from, to;
  Schedule shut;
  Location where;
};

/// An alarm, an event or a hazard.
struct Signal {
  std::string name;
  Schedule on;
  double fright = 0;
  world::Shape area;  ///< Where it is heard; empty for everywhere.
  world::Point centre;
  double radius = 0;  ///< Of a hazard.
};

struct Place {
  std::string name;
  world::Shape area;
  int capacity = 0;
  Spread service;
  std::vector<world::Point> queue;  ///< From its head. At least two.
  Location where;
};

/// Has a line or an area.
struct Measure {
  std::string name;
  world::Point from, to;
  world::Shape area;
  Location where;
};

inline std::vector<std::string> action_names() {
  return {"go_to", "queue", "wait", "wander", "stay", "follow", "flee", "leave"};
}
inline std::vector<std::string> condition_names() {
  return {"arrived", "admitted", "served", "impatient", "panicked", "calm", "caught"};
}

enum class Action { go_to, queue, wait, wander, stay, follow, flee, leave };
enum class Condition { arrived, admitted, served, impatient, panicked, calm, caught };

struct Transition {
  int to = 0;
  std::optional<Condition> when;
  Spread after;
  double chance = 1;
  std::optional<double> rate;  ///< A second.
  double density = 0;
  std::optional<int> near, signal;
};

struct State {
  std::string name;
  Action action = Action::wait;
  std::vector<int> goal;  ///< Indices into `Spec::goals`.
  std::optional<int> place, other;
  std::vector<Transition> next;
  Location where;
};

struct PanicSettings {
  double duration = 30;
  bool falls = true;
  Spread down{5, 20};
  double get_up = 1;
};

struct Contagion {
  double range = 2;
  Spread dose{30, 300};
  double incubation = for_ever;
};

struct MindSpec {
  std::vector<Door> doors;
  std::vector<Signal> signals;
  std::vector<Place> places;
  std::vector<State> states;
  PanicSettings panic;
  std::optional<Contagion> contagion;

  /// The states that someone who starts in `first` can come to.
  [[nodiscard]] std::vector<int> states_from(int first) const {
    std::vector<int> found{first};
    std::vector<bool> is_found(states.size());
    is_found[static_cast<std::size_t>(first)] = true;
    for (std::size_t k = 0; k < found.size(); ++k) {
      for (const Transition& way : states[static_cast<std::size_t>(found[k])].next) {
        if (!is_found[static_cast<std::size_t>(way.to)]) {
          is_found[static_cast<std::size_t>(way.to)] = true;
          found.push_back(way.to);
        }
      }
    }
    return found;
  }
};

}  // namespace throng::scene
