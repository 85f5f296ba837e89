#include "reference/reference.hpp"

#include <numeric>

#include "reference/city.hpp"
#include "reference/stages.hpp"
#include "throng/error.hpp"

namespace throng::reference {
namespace {

Jams empty_world(const bake::Routes& routes) {
  Jams jams;
  jams.fields.resize(routes.fields.size());
  for (const auto& [graph, jam_fields] : routes.graphs) {
    const std::vector<double> zeros(jam_fields.empty() ? 0 : graph.size());
    jams.graphs.push_back({zeros, {zeros, zeros}, std::vector<float>(zeros.size())});
    for (const int index : jam_fields) {
      const nav::Field& baked = item(routes.fields, index).field;
      Jams::Field& field = jams.fields[static_cast<std::size_t>(index)];
      field.distance.fill({baked.distance.begin(), baked.distance.end()});
      field.doubt.resize(graph.size());
      for (std::size_t node = 0; node < graph.size(); ++node) {
        field.direction.push_back({baked.direction_x[node], baked.direction_y[node]});
      }
    }
  }
  return jams;
}

/// With `aggregate`, people simply prefer their own speed along their route.
Agent steer_aggregate(const Setting& setting, Agent self) {
  self.speed = self.desired == Vec{} ? 0 : self.top_speed;
  self.heading = self.desired == Vec{} ? self.heading : self.desired;
  self.move = self.speed * setting.dt * self.desired;
  return self;
}

void steer(const Setting& setting, State& state) {
  Crowd& crowd = state.crowd;
  const Surroundings around(crowd.agents);
  const HumanMap map(setting, crowd.agents);
  update_agents(setting, crowd.agents, [&](const Agent& self, Judge& judge) {
    switch (setting.profile(self).model) {
      case kernels::model_key("aggregate"):
        return steer_aggregate(setting, self);
      case kernels::model_key("city"):
        return steer_city(setting, state, map, around, self, judge);
      case kernels::model_key("orca"):
        return steer_orca(setting, around, self, judge);
      case kernels::model_key("biocrowds"):
        return steer_biocrowds(setting, {setting, state.paint, crowd.step}, around, self,
                               crowd.step, judge);
      case kernels::model_key("hidac"):
      case kernels::model_key("natural"):
        return steer_hidac(setting, around, self, crowd.step, judge);
      default:
        throw Error(std::string("the reference back end lacks the model ") +
                    kernels::model_with(setting.profile(self).model).name);
    }
  });
}

}  // namespace

State initial_state(const Setting& setting) {
  const bake::People& people = setting.scene.people;
  State state{{}, empty_world(setting.scene.routes)};
  for (const bake::Starter& starter : people.starters) {
    state.crowd.agents.push_back(newcomer(setting, starter.who, widen(starter.place), 0));
  }
  std::sort(state.crowd.agents.begin(), state.crowd.agents.end(),
            [](const Agent& a, const Agent& b) { return a.id < b.id; });
  state.crowd.spawned = static_cast<int>(people.starters.size());
  if (setting.scene.markers) {
    state.paint = setting.scene.markers->canvas;
  }
  std::vector<int> ids(
      setting.scene.has_personal_state() ? static_cast<std::size_t>(setting.scene.info.people) : 0);
  std::iota(ids.begin(), ids.end(), 0);
  state.features = setting.scene.first_features(ids);
  state.headways.resize(static_cast<std::size_t>(setting.scene.info.people));
  decide(setting, state);
  return state;
}

void run_stage(const Setting& setting, kernels::Stage stage, State& state) {
  using kernels::Stage;
  setting.show_doors(state.features);
  switch (stage) {
    case Stage::spawn:
      return spawn(setting, state.crowd);
    case Stage::bin:
      std::erase_if(state.crowd.agents, [](const Agent& agent) { return agent.leg == gone; });
      return;
    case Stage::think:
      return think(setting, state);
    case Stage::decide:
      return decide(setting, state);
    case Stage::steer:
      return steer(setting, state);
    case Stage::pressure:
      return pressure(setting, state);
    case Stage::separate:
      return separate(setting, state.crowd);
    case Stage::walls:
      walls(setting, state);
      return count_crossings(setting, state);
    case Stage::gait:
      return gait(setting, state.crowd);
    case Stage::reroute:
      return reroute(setting, state);
    case Stage::retire:
      watch_headway(setting, state);
      return retire(setting, state);
  }
}

}  // namespace throng::reference
