// Ways in which features that work alone could hold people for good.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "api/backends.hpp"
#include "api/baked_scene.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

Scene fault(const std::string& name) {
  return Scene::load(THRONG_SOURCE_DIR "/tests/engine/faults/" + name + ".toml");
}

TEST(Traps, APersonalityKeepsNobodyBehindAPillar) {
  const Simulation run = finish(fault("trapped-by-a-pillar"));
  EXPECT_EQ(run.counts().exited, 1);
  EXPECT_NEAR(run.time(), 7, 1);
}

/// A hall that its pillars cut into cells with wide portals, and a shut door that all can see.
Script pillared_hall(const std::string& shut) {
  std::string holes;
  for (const double x : {2.0, 5.1, 7.6}) {
    for (const double y : {2.5, 6.0, 9.2}) holes += ", " + ring(x, y, x + 0.3, y + 0.3);
  }
  return Script(fmt::format("GEOMETRYCOLLECTION (POLYGON ({}{}), {}, {})", ring(0, 0, 10, 12),
                            holes, box(9, 10, 13, 11), box(-3, 1, 1, 2)),
                "duration = 200")
      .goal("exit", box(12, 10, 13, 11))
      .add("[[door]];name = 'cupboard';line = [[-0.1, 1], [-0.1, 2]];shut = " + shut);
}

TEST(Traps, ThoseWhoPlanTheirWayAmongPillarsAreAboutAsQuickAsThoseWhoNeedNot) {
  for (const double x : {0.3, 1.5, 3.5}) {
    for (const double y : {0.4, 1.3, 4.0}) {
      const auto seconds = [&](const std::string& shut) {
        return finish(pillared_hall(shut)
                          .crowd(fmt::format("POINT ({} {})", x, y), "count = 1;goal = 'exit'")
                          .load())
            .time();
      };
      EXPECT_LT(seconds("true"), 1.3 * seconds("false")) << x << ", " << y;
    }
  }
}

TEST(Traps, AnOpenDoorChangesNobodysPath) {
  const auto after_a_while = [](const std::string& keys) {
    return finish(Script(room_with_door(10, 1.6), "duration = 10")
                      .goal("exit", box(14, 0, 15, 10))
                      .crowd(box(0, 0, 9, 10), "count = 80;goal = 'exit'")
                      .add(keys)
                      .load())
        .frame();
  };
  const Frame plain = after_a_while("");
  const Frame minded = after_a_while("[[door]];name = 'door';line = [[10.1, 4.2], [10.1, 5.8]]");
  ASSERT_EQ(plain.people.size(), minded.people.size());
  for_each_move(plain, minded,
                [](const Person& a, const Person& b) { EXPECT_EQ(distance(a, b), 0); });
}

TEST(Traps, AGoalThatBeginsAtAShutDoorIsReachedByAnother) {
  for (const double edge : {9.9, 10.0, 10.001, 10.05}) {
    const Simulation run =
        finish(Script("POLYGON (" + ring(0, 0, 20, 12) + ", " + ring(9.99, 3, 10.01, 10) + ")",
                      "duration = 120")
                   .goal("room", box(edge, 0, 20, 3))
                   .add("[[door]];name = 'door';line = [[10, 0], [10, 3]];shut = true")
                   .crowd(box(0, 0, 6, 4), "count = 10;goal = 'room'")
                   .load());
    EXPECT_EQ(run.counts().exited, 10) << edge;
  }
}

TEST(Traps, AWideShutDoorIsNoticedAtItsEnd) {
  const Simulation run =
      finish(Script("POLYGON (" + ring(0, 0, 20, 50) + ", " + ring(9.9, 44, 10.1, 48) + ")",
                    "duration = 200")
                 .goal("exit", box(19, 0, 20, 2))
                 .add("[[door]];name = 'gate';line = [[10, 0], [10, 44]];shut = true")
                 .crowd("POINT (2 1)", "count = 1;goal = 'exit'")
                 .load());
  EXPECT_EQ(run.counts().exited, 1);
}

