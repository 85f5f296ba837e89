#include "api/reference_checkpoint.hpp"

#include <functional>

#include "engine/checkpoint/people.hpp"
#include "reference/stages.hpp"
#include "verify/quantities.hpp"

namespace throng::api {
namespace {

using reference::Agent;
using reference::Vec;

/// Calls `visit(name, count, at)` for each array of `state`, where `at(k)` refers to a value. Of
/// the jams, only for the graphs that `is_wanted`, and with their names through `baked`.
template <class Agents, class Jams, class Wanted, class Baked, class Visit>
void for_each_array(const bake::Baked& scene, Agents& agents, Jams& jams, Wanted is_wanted,
                    Baked baked, Visit visit) {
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
  verification::for_each_quantity(
      [&](const std::string& name, verification::Tolerance /*tolerance*/, auto member) {
        if (name != "leg" && name != "profile") array(name, agents, member);
      });
  const auto whole = [&](const char* name, std::size_t index, auto& rows) {
    array(baked(engine::part_name(name, index)), rows, std::identity{});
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

void get_own_columns(const engine::CheckpointReader& file, const bake::Baked& scene,
                     std::vector<Agent>& agents) {
  for (const bake::Column& column : scene.columns) {
    const auto name = column.model ? engine::part_with(file, column) : std::nullopt;
    const auto values = name ? file.get<double>(*name, agents.size()) : std::vector<double>{};
    for (std::size_t k = 0; k < values.size(); ++k) {
      Agent& agent = agents[k];
      if (!has(scene, agent, column)) continue;
      agent.own.at(column.own()) = values[k];
      verification::for_each_quantity(
          [&](const char* other, verification::Tolerance /*tolerance*/, auto member) {
            if (name == other) agent.*member = {};
          });
    }
  }
}

/// From tables of the recorded ids to tables by id.
void spread_features(const engine::Resumption& resumption, bake::FeatureState& by_id) {
  const std::vector<int>& ids = resumption.recorded;
  bake::for_each_table(
      [&](const char* name, const auto& from, auto& to) {
        if (!bake::is_personal(name)) {
          to = from;
        }
        for (std::size_t k = 0; bake::is_personal(name) && k < from.size(); ++k) {
          const std::size_t each = from.size() / ids.size();
          to[static_cast<std::size_t>(ids[k / each]) * each + k % each] = from[k];
        }
      },
      resumption.features, by_id);
}

}  // namespace

bool has(const bake::Baked& scene, const Agent& agent, const bake::Column& column) {
  return reference::item(scene.people.profiles, agent.profile).model == column.model;
}

void save_reference(engine::CheckpointWriter& file, const bake::Baked& scene,
                    const reference::State& state) {
  std::vector<Agent> present = state.crowd.agents;
  std::erase_if(present, [](const Agent& agent) { return agent.leg == reference::gone; });
  const auto any = [](std::size_t /*graph*/) { return true; };
  for_each_array(
      scene, present, state.jams, any,
      [](const std::string& name) { return engine::baked_part(name); },
      [&](const std::string& name, std::size_t count, auto at) {
        std::vector<std::decay_t<decltype(at(0))>> values;
        for (std::size_t k = 0; k < count; ++k) {
          values.push_back(at(k));
        }
        file.put(name, values);
      });
  for (const bake::Column& column : scene.columns) {
    if (column.model) {
      std::vector<double> values;
      for (const Agent& agent : present) {
        values.push_back(has(scene, agent, column) ? agent.own.at(column.own()) : 0);
      }
      file.put(column.name, values);
    }
  }
  put_field(file, engine::baked_part("pressure.inner"), state.pressures.inner);
  put_field(file, engine::baked_part("pressure.outer"), state.pressures.outer);
}

void restore_reference(const engine::CheckpointReader& file, const bake::Baked& scene,
                       const engine::Resumption& resumption, reference::State& state) {
  const kernels::Counters& saved = resumption.counters;
  state.crowd = {std::vector<Agent>(resumption.ids.size()),
                 {},
                 saved.step,
                 saved.spawned,
                 saved.exited,
                 saved.settled,
                 saved.agent_steps};
  const auto is_saved = [&](std::size_t graph) {
    return engine::has_jams(file, scene, resumption, graph);
  };
  const auto baked = [&](const std::string& name) { return engine::baked_part(file, name); };
  for_each_array(scene, state.crowd.agents, state.jams, is_saved, baked,
                 [&](const std::string& name, std::size_t count, auto at) {
                   const auto values = file.get<std::decay_t<decltype(at(0))>>(name, count);
                   for (std::size_t k = 0; k < count; ++k) {
                     at(k) = values[k];
                   }
                 });
  for (std::size_t k = 0; k < resumption.ids.size(); ++k) {
    Agent& agent = state.crowd.agents[k];
    agent.leg = resumption.legs[k];
    agent.profile = resumption.profiles[k];
    engine::check_body(file, scene, agent.id,
                       world::to_floats({agent.position.x, agent.position.y}), agent.radius,
                       agent.top_speed);
    state.headways[static_cast<std::size_t>(agent.id)] = resumption.headways[k];
  }
  get_own_columns(file, scene, state.crowd.agents);
  spread_features(resumption, state.features);
  state.pressures = {{}, {}, saved.pressure};
  if (resumption.has_same_bake) {
    state.pressures.inner = get_field(file, baked("pressure.inner"), scene.ground.grid());
    state.pressures.outer = get_field(file, baked("pressure.outer"), scene.ground.grid());
  }
}

}  // namespace throng::api
