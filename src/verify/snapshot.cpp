#include "verify/snapshot.hpp"

#include <bit>

#include "engine/feature_state.hpp"

namespace throng::verification {
namespace {

using kernels::Stage;
using reference::Agent;

/// `Columns` is a struct of pointers.
template <class Columns>
void list_columns(const Columns& columns, std::vector<const void*>& list) {
  for (const void* column :
       std::bit_cast<std::array<const void*, sizeof(Columns) / sizeof(void*)>>(columns)) {
    if (column != nullptr) list.push_back(column);
  }
}

void take_memories(engine::DeviceEngine& engine, std::vector<Agent>& agents) {
  std::vector<int> ids(agents.size());
  std::ranges::transform(agents, ids.begin(), &Agent::id);
  auto agent = agents.begin();
  for (const kernels::MoverMemory& memory : engine.memories(ids)) {
    agent->home = {memory.home.x, memory.home.y};
    agent->homing_until = memory.homing_until;
    agent->side = memory.side;
    agent++->side_until = memory.side_until;
  }
}

std::vector<double> widened(const std::vector<float>& values) {
  return {values.begin(), values.end()};
}

/// With the work of the stages up to `stage`.
reference::Crowd crowd_after(engine::DeviceEngine& engine, Stage stage) {
  const kernels::Agents& a = engine.agents();
  const kernels::Work& work = engine.step().work;
  std::vector<const void*> columns;
  list_columns(a, columns);
  if (stage >= Stage::decide) {
    list_columns(work, columns);
  }
  const engine::ColumnCopies t = engine.copies(columns);
  const kernels::Counters now = engine.counters();
  reference::Crowd crowd{std::vector<Agent>(t.rows()),
                         engine.heads(),
                         now.step,
                         now.spawned,
                         now.exited,
                         now.settled,
                         now.agent_steps,
                         engine.window().queues,
                         engine.window().arrivals};
  const auto take = [&](auto member, auto column) {
    for (std::size_t row = 0; row < t.rows(); ++row) {
      if constexpr (std::is_pointer_v<decltype(column)>) {
        crowd.agents[row].*member = t[column](row);
      } else if constexpr (std::is_same_v<decltype(column), kernels::PackedColumn>) {
        const kernels::Float2 value = kernels::unpacked(t[column.words](row));
        crowd.agents[row].*member = {value.x, value.y};
      } else {
        crowd.agents[row].*member = {t[column.x](row), t[column.y](row)};
      }
    }
  };
  take(&Agent::id, a.id);
  take(&Agent::leg, a.leg);
  take(&Agent::profile, a.profile);
  take(&Agent::radius, a.radius);
  take(&Agent::top_speed, a.top_speed);
  take(&Agent::position, a.position);
  take(&Agent::heading, a.heading);
  take(&Agent::speed, a.speed);
  take(&Agent::density, a.density);
  take(&Agent::waited, a.waited);
  take(&Agent::resistance, a.resistance);
  take(&Agent::velocity, a.velocity);
  take(&Agent::facing, a.facing);
  take(&Agent::left_foot, a.left_foot);
  take(&Agent::right_foot, a.right_foot);
  take(&Agent::gait_phase, a.gait_phase);
  take(&Agent::anchor, a.anchor);
  take(&Agent::stalled, a.stalled);
  for (std::size_t k = 0; k < std::size(a.own) && a.own[k] != nullptr; ++k) {
    for (std::size_t row = 0; row < t.rows(); ++row) {
      crowd.agents[row].own.at(k) = t[a.own[k]](row);
    }
  }
  take_memories(engine, crowd.agents);
  if (stage >= Stage::decide) {
    take(&Agent::desired, work.desired);
    take(&Agent::clearance, work.clearance);
    take(&Agent::normal, work.normal);
    take(&Agent::arrived, work.arrived);
    take(&Agent::give, work.give);
  }
  if (stage >= Stage::steer) {
    take(&Agent::move, work.move);
  }
  if (stage >= Stage::separate) {
    take(&Agent::crowded_out, work.crowded_out);
  }
  return crowd;
}

}  // namespace

reference::Crowd crowd_of(engine::DeviceEngine& engine) {
  return crowd_after(engine, engine.last_stage());
}

reference::Crowd lasting_crowd_of(engine::DeviceEngine& engine) {
  return crowd_after(engine, Stage::bin);
}

bake::FeatureState features_of(engine::DeviceEngine& engine) {
  return engine.features(engine::ids_with_tables(engine.scene()));
}

reference::Jams jams_of(engine::Engine& engine) {
  const engine::Jams from = engine.jams();
  reference::Jams jams;
  for (const auto& [held_up, load] : from.graphs) {
    jams.graphs.push_back({widened(held_up),
                           {widened(load[0]), widened(load[1])},
                           std::vector<float>(held_up.size())});
  }
  for (const auto& [distance, x, y] : from.fields) {
    reference::Jams::Field& field = jams.fields.emplace_back();
    field.distance = {widened(distance[0]), widened(distance[1])};
    for (std::size_t node = 0; node < x.size(); ++node) {
      field.direction.push_back({x[node], y[node]});
    }
    field.doubt.resize(x.size());
  }
  return jams;
}

reference::Pressures pressures_of(engine::DeviceEngine& engine) {
  return {engine.pressures(kernels::pressure::inner), engine.pressures(kernels::pressure::outer),
          engine.counters().pressure};
}

reference::State state_of(engine::DeviceEngine& engine) {
  return {crowd_of(engine),
          jams_of(engine),
          {},
          {},
          features_of(engine),
          engine.headways(engine::numbers_below(engine.scene().info.people))};
}

}  // namespace throng::verification
