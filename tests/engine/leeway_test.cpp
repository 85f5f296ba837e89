// What `verify` excuses, on the results of single stages.

#include "verify/leeway.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "api/baked_scene.hpp"
#include "engine/device_engine.hpp"
#include "engine/feature_state.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "reference/reference.hpp"
#include "support.hpp"
#include "verify/compare.hpp"
#include "verify/snapshot.hpp"

namespace throng::test {
namespace {

using kernels::Stage;
using reference::Agent;

/// A run on the CPU, a stage at a time, whose results a test may spoil before they are judged.
class Trial {
 public:
  explicit Trial(const Script& script)
      : scene(api::BakedScene::of(script.load())),
        setting_(*scene, true),
        cpu_(*scene, kernels::make_cpu_device(1, ""), true) {}

  /// Runs up to and including the next `wanted` stage, on the CPU alone. False at the end.
  bool run(Stage wanted) {
    // The kernels count people for `reroute` in an earlier stage, and the reference does not.
    reference::Jams jams =
        wanted == Stage::reroute ? verification::jams_of(cpu_) : reference::Jams{};
    for (; kernels::all_stages.at(next_) != wanted;
         next_ = (next_ + 1) % kernels::all_stages.size()) {
      cpu_.run_stage(kernels::all_stages.at(next_));
    }
    next_ = (next_ + 1) % kernels::all_stages.size();
    stage_ = wanted;
    if (wanted == Stage::spawn) cpu_.open_window();
    before = state();
    before.jams = std::move(jams);
    cpu_.run_stage(stage_);
    expected = got = state();
    return before.crowd.step < scene->steps && before.crowd.exited < scene->info.people;
  }

  void run_reference(reference::State from) {
    expected = std::move(from);
    reference::run_stage(setting_, stage_, expected);
  }