TEST(Traps, NewsThatComesWhileSomeoneStandsChangesTheirWay) {
  const Simulation run = finish(
      Script("POLYGON (" + ring(0, 0, 40, 12) + ", " + ring(10, 2, 30, 10) + ")", "duration = 120")
          .goal("exit", box(39, 0, 40, 2))
          .add("[[hazard]];name = 'fire';at = [16, 1];time = 6;fright = 0")
          .add("[[measure]];name = 'north';line = [[20, 10], [20, 12]]")
          .add("[[state]];name = 'set out';action = 'go_to';next = [{to = 'rest', after = 2}]")
          .add("[[state]];name = 'rest';action = 'wait';next = [{to = 'leave', after = 9}]")
          .add("[[state]];name = 'leave';action = 'leave'")
          .crowd("POINT (1 1)", "count = 1;goal = 'exit';state = 'set out'")
          .load());
  EXPECT_EQ(run.tally().lines.at(0).rightward, 1);
}

TEST(Traps, AHazardBehindTheOnlyDoorHoldsNobodyBack) {
  EXPECT_EQ(finish(fault("hazard-behind-the-door")).counts().present, 0);
}

TEST(Traps, AQueueWhoseTailIsJustRoundAJambIsJoined) {
  const Scene scene =
      Script("POLYGON (" + ring(0, 0, 12, 10) + ", " + ring(5, 4.99, 11.9, 5) + ")",
             "duration = 60")
          .add("[[place]];name = 'desk';capacity = 1;service = 1;area = '" + box(9, 5, 11, 7) + "'")
          .add("queue = [[8, 5.4], [5.5, 5.4]]")
          .add("[[state]];name = 'queue';action = 'queue';place = 'desk'")
          .crowd("POINT (10 4.7)", "count = 1;state = 'queue'")
          .load();
  EXPECT_EQ(only(Event::Kind::admitted, events_of(scene)).size(), 1U);
}

TEST(Traps, ARunnerWhoHaltsOutOfSightOfAQueueGoesOnToIt) {
  EXPECT_EQ(finish(fault("runner-short-of-a-queue")).counts().present, 0);
}

TEST(Traps, AllLeaveThoughSomeoneFallsInTheExit) {
  EXPECT_EQ(finish(fault("fallen-in-the-exit")).counts().exited, 45);
}

TEST(Traps, EveryModelStepsOverThoseWhoNeverGetUpInANarrowDoor) {
  for (const std::string model : {"natural", "hidac", "aggregate", "orca", "biocrowds", "city"}) {
    const Simulation run =
        finish(Script(room_with_door(6, 0.55, 0.5), "duration = 500")
                   .goal("exit", box(10, 0, 11, 6))
                   .add("[panic];get_up = 0;[[alarm]];name = 'bell';time = 0;until = 20;fright = 1")
                   .crowd(box(3, 0, 6, 6),
                          "count = 40;goal = 'exit';personality = {like = 'nervous', mobility = "
                          "0.25}")
                   .crowd(box(0, 0, 3, 6), "count = 10;start = 100;goal = 'exit';model = '" +
                                               model + "';personality.panic = 0")
                   .load());
    int in_the_door = 0;
    for (const Person& person : run.frame().people) {
      EXPECT_EQ(person.activity, Activity::fallen) << model << ", person " << person.id;
      in_the_door += person.x > 5.6 && std::abs(person.y - 3) < 0.3 ? 1 : 0;
    }
    EXPECT_GT(in_the_door, 0) << model;
  }
}

TEST(Traps, NoRunnerCirclesTheirPoint) {
  std::string rows = "x,y,time,goal_x,goal_y\n";
  for (int k = 0; k < 40; ++k) {
    rows += fmt::format("2,{},{},{},{}\n", 2 + k * 0.4, 3 * k, 21.5 + k % 8 * 0.3, 5 + k * 0.3);
  }
  for (const std::string model : {"natural", "hidac", "city"}) {
    for (const double speed : {3, 6, 10}) {
      const Simulation run =
          finish(Script(box(0, 0, 40, 20), "duration = 160;time_step = 0.1;model = '" + model + "'")
                     .goal("post", "POINT (20 10)")
                     .people(rows, fmt::format("speed = {};via = ['post']", speed))
                     .load());
      EXPECT_EQ(run.counts().exited, 40) << model << " at " << speed;
    }
  }
}

