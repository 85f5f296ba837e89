#include "scene/goal.hpp"

#include <algorithm>
#include <utility>

#include "scene/names.hpp"
#include "scene/values.hpp"

namespace throng::scene {
namespace {

Names goal_keys() { return {"name", "area", "arrive"}; }

}  // namespace

GoalNames read_goals(const std::vector<TomlValue>& tables, Ground& ground, Spec& spec) {
  GoalNames names;
  for (const TomlValue& table : tables) {
    table.expect_keys(goal_keys());
    const TomlValue name = table.require("name", R"(name = "exit")");
    if (const auto first = names.add(name.label())) {
      fail_duplicate("goal", name, tables[static_cast<std::size_t>(*first)]);
    }
    const TomlValue area = table.require("area", R"-(area = "POLYGON ((...))" or "POINT (x y)")-");
    const Arrive arrive = read_arrive(table);
    world::Shape shape = ground.clip(read_wkt(area, "goal " + quote(name.text())));
    spec.goals.push_back({name.text(), std::move(shape), arrive, area.where()});
  }
  return names;
}

GoalChoice read_choice(const TomlValue& field, const GoalNames& goals) {
  GoalChoice choice;
  for (const TomlValue& item : field.items()) {
    const auto goal = goals.find(item.text());
    if (!goal) {
      goals.fail_unknown(item.text(), item.where());
    }
    if (std::ranges::find(choice, *goal) == choice.end()) {
      choice.push_back(*goal);
    }
  }
  if (choice.empty()) {
    field.must_be("the name of a goal, or a list of such names");
  }
  return choice;
}

Arrive read_arrive(const TomlValue& table) {
  const auto arrive = table.find("arrive");
  return arrive ? static_cast<Arrive>(arrive->choice({"leave", "stay"})) : Arrive::leave;
}

}  // namespace throng::scene