  /// Runs on until both back ends have taken that stage and `holds()`.
  template <class Condition>
  bool find(Stage wanted, Condition holds) {
    while (run(wanted)) {
      run_reference(before);
      if (holds()) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] const Agent* borderline_agent() const {
    const auto found = std::ranges::find(expected.crowd.agents, true, &Agent::borderline);
    return found == expected.crowd.agents.end() ? nullptr : &*found;
  }

  /// The subject and quantity of the first difference, or nothing.
  std::string judge() {
    const verification::Outcomes outcomes{setting_, stage_, before, got, expected};
    const reference::State possible{possible_crowd(outcomes),
                                    stage_ == Stage::reroute ? possible_jams(outcomes) : got.jams,
                                    {},
                                    {},
                                    possible_features(outcomes)};
    const verification::Versions<reference::State> states{
        before, got, demands_leeway ? possible : expected, possible};
    verification::Comparison comparison(setting_.coarse);
    auto difference = comparison.compare(states.of(&reference::State::features));
    difference = difference ? difference : comparison.compare(states.of(&reference::State::crowd));
    difference = difference ? difference : comparison.compare(states.of(&reference::State::jams));
    for (const ResultCount& count : comparison.counts()) {
      excused[count.kind] = count.borderline;
    }
    return difference ? difference->subject + ": " + difference->quantity : "";
  }

  std::shared_ptr<const bake::Baked> scene;
  reference::State before, got, expected;
  bool demands_leeway = false;  ///< Even of a value that is as expected.
  std::map<std::string, std::int64_t> excused;

 private:
  reference::State state() {
    return {verification::crowd_of(cpu_),
            stage_ == Stage::reroute ? verification::jams_of(cpu_) : reference::Jams{},
            {},
            {},
            verification::features_of(cpu_),
            cpu_.headways(engine::numbers_below(scene->info.people))};
  }

  reference::Setting setting_;
  engine::DeviceEngine cpu_;
  std::size_t next_ = 0;
  Stage stage_ = Stage::spawn;
};

/// A queue, a door, and far from both two people who are just at the limit of each other's sight.
Script stall_scene() {
  return Script(box(0, 0, 17, 9), "duration = 30")
      .goal("east", box(16, 0, 17, 9))
      .add(R"-(
[[door]];name = 'middle';line = [[8, 0], [8, 9]];shut = [[0, 1]]
[[place]];name = 'stall';capacity = 1;service = 3;queue = [[11, 1], [9, 1], [9, 3]]
area = 'POLYGON ((11.3 0, 13 0, 13 2, 11.3 2, 11.3 0))'
[[state]];name = 'queue';action = 'queue';place = 'stall';next = [{to = 'eat', when = 'admitted'}]
[[state]];name = 'eat';action = 'stay';place = 'stall';next = [{to = 'leave', when = 'served'}]
[[state]];name = 'leave';action = 'leave';goal = 'east'
[[state]];name = 'wait';action = 'wait'
)-")
      .people("x,y\n2,7\n4.99,7\n", "state = 'wait'")
      .crowd(box(9, 3, 12, 6), "count = 6;state = 'queue'");
}

// Either outcome of a decision is one that the rules can give, so this rules out false alarms on
// far more cases than the few that rounding flips.
TEST(Leeway, WhateverAStageGivesIsWithinItsLeeway) {
  for (const Script& script :
       {busy_scene("duration = 8;time_step = 0.1"), mixed_scene("duration = 4"),
        marker_scene("duration = 6;time_step = 0.1"), mind_scene("duration = 20"),
        street_scene("duration = 20;time_step = 0.1"), directed_scene("duration = 4")}) {
    Trial trial(script);
    trial.demands_leeway = true;
    constexpr std::array stages{Stage::think,    Stage::decide, Stage::steer, Stage::pressure,
                                Stage::separate, Stage::walls,  Stage::gait};
    for (std::size_t k = 0; trial.run(stages.at(k)); k = (k + 1) % stages.size()) {
      for (Agent& agent : trial.expected.crowd.agents) {
        agent.borderline = stages.at(k) != Stage::think || trial.scene->minds.period > 0;
      }
      ASSERT_EQ(trial.judge(), "")
          << kernels::name_of(stages.at(k)) << " in step " << trial.before.crowd.step << " of\n"
          << script.text();
    }
  }
}

TEST(Leeway, ABorderlineAgentIsExcusedOnlyWhatTheStageCouldHaveDone) {
  Trial trial(busy_scene("duration = 8;model = 'hidac'"));
  ASSERT_TRUE(trial.find(Stage::steer, [&] {
    return trial.before.crowd.step > 20 && trial.borderline_agent() != nullptr;
  }));
  const auto index =
      static_cast<std::size_t>(trial.borderline_agent() - trial.expected.crowd.agents.data());
  Agent& agent = trial.got.crowd.agents[index];
  const std::string name = "agent " + std::to_string(agent.id);
  const auto set_speed = [&](double speed) {
    agent.speed = speed;
    agent.move = 0.04 * speed * agent.heading;
  };
  const double former = trial.before.crowd.agents[index].speed;
  set_speed(former + 0.05);
  EXPECT_EQ(trial.judge(), "");
  EXPECT_EQ(trial.excused["agents"], 1);
  agent.position.x += 0.001;
  EXPECT_EQ(trial.judge(), name + ": position.x");
  set_speed(former + 0.2);
  EXPECT_EQ(trial.judge(), name + ": speed");
}

TEST(Leeway, OnlyADoorWithSomeoneJustOnItsThresholdMayShutOrNot) {
  Trial trial(Script(box(0, 0, 8, 4), "duration = 1")
                  .add("[[door]];name = 'a';line = [[2, 0], [2, 4]];shut = [[0.2, 9]]")
                  .add("[[door]];name = 'b';line = [[6, 0], [6, 4]];shut = [[0.2, 9]]")
                  .add("[[state]];name = 'wait';action = 'wait'")
                  .people("x,y\n2.05,2\n", "state = 'wait'"));
  ASSERT_TRUE(
      trial.find(Stage::think, [&] { return !trial.expected.crowd.borderline_doors.empty(); }));
  const auto flip = [&](std::size_t door) {
    const int bit = trial.scene->switches.all[door].bit;
    trial.got.features.switches.states[door].on ^= 1;
    trial.got.features.switches.truth[static_cast<std::size_t>(bit / 31)] ^= 1 << bit % 31;
  };
  trial.got.features = trial.expected.features;
  flip(0);
  EXPECT_EQ(trial.judge(), "");
  EXPECT_EQ(trial.excused["shared tables"], 2);
  flip(1);
  EXPECT_EQ(trial.judge(), "entry 1: truth");
}

TEST(Leeway, AQueueMovesUpByOneIfSomeoneBorderlineLeavesTheirSeat) {
  Trial trial(stall_scene());
  std::size_t leaver = 0;
  const auto someone_leaves = [&] {
    for (leaver = 0; leaver < trial.got.features.mind_state.minds.size(); ++leaver) {
      if (trial.before.features.mind_state.minds[leaver].seat >= 0 &&
          trial.got.features.mind_state.minds[leaver].seat < 0) {
        return trial.got.features.mind_state.place_states[0].queued <
               trial.before.features.mind_state.place_states[0].queued;
      }
    }
    return false;
  };
  while (trial.run(Stage::think) && !someone_leaves()) {
  }
  ASSERT_TRUE(someone_leaves());
  ASSERT_GE(trial.got.features.mind_state.place_states[0].queued, 1);
  reference::State served_later = trial.before;
  served_later.features.mind_state.minds[leaver].served = kernels::never;
  trial.run_reference(served_later);
  EXPECT_NE(trial.judge(), "");
  std::ranges::find(trial.expected.crowd.agents, static_cast<int>(leaver), &Agent::id)->borderline =
      true;
  EXPECT_EQ(trial.judge(), "");
  EXPECT_GE(trial.excused["minds"], 3);
  EXPECT_GE(trial.excused["shared tables"], 3);
  const auto head = std::ranges::find(trial.got.features.mind_state.minds, 0, &kernels::Mind::rank);
  head->rank = 3;
  EXPECT_NE(trial.judge(), "");
}

TEST(Leeway, OnlySomeoneWhoJustFitsMayEnterOrNot) {
  Trial trial(
      Script(box(0, 0, 8, 8), "duration = 1")
          .people("x,y,time\n2,2,0.2\n2.5,2,0.2\n6,6,0.2\n", "radius = 0.25;heading = [0, 1]"));
  ASSERT_TRUE(trial.find(Stage::spawn, [&] { return trial.got.crowd.spawned > 0; }));
  ASSERT_EQ(trial.got.crowd.spawned, 3);
  const auto keep_out = [&](std::size_t id) {
    std::erase_if(trial.got.crowd.agents,
                  [&](const Agent& agent) { return agent.id == static_cast<int>(id); });
    --trial.got.crowd.heads[id];
    --trial.got.crowd.spawned;
  };
  keep_out(1);
  EXPECT_EQ(trial.judge(), "");
  EXPECT_EQ(trial.excused["agents"], 1);
  EXPECT_EQ(trial.excused["counters"], 2);
  keep_out(2);
  EXPECT_EQ(trial.judge(), "agent 2: present");
}

// Each fault below is planted in a step in which someone else is borderline.

TEST(Leeway, AFaultInADoorAWayOrAQueueIsCaught) {
  Trial trial(stall_scene());
  const kernels::Place& stall = trial.scene->minds.places[0];
  ASSERT_TRUE(trial.find(Stage::think, [&] {
    const Agent* const agent = trial.borderline_agent();
    return agent != nullptr &&
           reference::item(trial.got.features.mind_state.minds, agent->id).place < 0 &&
           trial.got.features.mind_state.place_states[0].queued >= 2;
  }));
  ASSERT_EQ(trial.judge(), "");
  const bake::FeatureState sound = trial.got.features;
  bake::FeatureState& features = trial.got.features;

  const std::size_t door = trial.scene->switches.signals.size();
  features.switches.states[door].on ^= 1;
  EXPECT_EQ(trial.judge(), "entry " + std::to_string(3 * door) + ": switched");

  features = sound;
  const auto head = static_cast<std::size_t>(stall.first_slot);
  std::swap(features.mind_state.holders[head], features.mind_state.holders[head + 1]);
  EXPECT_EQ(trial.judge(), "entry " + std::to_string(head) + ": holders");

  features = sound;
  ++features.mind_state.minds[static_cast<std::size_t>(features.mind_state.holders[head])].rank;
  EXPECT_EQ(trial.judge(),
            "agent " + std::to_string(features.mind_state.holders[head]) + ": minds, word 14");

  features = sound;
  const std::size_t way =
      reference::item(features.mind_state.minds, trial.borderline_agent()->id).way == 0 ? 1 : 0;
  ++features.mind_state.counted[way];
  EXPECT_EQ(trial.judge(), "entry " + std::to_string(way) + ": way_counts");
}

TEST(Leeway, AFaultInALineOrATileIsCaught) {
  Trial trial(street_scene().add("[[measure]];name = 'edge';line = [[0, 49.9], [1, 49.9]]"));
  ASSERT_TRUE(trial.find(Stage::walls, [&] { return trial.borderline_agent() != nullptr; }));
  ASSERT_EQ(trial.judge(), "");
  ++trial.got.features.flows[0];
  EXPECT_EQ(trial.judge(), "entry 0: flows");
  ++trial.got.features.crossings[0];
  EXPECT_EQ(trial.judge(), "entry 0: crossings");
}

TEST(Leeway, AFaultInARouteNodeIsCaughtEvenWhereSomeoneIsBorderline) {
  const auto with_someone_at = [](double x, double y) {
    return Script(room_with_door(8, 1.2), "duration = 1")
        .goal("exit", box(12, 0, 13, 8))
        .add("[[state]];name = 'wait';action = 'wait'")
        .people(fmt::format("x,y\n{},{}\n", x, y), "state = 'wait'")
        .crowd(box(6, 0, 8, 8), "count = 20;goal = 'exit'");
  };
  // They are moved to where four tiles of nodes meet.
  Trial survey(with_someone_at(3, 3));
  survey.run(Stage::spawn);
  const kernels::GraphShape shape = survey.scene->routes.graphs.at(0).graph.shape;
  const reference::Vec place =
      survey.got.crowd.agents.at(0).position - reference::widen(shape.corner);
  const double tile = 4.0 / shape.inverse_spacing;
  Trial trial(with_someone_at(3 - std::fmod(place.x, tile), 3 - std::fmod(place.y, tile)));
  ASSERT_TRUE(trial.find(Stage::reroute, [] { return true; }));
  ASSERT_EQ(trial.judge(), "");
  const std::vector<float>& borderline = trial.expected.jams.graphs.at(0).borderline;
  const auto touched =
      static_cast<std::size_t>(std::ranges::max_element(borderline) - borderline.begin());
  ASSERT_GT(borderline.at(touched), 0);
  const std::string name = "route node " + std::to_string(touched);
  const nav::Graph& graph = trial.scene->routes.graphs[0].graph;
  const bool is_used_up = touched < static_cast<std::size_t>(graph.shape.slice);
  reference::Jams::Graph& jam = trial.got.jams.graphs[0];
  jam = trial.expected.jams.graphs[0];
  const auto add_people = [&](double people) {
    jam.held_up[touched] += is_used_up ? 0 : people;
    jam.load[1][touched] += is_used_up ? 0.15 * people * graph.inverse_area[touched] : 0;
  };
  add_people(1);
  EXPECT_EQ(trial.judge(), "");
  EXPECT_GE(trial.excused["route nodes"], 1);
  add_people(3);
  EXPECT_EQ(trial.judge(), name + (is_used_up ? ": load" : ": held_up"));
  add_people(-4);

  jam.held_up[0] += 1;
  EXPECT_EQ(trial.judge(), "route node 0: held_up");
  jam.held_up[0] -= 1;

  const auto field = static_cast<std::size_t>(trial.scene->routes.graphs[0].jam_fields.at(0));
  const auto& doubts = trial.expected.jams.fields[field].doubt;
  const auto tied = static_cast<std::size_t>(
      std::ranges::max_element(doubts, {}, &reference::Jams::Field::Doubt::direction) -
      doubts.begin());
  trial.got.jams.fields[field].distance[1][tied] += 5;
  EXPECT_EQ(trial.judge(), "route node " + std::to_string(tied) + ": distance");
}

}  // namespace
}  // namespace throng::test
