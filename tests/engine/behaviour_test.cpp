#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <set>

#include "support.hpp"

namespace throng::test {
namespace {

using Kind = Event::Kind;

TEST(FoodMarket, EveryStateIsVisitedThePlaceIsNeverOverFullAndTheQueueIsServedInOrder) {
  for (const std::string model : {"hidac", "orca"}) {
    const Scene scene = Scene::load(THRONG_SOURCE_DIR "/scenes/food-market.toml", {model, {}, {}});
    const std::vector<std::string>& names = scene.info().states;
    const auto eating = std::ranges::find(names, "eating") - names.begin();
    Simulation run(scene, on(Backend::cpu));
    run.keep_events();
    std::int64_t most_inside = 0;
    for (; !run.finished(); run.advance(25)) {
      const Tally tally = run.tally();
      most_inside = std::max({most_inside, tally.places.at(0).inside,
                              tally.states.at(static_cast<std::size_t>(eating))});
    }
    EXPECT_EQ(most_inside, 30) << model;

    std::set<int> visited;
    std::deque<int> queue;
    int served = 0;
    for (const Event& event : run.take_events()) {
      if (event.kind == Kind::state) {
        visited.insert(event.subject);
        std::erase(queue, event.id);
      } else if (event.kind == Kind::queued) {
        queue.push_back(event.id);
      } else if (event.kind == Kind::admitted) {
        ASSERT_EQ(event.id, queue.at(0)) << model << " at " << event.time;
        queue.pop_front();
        ++served;
      }
    }
    EXPECT_EQ(visited.size(), 7U) << model;
    EXPECT_GT(served, 200) << model;
    EXPECT_THAT(run.stuck(), testing::IsEmpty()) << model;
  }
}

Script shop(const std::string& place) {
  return Script(box(0, 0, 30, 10))
      .goal("exit", box(29, 0, 30, 10))
      .add("[[place]];name = 'till';area = '" + box(21, 3, 25, 7) + "';queue = [[20, 5], [6, 5]];" +
           place)
      .add(
          "[[state]];name = 'queueing';action = 'queue';place = 'till';next = [{to = 'out', when = "
          "'served'}]")
      .add("[[state]];name = 'out';action = 'leave';goal = 'exit'")
      .crowd(box(0, 0, 5, 10), "count = 16;state = 'queueing'");
}

TEST(Places, AQueueStandsInLineInTheOrderOfItsService) {
  for (const std::string model : {"natural", "hidac", "aggregate", "orca", "biocrowds"}) {
    Simulation run(shop("capacity = 1;service = 30").load({model, 700, {}}), on(Backend::cpu));
    run.keep_events();
    run.advance(25 * 35);
    std::vector<Person> line = run.frame().people;
    std::ranges::sort(line, std::greater{}, &Person::x);
    run.advance(1'000'000);
    const std::vector<Event> admissions = only(Kind::admitted, run.take_events());
    ASSERT_EQ(admissions.size(), 16U) << model;
    for (std::size_t k = 1; k < line.size(); ++k) {
      EXPECT_EQ(line[k].id, admissions[k].id) << model;
      EXPECT_NEAR(line[k].y, 5, 0.5) << model;
      EXPECT_GE(admissions[k].time - admissions[k - 1].time, 30) << model;
    }
  }
}

TEST(Places, AQueueThatOverflowsIsStillServedToTheLastInOrderOfComing) {
  for (const std::string model : {"hidac", "orca", "biocrowds"}) {
    const std::vector<Event> events =
        events_of(shop("capacity = 2;service = 3")
                      .crowd(box(0, 0, 5, 10), "count = 30;state = 'queueing'")
                      .load({model, 900, {}}));
    EXPECT_EQ(only(Kind::exited, events).size(), 46U) << model;
    const std::vector<Event> queued = only(Kind::queued, events);
    EXPECT_LT(queued.back().time, 90) << model;
    EXPECT_TRUE(
        std::ranges::equal(queued, only(Kind::admitted, events), {}, &Event::id, &Event::id))
        << model;
  }
}

TEST(Places, NeitherPatienceNorArrivalCountsOnTheWayThere) {
  const std::vector<Event> events = events_of(
      Script(box(0, 0, 60, 10), "duration = 90")
          .add("[[place]];name = 'till';area = '" + box(55, 3, 59, 7) +
               "';queue = [[50, 5], [48, 5]];capacity = 5;service = 1")
          .add("[[state]];name = 'a';action = 'queue';place = 'till';next = [{to = 'b', when = "
               "'impatient'}, {to = 'b', when = 'arrived'}];[[state]];name = 'b';action = 'wait'")
          .crowd("POINT (1 5)", "count = 1;state = 'a';speed = 1;personality.patience = 10")
          .load());
  EXPECT_GT(only(Kind::state, events).at(1).time, only(Kind::admitted, events).at(0).time + 3);
}

TEST(Actions, ThoseWhoFleeToAGoalGetThereThoughItIsInSightOfTheHazard) {
  const std::vector<Event> events = only(
      Kind::state,
      events_of(Script(box(0, 0, 40, 20), "duration = 40")
                    .goal("exit", box(39, 8, 40, 12))
                    .add("[[hazard]];name = 'fire';at = [30, 16];time = 0;[[state]];name = "
                         "'a';action = 'flee';goal = 'exit';next = [{to = 'b', when = 'arrived'}]")
                    .add("[[state]];name = 'b';action = 'leave';goal = 'exit'")
                    .crowd(box(0, 0, 10, 20), "count = 20;state = 'a'")
                    .load()));
  EXPECT_EQ(std::ranges::count(events, 1, &Event::subject), 20);
}

TEST(Places, MoreRoomServesMoreAtOnce) {
  EXPECT_NEAR(finish(shop("capacity = 2;service = 20").load()).time(), 190, 20);
  EXPECT_NEAR(finish(shop("capacity = 8;service = 20").load()).time(), 70, 15);
}

/// 400 people wait on a lawn, in a state "a" that may lead to "b". Returns when each got there.
std::vector<Event> moves(const std::string& transition, const std::string& more = "") {
  std::vector<Event> events = only(
      Kind::state,
      events_of(
          Script(box(0, 0, 100, 100), "duration = 30")
              .add("[[state]];name = 'a';action = 'wait';next = [{to = 'b', " + transition + "}]")
              .add("[[state]];name = 'b';action = 'wait';[[event]];name = 'whistle';time = 12")
              .crowd(box(0, 0, 80, 80),
                     "count = 400;state = 'a';personality = {patience = 7, reaction = 2}")
              .add(more)
              .load()));
  std::erase_if(events, [](const Event& event) { return event.subject != 1 || event.time == 0; });
  return events;
}

void expect_all_within(const std::vector<Event>& events, double first, double last) {
  ASSERT_EQ(events.size(), 400U);
  EXPECT_NEAR(events.front().time, first, 1.05);
  EXPECT_NEAR(events.back().time, last, 1.05);
}

TEST(Transitions, FollowTimePatienceAndEvents) {
  expect_all_within(moves("after = [5, 15]"), 5, 15);
  expect_all_within(moves("when = 'impatient'"), 7, 7);
  expect_all_within(moves("event = 'whistle'"), 14, 15);
  expect_all_within(moves("event = 'whistle', after = 20"), 20, 20);
}

TEST(Transitions, FollowChanceOnceAndRatesAllTheTime) {
  EXPECT_NEAR(static_cast<double>(moves("chance = 0.25").size()), 100, 25);
  EXPECT_NEAR(static_cast<double>(moves("rate = 0.02").size()), 400 * (1 - std::exp(-0.6)), 30);
}

TEST(Transitions, FollowDensityAndNeighbours) {
  const std::string knot = "[[crowd]];count = 40;state = 'a';area = '" + box(90, 90, 94, 94) + "';";
  const std::string other = "[[crowd]];count = 1;state = 'b';area = 'POINT (92 89)'";
  EXPECT_THAT(moves("density = 1"), testing::IsEmpty());
  EXPECT_GT(moves("density = 1", knot).size(), 30U);
  EXPECT_THAT(moves("near = 'b'", knot), testing::IsEmpty());
  EXPECT_EQ(moves("near = 'b'", knot + other).size(), 40U);
}

/// One walker crosses a field, past someone who does `action`. Returns the two at each second.
std::vector<Frame> encounter(const std::string& action) {
  Simulation run(
      Script(box(0, 0, 60, 30), "duration = 30")
          .goal("east", box(59, 0, 60, 30))
          .add("[[state]];name = 'guide';action = 'go_to';goal = 'east';[[state]];name = 'other';" +
               action)
          .people("x,y\n5,15\n", "state = 'guide';speed = 1")
          .people("x,y\n15,16\n", "state = 'other';speed = 1.3")
          .load(),
      on(Backend::cpu));
  std::vector<Frame> frames;
  play(
      run, [&](const Frame& /*before*/, const Frame& now) { frames.push_back(now); }, 25);
  return frames;
}

TEST(Actions, PeopleWaitFollowAndFlee) {
  const auto gap = [](const Frame& frame) {
    return distance(frame.people.at(0), frame.people.at(1));
  };
  const auto least_gap = [&](const std::vector<Frame>& frames) {
    return gap(std::ranges::min(frames, {}, gap));
  };
  const std::vector<Frame> waiting = encounter("action = 'wait'");
  EXPECT_LT(least_gap(waiting), 1.5);
  EXPECT_NEAR(waiting.back().people[1].x, 15, 0.1);
  EXPECT_LT(gap(encounter("action = 'follow';whom = 'guide'").back()), 2.5);
  EXPECT_GT(least_gap(encounter("action = 'flee';whom = 'guide'")), 6);
}

TEST(Actions, WanderersGetAboutAndKeepToTheirArea) {
  Simulation run(Script(box(0, 0, 40, 20), "duration = 120")
                     .goal("lawn", box(20, 5, 35, 15))
                     .add("[[state]];name = 'stroll';action = 'wander';goal = 'lawn'")
                     .crowd(box(0, 0, 10, 20), "count = 10;state = 'stroll'")
                     .load(),
                 on(Backend::cpu));
  run.advance(1000);
  double walked = 0;
  play(
      run,
      [&](const Frame& before, const Frame& after) {
        for_each_move(before, after, [&](const Person& from, const Person& to) {
          walked += distance(from, to) / 10;
          ASSERT_LT(std::max(std::abs(to.x - 27.5) - 7.5, std::abs(to.y - 10) - 5), 0.5);
        });
      },
      10);
  EXPECT_GT(walked, 30);
}

}  // namespace
}  // namespace throng::test
