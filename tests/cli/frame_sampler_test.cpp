#include "cache/frame_sampler.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

namespace throng::cache {
namespace {

using Steps = std::vector<std::int64_t>;

Steps steps_asked_for(double fps, double time_step, std::int64_t last_step) {
  FrameSampler sampler(fps, time_step, {}, [](std::int64_t, const Frame&) {});
  Steps steps;
  for (; sampler.next_step() <= last_step; sampler.take({})) steps.push_back(sampler.next_step());
  return steps;
}

/// The frame that lies a quarter of the way from one step to the next.
Frame quarter_way(const std::vector<Person>& from, const std::vector<Person>& to) {
  std::vector<Frame> frames;
  FrameSampler sampler(4, 1, {},
                       [&](std::int64_t, const Frame& frame) { frames.push_back(frame); });
  sampler.take({0, from});
  sampler.take({1, to});
  return frames.at(1);
}

TEST(FrameSampler, AsksOnlyForTheStepsAroundEachFrame) {
  EXPECT_EQ(steps_asked_for(2, 0.04, 30), (Steps{0, 12, 13, 25}));
  EXPECT_EQ(steps_asked_for(1000, 0.04, 3), (Steps{0, 1, 2, 3}));
}

TEST(FrameSampler, KnowsTheStepAfterTheNextBeforeItHasThatState) {
  for (const double fps : {0.7, 7.0, 24.0, 25.0, 120.0}) {
    FrameSampler sampler(fps, 0.04, {}, [](std::int64_t, const Frame&) {});
    for (int k = 0; k < 100; ++k) {
      const std::int64_t foreseen = sampler.step_after_next();
      sampler.take({});
      ASSERT_EQ(sampler.next_step(), foreseen) << fps;
    }
  }
}

TEST(FrameSampler, RoundingNeverMovesAFrameOffItsStep) {
  const Steps steps = steps_asked_for(1 / 0.21, 0.07, 3'000'000);
  EXPECT_EQ(steps.size(), 1'000'001U);
  EXPECT_EQ(steps.back(), 3'000'000);
}

TEST(FrameSampler, BlendsOnlyThoseWhoArePresentAtBothSteps) {
  const Frame frame = quarter_way({{.id = 0}, {.id = 2, .x = 4, .y = 8}, {.id = 5}},
                                  {{.id = 1}, {.id = 2, .x = 8, .y = 0}, {.id = 3}});
  ASSERT_EQ(frame.people.size(), 1U);
  EXPECT_EQ(frame.time, 0.25);
  EXPECT_EQ(frame.people[0].id, 2);
  EXPECT_EQ(frame.people[0].x, 5);
  EXPECT_EQ(frame.people[0].y, 6);
}

TEST(FrameSampler, AttributesStayWithTheirOwnersAndWholeOnesAreNotBlended) {
  const std::vector<Attribute> attributes{{"dose", "s", 1}, {"team", "", 1}};
  const Frame from{0, {{.id = 0}, {.id = 2}}, {}, {}, {{1, 4}, {3, 5}}};
  const Frame to{1, {{.id = 2}, {.id = 3}}, {}, {}, {{8, 100}, {9, 100}}};
  EXPECT_EQ(blend(from, to, 0.75, attributes).attributes,
            (std::vector<std::vector<float>>{{7}, {5}}));
}

TEST(FrameSampler, GaitPhaseTakesTheShortWayRound) {
  EXPECT_NEAR(quarter_way({{.gait_phase = 0.9F}}, {{.gait_phase = 0.1F}}).people[0].gait_phase,
              0.95, 1e-6);
  EXPECT_NEAR(quarter_way({{.gait_phase = 0.0F}}, {{.gait_phase = 0.8F}}).people[0].gait_phase,
              0.95, 1e-6);
}

TEST(FrameSampler, FacingStaysAUnitVector) {
  const Person person = quarter_way({{}}, {{.facing_x = 0, .facing_y = 1}}).people[0];
  EXPECT_NEAR(std::hypot(person.facing_x, person.facing_y), 1, 1e-6);
  EXPECT_NEAR(person.facing_x, 3 * person.facing_y, 1e-6);
}

}  // namespace
}  // namespace throng::cache
