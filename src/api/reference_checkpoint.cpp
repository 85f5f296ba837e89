#include "api/reference_checkpoint.hpp"

#include <functional>

#include "engine/feature_state.hpp"
#include "engine/resumable.hpp"
#include "reference/stages.hpp"
#include "verify/quantities.hpp"

namespace throng::engine {
namespace {

using reference::Agent;
using reference::Vec;

/// Calls `visit(name, count, at)` for each array of `state`, where `at(k)` refers to a value. Of
/// the jams, only for the graphs that `is_wanted`.
template <class Agents, class Jams, class Wanted, class Visit>
void for_each_array(const bake::Baked& scene, Agents& agents, Jams& jams, Wanted is_wanted,
                    Visit visit) {
  const auto array = [&](const std::string& name, auto& rows, auto pick) {
    const auto at = [&](std::size_t k) -> auto& { return std::invoke(pick, rows[k]); };
    if constexpr (std::is_same_v<std::decay_t<decltype(at(0))>, Vec>) {
      visit(
          name + ".x", rows.size(), [&](std::size_t k) -> auto& { return at(k).x; });
      visit(
          name + ".y", rows.size(), [&](std::size_t k) -> auto& { return at(k).y; });
    } else {
      visit(name, rows.size(), at);
    }
  };
  for_each_quantity(
      [&](const char* name, Tolerance /*tolerance*/, auto member) { array(name, agents, member); });
  const auto whole = [&](const char* name, std::size_t index, auto& rows) {
    array(part_name(name, index), rows, std::identity{});
  };
  for (std::size_t k = 0; k < jams.graphs.size(); ++k) {
    if (!is_wanted(k)) {
      continue;
    }
    whole("held_up", k, jams.graphs[k].held_up);
    whole("load.0", k, jams.graphs[k].load[0]);
    whole("load.1", k, jams.graphs[k].load[1]);
  }
  for (std::size_t k = 0; k < jams.fields.size(); ++k) {
    if (!is_wanted(static_cast<std::size_t>(scene.routes.fields[k].graph))) {
      continue;
    }
    whole("distance.0", k, jams.fields[k].distance[0]);
    whole("distance.1", k, jams.fields[k].distance[1]);
    whole("direction", k, jams.fields[k].direction);
  }
}

void put_field(engine::CheckpointWriter& file, const std::string& name,
               const reference::PressureField& field) {
  std::vector<int> nodes;
  std::vector<double> values;
  for (const auto& [node, value] : field) {
    nodes.insert(nodes.end(), {node.first, node.second});
    values.push_back(value);
  }
  file.put(name, values);
  file.put(name + ".nodes", nodes);
}

reference::PressureField get_field(const engine::CheckpointReader& file, const std::string& name,
                                   const kernels::GridShape& grid) {
  const auto values = file.get<double>(name, 0, static_cast<std::size_t>(grid.cells()));
  const auto nodes = file.get<int>(name + ".nodes", 2 * values.size());
  reference::PressureField field;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto [row, column] = reference::Node{nodes[2 * k], nodes[2 * k + 1]};
    file.require(row >= 0 && row <= grid.rows && column >= 0 && column <= grid.columns, name);
    field[{row, column}] = values[k];
  }
  return field;
}

}  // namespace

void save_reference(engine::CheckpointWriter& file, const bake::Baked& scene,
                    const reference::State& state) {
  std::vector<Agent> present = state.crowd.agents;
  std::erase_if(present, [](const Agent& agent) { return agent.leg == reference::gone; });
  const auto any = [](std::size_t /*graph*/) { return true; };
  for_each_array(scene, present, state.jams, any,
                 [&](const std::string& name, std::size_t count, auto at) {
                   std::vector<std::decay_t<decltype(at(0))>> values;
                   for (std::size_t k = 0; k < count; ++k) {
                     values.push_back(at(k));
                   }
                   file.put(name, values);
                 });
  save_psyche(file, state.psyche);
  put_headways(file, state.headways);
  file.put("queue_heads", state.crowd.heads);
  put_field(file, "pressure.inner", state.pressures.inner);
  put_field(file, "pressure.outer", state.pressures.outer);
}

void restore_reference(const engine::CheckpointReader& file, const bake::Baked& scene,
                       reference::State& state) {
  const kernels::Counters saved = get_counters(file, scene);
  state.crowd = {std::vector<Agent>(static_cast<std::size_t>(saved.filled)),
                 file.get<int>("queue_heads", scene.people.queues.size()),
                 saved.step,
                 saved.spawned,
                 saved.exited,
                 saved.settled,
                 saved.agent_steps};
  const auto is_saved = [&](std::size_t graph) { return has_jams(file, scene, graph); };
  for_each_array(scene, state.crowd.agents, state.jams, is_saved,
                 [&](const std::string& name, std::size_t count, auto at) {
                   const auto values = file.get<std::decay_t<decltype(at(0))>>(name, count);
                   for (std::size_t k = 0; k < count; ++k) {
                     at(k) = values[k];
                   }
                 });
  CheckpointValidator census(file, scene, state.crowd.heads, saved);
  for (const Agent& agent : state.crowd.agents) {
    census.admit({agent.id, agent.leg, world::to_floats({agent.position.x, agent.position.y}), 0,
                  agent.profile},
                 agent.radius, agent.top_speed);
  }
  state.psyche = load_psyche(file, scene);
  state.headways = get_headways(file, scene);
  state.pressures = {get_field(file, "pressure.inner", scene.ground.grid()),
                     get_field(file, "pressure.outer", scene.ground.grid()), saved.pressure};
}

}  // namespace throng::engine