TEST(Traps, AllLeaveAJamOfTwoModels) { EXPECT_EQ(finish(fault("mixed-jam")).counts().exited, 38); }

TEST(Traps, PressureHoldsNobodyInAPassageWhereverTheGridLies) {
  for (const double length : {1.4, 1.7, 2.0, 2.3, 2.6, 2.9}) {
    const Simulation run =
        finish(Script(fmt::format("GEOMETRYCOLLECTION ({}, {})", box(0, 0, 7, 7),
                                  box(6, 2 + length, 7 + length, 2.9 + length)),
                      "duration = 400;model = 'aggregate'")
                   .goal("exit", box(6.2 + length, 0, 7 + length, 7))
                   .crowd(box(0, 0, 7, 7), "count = 12;radius = 0.35;goal = 'exit'")
                   .load());
    EXPECT_EQ(run.counts().exited, 12) << length;
  }
}

TEST(EmptyWorlds, OnePersonInAVastSquareNeedsNoRoutes) {
  const Simulation run = finish(fault("empty-square"));
  EXPECT_LT(run.bytes_allocated(), 150'000'000);
  const Person person = run.frame().people.at(0);
  EXPECT_LT((person.vx * (person.x - 1) + person.vy * (person.y - 1)) /
                std::hypot(person.vx, person.vy) / std::hypot(person.x - 1, person.y - 1),
            -0.999);
}

TEST(EmptyWorlds, PeopleInAVastSquareReachEveryKindOfGoal) {
  const Scene scene = Script(box(0, 0, 700, 700), "duration = 80")
                          .goal("corner", "POINT (0 0)")
                          .goal("sill", box(10, -1, 14, 0.05))
                          .goal("lawn", box(20, 20, 26, 26), "arrive = 'stay'")
                          .goal("post", "POINT (15 15)")
                          .crowd(box(5, 5, 9, 9), "count = 4;goal = 'corner';via = ['post']")
                          .crowd(box(20, 5, 25, 9), "count = 4;goal = ['corner', 'sill']")
                          .crowd(box(5, 20, 9, 25), "count = 4;goal = 'lawn';personality = 'calm'")
                          .load();
  for (const Backend backend : {Backend::cpu, Backend::reference}) {
    Simulation run(scene, on(backend));
    run.advance(2000);
    EXPECT_LT(run.bytes_allocated(), 10'000'000);
    EXPECT_EQ(run.counts().exited, 8);
    EXPECT_EQ(run.counts().settled, 4);
    for (const Person& person : run.frame().people) {
      EXPECT_LT(std::max(std::abs(person.x - 23), std::abs(person.y - 23)), 3.1);
    }
  }
}

TEST(EmptyWorlds, AllRadiiKeepTheirGraphsIfAnyDoes) {
  const Scene scene = Script(box(0, 0, 520, 520))
                          .goal("exit", "POINT (1 1)")
                          .crowd("", "count = 1;goal = 'exit'")
                          .crowd("", "count = 1;goal = 'exit';radius = 0.35")
                          .load();
  EXPECT_EQ(api::BakedScene::of(scene)->routes.graphs.size(), 2U);
}

TEST(EmptyWorlds, RoutesRestWhileNobodyIsPresent) {
  const auto scene =
      api::BakedScene::of(Script(room_with_door(6, 1), "duration = 600")
                              .goal("exit", box(6.1, 0, 11, 6))
                              .crowd(box(0, 0, 6, 6), "count = 20;goal = 'exit'")
                              .crowd(box(0, 0, 6, 6), "count = 1;start = 599;goal = 'exit'")
                              .load());
  for (const Backend backend : {Backend::cpu, Backend::reference}) {
    const auto engine = api::start_engine(*scene, on(backend)).engine;
    while (engine->counters().exited < 20) engine->queue_step();
    const auto load = engine->jams().graphs.at(0).load;
    EXPECT_GT(std::ranges::max(load[0]), 0);
    for (int step = 0; step < 100; ++step) engine->queue_step();
    EXPECT_EQ(engine->jams().graphs.at(0).load, load);
  }
  EXPECT_EQ(finish(fault("nobody-present")).counts().agent_steps, 25);
}

}  // namespace
}  // namespace throng::test
