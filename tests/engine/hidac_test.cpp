#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "support.hpp"

namespace throng::test {
namespace {

/// A frame of the run at `time`.
Script hidac(const std::string& walkable, const std::string& keys = "duration = 600") {
  return Script(walkable, keys + ";model = 'hidac'");
}

Frame frame_at(const Script& script, double time) {
  return finish(script.load({{}, time, {}})).frame();
}

TEST(Hidac, ALonePersonWalksStraightAtTheirOwnSpeed) {
  const Script script = hidac(box(0, 0, 40, 6))
                            .goal("end", box(39, 0, 40, 6))
                            .people("x,y,speed\n2,3.1,1.5\n", "goal = 'end'");
  const Person early = frame_at(script, 4).people.at(0);
  const Person late = frame_at(script, 14).people.at(0);
  EXPECT_NEAR(late.x - early.x, 15, 0.01);
  EXPECT_NEAR(late.y, 3.1, 0.05);
}

TEST(Hidac, AnExactHeadOnPairPassesOnTheRight) {
  const Scene scene = hidac(box(-8, -4, 8, 4), "duration = 10")
                          .people("x,y,goal_x,goal_y\n-5,0,5,0\n5,0,-5,0\n", "speed = 1.34")
                          .load();
  Simulation run(scene, on(Backend::cpu));
  double closest = 1e9;
  double eastbound_y = 0;
  play(run, [&](const Frame&, const Frame& now) {
    if (closest_pair(now) < closest) {
      closest = closest_pair(now);
      eastbound_y = now.people[0].y;
    }
  });
  EXPECT_EQ(run.counts().exited, 2);
  EXPECT_GT(closest, 0.4);
  EXPECT_LT(eastbound_y, -0.15);
}

TEST(Hidac, RightPreferenceDecidesANearlyHeadOnMeeting) {
  const auto side_taken = [](const std::string& preference) {
    const Script script =
        hidac(box(-8, -4, 8, 4))
            .people("x,y,goal_x,goal_y\n-5,0.02,5,0.02\n5,-0.02,-5,-0.02\n",
                    "speed = 1.34;hidac = {right_preference = " + preference + "}");
    return frame_at(script, 4).people.at(0).y;
  };
  EXPECT_LT(side_taken("true"), -0.1);
  EXPECT_GT(side_taken("false"), 0.1);
}

TEST(Hidac, PeopleStartToDodgeLaterInADenseCrowd) {
  // A stream alongside, out of the rectangle, makes the crowd ahead dense.
  const auto dodging_distance = [](bool dense) {
    Script script = hidac(box(-12, -4, 20, 4));
    script.people("x,y\n-9,0\n", "speed = 1;heading = [1, 0]");
    script.people("x,y\n9,0\n", "speed = 0.05;heading = [1, 0]");
    if (dense) {
      script.people("x,y\n-8.5,0.75\n-8.5,-0.75\n-8.5,1.3\n-8.5,-1.3\n",
                    "speed = 1;heading = [1, 0];hidac = {time_gap = 0, queue_width = 'narrow'}");
    }
    Simulation run(script.load(), on(Backend::cpu));
    while (std::abs(run.frame().people.at(0).y) < 1e-4 && !run.finished()) {
      run.advance();
    }
    return distance(run.frame().people.at(0), run.frame().people.at(1));
  };
  EXPECT_NEAR(dodging_distance(false), 2.8, 0.2);
  EXPECT_NEAR(dodging_distance(true), 1.4, 0.2);
}

TEST(Hidac, SixtyFourPeopleOnACircleSwapPlaces) {
  std::string csv = "x,y,goal_x,goal_y\n";
  for (int k = 0; k < 64; ++k) {
    const double x = 10 * std::cos(k * std::numbers::pi / 32);
    const double y = 10 * std::sin(k * std::numbers::pi / 32);
    csv += fmt::format("{:.5f},{:.5f},{:.5f},{:.5f}\n", x, y, -x, -y);
  }
  for (const char* speed : {"speed = 1.34", ""}) {
    Simulation run(hidac(box(-12, -12, 12, 12), "duration = 70").people(csv, speed).load(),
                   on(Backend::cpu));
    double closest = 1e9;
    play(run,
         [&](const Frame&, const Frame& now) { closest = std::min(closest, closest_pair(now)); });
    EXPECT_EQ(run.counts().exited, 64);
    EXPECT_GT(closest, 0.18);
  }
}

/// 0 when the two streams are mixed, and 1 when everyone follows only their own.
double lane_order(const Frame& frame, int eastbound) {
  double same = 0;
  double pairs = 0;
  for (const Person& a : frame.people) {
    for (const Person& b : frame.people) {
      if (a.id < b.id && std::abs(a.y - b.y) < 0.25 && std::abs(a.x - b.x) < 3 && a.x > 20 &&
          a.x < 60) {
        same += (a.id < eastbound) == (b.id < eastbound) ? 1 : 0;
        pairs += 1;
      }
    }
  }
  return 2 * same / pairs - 1;
}

TEST(Hidac, LanesFormInCounterflow) {
  const Script script = hidac(box(0, 0, 80, 8))
                            .goal("east", box(79, 0, 80, 8))
                            .goal("west", box(0, 0, 1, 8))
                            .crowd("", "count = 320;goal = 'east'")
                            .crowd("", "count = 320;goal = 'west'");
  EXPECT_LT(std::abs(lane_order(frame_at(script, 0.04), 320)), 0.15);
  EXPECT_GT(lane_order(frame_at(script, 20), 320), 0.6);
  EXPECT_EQ(finish(script.load({{}, 140, {}})).counts().exited, 640);
}

Script room_to_leave(const std::string& crowd, const std::string& keys = "duration = 300") {
  return hidac(room_with_door(10, 1), keys)
      .goal("exit", box(14, 0, 15, 10))
      .crowd(box(0, 0, 9, 10), "count = 150;goal = 'exit';" + crowd);
}

TEST(Hidac, PeopleQueueAtADoorAndPassAtAMeasuredRate) {
  const Frame queue = frame_at(room_to_leave(""), 25);
  const auto standing =
      std::count_if(queue.people.begin(), queue.people.end(), [](const Person& p) {
        return std::hypot(p.x - 10, p.y - 5) < 6 && std::hypot(p.vx, p.vy) < 0.35;
      });
  EXPECT_GT(standing, 70);
  EXPECT_GT(closest_pair(queue), 0.27);
  // Experiments give 1.6 to 2.3 people a second for a door of 1 m.
  double seconds = 0;
  for (const std::string seed : {"1", "2", "3", "4", "5", "6"}) {
    const Simulation run = finish(room_to_leave("", "duration = 300;seed = " + seed).load());
    EXPECT_EQ(run.counts().exited, 150);
    seconds += run.time() - 4;
  }
  EXPECT_NEAR(6 * 150 / seconds, 1.95, 0.35);
}

TEST(Hidac, ThirtyAndSixtyStepsASecondGiveTheSameEvacuation) {
  const auto mean_time = [](double steps_a_second) {
    const Script script =
        room_to_leave("", fmt::format("duration = 300;time_step = {}", 1 / steps_a_second));
    double total = 0;
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
      total += finish(script.load({{}, {}, seed})).time();
    }
    return total / 4;
  };
  EXPECT_NEAR(mean_time(60) / mean_time(30), 1, 0.05);
}

TEST(Hidac, QueueWidthSetsHowWideTheQueueIs) {
  const auto width = [](const std::string& setting) {
    const Script script =
        hidac(room_with_door(20, 0.7))
            .goal("exit", box(24, 0, 25, 20))
            .crowd(box(1, 9.3, 3, 10.7),
                   "rate = 2.5;goal = 'exit';hidac = {queue_width = '" + setting + "'}");
    double sum = 0;
    double people = 0;
    for (const Person& person : frame_at(script, 70).people) {
      sum += person.x > 12 && person.x < 20 ? std::abs(person.y - 10) : 0;
      people += person.x > 12 && person.x < 20 ? 1 : 0;
    }
    return sum / people;
  };
  EXPECT_LT(width("narrow"), 0.7 * width("medium"));
  EXPECT_LT(width("medium"), 0.85 * width("wide"));
}

/// In a jam at a door: how often a person's step turns back on the last, a second.
double reversals_a_second(const std::string& crowd) {
  Simulation run(room_to_leave(crowd, "duration = 25").load(), on(Backend::cpu));
  run.advance(250);
  std::vector<std::array<double, 2>> last(150);
  double reversals = 0;
  double seconds = 0;
  play(run, [&](const Frame& before, const Frame& after) {
    for_each_move(before, after, [&](const Person& from, const Person& to) {
      auto& [x, y] = last[static_cast<std::size_t>(to.id)];
      if (to.x < 10 && distance(from, to) > 0.002) {
        reversals += x * (to.x - from.x) + y * (to.y - from.y) < 0 ? 1 : 0;
        x = to.x - from.x;
        y = to.y - from.y;
      }
      seconds += to.x < 10 ? after.time - before.time : 0;
    });
  });
  return reversals / seconds;
}

TEST(Hidac, TheStoppingRuleCalmsAJam) {
  // The rule is for those who press on: the polite have stopped before it applies.
  const double on = reversals_a_second("pushers = 1");
  const double off = reversals_a_second("pushers = 1;hidac = {stopping_rule = false}");
  const double polite = reversals_a_second("");
  fmt::print("reversals a second: pushers {:.2f}, without the rule {:.2f}, polite {:.2f}\n", on,
             off, polite);
  EXPECT_LT(on, 0.75 * off);
  EXPECT_LT(polite, 0.3);
}

TEST(Hidac, TheWaitingRuleKeepsPeopleOffThoseAhead) {
  const auto gap = [](const std::string& waits) {
    Script script = hidac(box(0, 0, 40, 0.6), "duration = 20");
    script.people("x,y,speed\n3,0.3,0.2\n1,0.3,0.8\n",
                  "heading = [1, 0];personal_space = 0.15;hidac = {time_gap = 0, stopping_rule = "
                  "false, waiting_rule = " +
                      waits + "}");
    return closest_pair(finish(script.load()).frame());
  };
  EXPECT_GT(gap("true"), 0.55);
  EXPECT_LT(gap("false"), 0.5);
}

TEST(Hidac, PushersGetOutAheadOfThePolite) {
  const Script script = hidac(room_with_door(10, 1))
                            .goal("exit", box(14, 0, 15, 10))
                            .crowd(box(0, 0, 9, 10), "count = 30;goal = 'exit';pushers = 1")
                            .crowd(box(0, 0, 9, 10), "count = 120;goal = 'exit'");
  const Frame frame = frame_at(script, 35);
  const auto pushers =
      static_cast<double>(std::count_if(frame.people.begin(), frame.people.end(),
                                        [](const Person& person) { return person.id < 30; }));
  const double polite = static_cast<double>(frame.people.size()) - pushers;
  EXPECT_LT(pushers / 30, 0.5 * polite / 120);
}

TEST(Hidac, StreamsSplitByAThinWallDoNotFeelEachOther) {
  const std::string world =
      "MULTIPOLYGON ((" + ring(0, 0, 30, 1) + "), (" + ring(0, 1.05, 30, 2) + "))";
  Script script = hidac(world, "duration = 10");
  script.goal("east", box(29, 0, 30, 1)).goal("west", box(0, 1.05, 1, 2));
  script.crowd(box(0, 0, 15, 1), "count = 25;goal = 'east';personal_space = 0.3");
  const Frame alone = finish(script.load()).frame();
  script.crowd(box(5, 1.05, 29, 2), "count = 45;goal = 'west'");
  int compared = 0;
  for_each_move(alone, finish(script.load()).frame(), [&](const Person& a, const Person& b) {
    EXPECT_EQ(distance(a, b), 0);
    ++compared;
  });
  EXPECT_GT(compared, 15);
}

}  // namespace
}  // namespace throng::test
