#include "scene/state.hpp"

#include <algorithm>

#include "scene/goal.hpp"
#include "scene/names.hpp"
#include "scene/values.hpp"

namespace throng::scene {
namespace {

bool is_one_of(Action action, std::initializer_list<Action> actions) {
  return std::ranges::find(actions, action) != actions.end();
}

const std::string& name_of(Action action) {
  static const Names names = action_names();
  return names[static_cast<std::size_t>(action)];
}

/// A condition that could never hold is a mistake.
void check_condition(const TomlValue& field, Condition when, const State& state,
                     const MindSpec& minds) {
  const auto refuse = [&](std::string_view cause) {
    field.where().fail(fmt::format("{} never holds in state {}: {}", quote(field.text()),
                                   quote(state.name), cause));
  };
  if ((when == Condition::admitted || when == Condition::served) && !state.place) {
    refuse("it has no place");
  }
  if (when == Condition::caught && !minds.contagion) {
    refuse("the scene has no [contagion]");
  }
  const bool goes_nowhere = state.action == Action::stay && state.goal.empty() && !state.place;
  if (when == Condition::arrived &&
      (goes_nowhere || is_one_of(state.action, {Action::wait, Action::wander, Action::leave}))) {
    refuse(fmt::format("its action, {}, has no end; use after", name_of(state.action)));
  }
}

Transition read_transition(const TomlValue& table, const State& state, const MindSpec& minds) {
  table.expect_keys(transition_keys());
  Transition way;
  way.to = read_reference(table.require("to", R"(to = "STATE")"), "[[state]]", minds.states);
  if (const auto when = table.find("when")) {
    way.when = static_cast<Condition>(when->choice(condition_names()));
    check_condition(*when, *way.when, state, minds);
  }
  if (const auto after = table.find("after")) {
    way.after = read_spread(*after, ranges::time);
  }
  table.read("chance", ranges::share, way.chance);
  if (const auto rate = table.find("rate")) {
    way.rate = rate->number(ranges::whim);
  }
  table.read("density", ranges::density, way.density);
  if (const auto near = table.find("near")) {
    way.near = read_reference(*near, "[[state]]", minds.states);
  }
  if (const auto event = table.find("event")) {
    way.signal = read_reference(*event, "[[alarm]], [[hazard]] or [[event]]", minds.signals);
  }
  return way;
}

void read_state(const TomlValue& table, const GoalNames& goals, const MindSpec& minds,
                State& state) {
  state.action =
      static_cast<Action>(table.require("action", R"(action = "wait")").choice(action_names()));
  const auto find_for = [&](const char* key, std::initializer_list<Action> actions) {
    auto field = table.find(key);
    if (field && !is_one_of(state.action, actions)) {
      field->where().fail(fmt::format("the action {} takes no {}: remove it, or change the action",
                                      name_of(state.action), key));
    }
    return field;
  };
  using enum Action;
  table.exclude("goal", "place", "keep one of them");
  if (const auto goal = find_for("goal", {go_to, wander, stay, follow, flee, leave})) {
    state.goal = read_choice(*goal, goals);
  }
  if (state.action == queue || find_for("place", {queue, stay})) {
    state.place =
        read_reference(table.require("place", R"(place = "NAME")"), "[[place]]", minds.places);
  }
  if (state.action == follow || find_for("whom", {follow, flee})) {
    state.other =
        read_reference(table.require("whom", R"(whom = "STATE")"), "[[state]]", minds.states);
  }
  if (state.action == flee && !state.other &&
      std::ranges::none_of(minds.signals, [](const Signal& signal) { return signal.radius > 0; })) {
    state.where.fail(R"(there is nothing to flee from: add a [[hazard]], or whom = "STATE")");
  }
  const auto next = table.find("next");
  for (const TomlValue& item : next ? next->items() : std::vector<TomlValue>{}) {
    if (!item.is(Value::Kind::table) || std::ssize(state.next) == limits::transitions) {
      next->must_be(fmt::format(
          R"(a list of at most {} tables, such as [{{ to = "eating", when = "arrived" }}])",
          limits::transitions));
    }
    state.next.push_back(read_transition(item, state, minds));
  }
}

}  // namespace

Names state_keys() { return {"name", "action", "goal", "place", "whom", "next"}; }

Names transition_keys() {
  return {"to", "when", "after", "chance", "rate", "density", "near", "event"};
}

void read_states(const TomlValue& top, const GoalNames& goals, MindSpec& minds) {
  const std::vector<TomlValue> tables = top.tables("state", limits::states);
  for (const TomlValue& table : tables) {
    table.expect_keys(state_keys());
    std::ignore = table.require("name", R"(name = "waiting")");
    State state;
    state.name = read_name(table, "state", minds.states);
    state.where = table.where();
    minds.states.push_back(std::move(state));
  }
  for (std::size_t k = 0; k < tables.size(); ++k) {
    read_state(tables[k], goals, minds, minds.states[k]);
  }
}

void check_states(Spec& spec) {
  const std::vector<State>& states = spec.minds.states;
  std::vector<bool> is_used(states.size());
  for (const Crowd& crowd : spec.crowds) {
    const bool has_own =
        crowd.has_destination() ||
        (!crowd.rows.empty() && std::ranges::all_of(crowd.rows, &Row::has_destination));
    for (const int index :
         crowd.mindset.state ? spec.minds.states_from(*crowd.mindset.state) : std::vector<int>{}) {
      const State& state = states[static_cast<std::size_t>(index)];
      is_used[static_cast<std::size_t>(index)] = true;
      const Arrive arrive = crowd.goal.empty()
                                ? crowd.arrive
                                : spec.goals[static_cast<std::size_t>(crowd.goal[0])].arrive;
      if (state.action == Action::leave && state.goal.empty() && arrive == Arrive::stay) {
        state.where.fail(fmt::format(
            R"(crowd {} stays at its destination, so it cannot leave there: add goal = "NAME" to state {})",
            quote(crowd.name), quote(state.name)));
      }
      if (state.goal.empty() && !has_own &&
          is_one_of(state.action, {Action::go_to, Action::leave})) {
        state.where.fail(fmt::format(
            R"(state {} has no goal, and neither has crowd {}: add goal = "NAME" to one of them)",
            quote(state.name), quote(crowd.name)));
      }
    }
  }
  for (std::size_t k = 0; k < states.size(); ++k) {
    if (!is_used[k]) {
      spec.warnings.push_back(states[k].where.say(
          fmt::format("no crowd starts in state {}, or comes to it", quote(states[k].name))));
    }
    const auto is_point = [&](int goal) {
      return !spec.goals[static_cast<std::size_t>(goal)].area.points.empty();
    };
    if (states[k].action == Action::wander && std::ranges::any_of(states[k].goal, is_point)) {
      states[k].where.fail("people cannot wander in a point: give its goal polygons");
    }
  }
}

}  // namespace throng::scene
