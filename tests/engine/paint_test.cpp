// How people answer to sprayed and erased markers.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "support.hpp"
#include "throng/error.hpp"

namespace throng::test {
namespace {

using testing::HasSubstr;

Script lawn(double duration) {
  return Script(box(0, 0, 60, 20), fmt::format("duration = {};model = 'biocrowds'", duration))
      .goal("east", box(59, 0, 60, 20));
}

TEST(Paint, PeoplePreferDenseMarkers) {
  const auto share_on_the_strip = [](double density) {
    const Frame frame =
        finish(lawn(25)
                   .add(fmt::format(
                       "[[stroke]];path = [[0, 5], [60, 15]];radius = 1.5;density = {}", density))
                   .crowd(box(0, 4, 2, 8), "rate = 1;goal = 'east'")
                   .load())
            .frame();
    int on_it = 0;
    int far = 0;
    for (const Person& person : frame.people) {
      far += person.x > 18 ? 1 : 0;
      on_it += person.x > 18 && std::abs(person.y - 5 - person.x / 6) < 1.5 ? 1 : 0;
    }
    return static_cast<double>(on_it) / far;
  };
  EXPECT_LT(share_on_the_strip(15), 0.3);
  EXPECT_GT(share_on_the_strip(60), 0.75);
}

TEST(Paint, WalkersAndThoseWhoStandLeaveErasedGroundAtOnceAndStayOff) {
  for (const Backend backend : {Backend::cpu, Backend::reference}) {
    Simulation run(lawn(14)
                       .crowd(box(5, 6, 15, 14), "count = 40;goal = 'east';speed = 1.3")
                       .people("x,y,goal_x,goal_y\n25,10,25,10\n", "arrive = 'stay';speed = 1.3")
                       .load(),
                   on(backend));
    run.advance(50);
    run.paint({{{-5, 10}, {65, 10}}, 3, 0});
    const auto deepest = [&] {
      double depth = -9;
      for (const Person& person : run.frame().people) {
        depth = std::max(depth, 3 - std::abs(person.y - 10));
      }
      return depth;
    };
    EXPECT_GT(deepest(), 2.9);
    run.advance(25);
    EXPECT_LT(deepest(), 2.4);
    run.advance(75);
    while (!run.finished()) {
      ASSERT_LT(deepest(), 0.05) << run.time();
      run.advance(5);
    }
  }
}

TEST(Paint, AWideErasedBandHoldsACrowdUntilItIsSprayedAgain) {
  const std::string band = "[[stroke]];path = [[20, -5], [20, 25]];radius = 1;";
  Simulation run(lawn(120)
                     .add(band + "density = 0;" + band + "density = 15;time = 40")
                     .crowd(box(0, 0, 15, 20), "count = 200;goal = 'east'")
                     .load(),
                 on(Backend::cpu));
  run.advance(1000);
  EXPECT_NEAR(std::ranges::max(run.frame().people, {}, &Person::x).x, 18.7, 0.3);
  run.advance(1'000'000);
  EXPECT_EQ(run.counts().exited, 200);
}

TEST(Paint, PeopleStepOverANarrowStripAndGoRoundADisc) {
  const Simulation run =
      finish(lawn(100)
                 .add("[[stroke]];path = [[20, -5], [20, 25]];radius = 0.3;density = 0")
                 .add("[[stroke]];path = [[35, 10]];radius = 4;density = 0")
                 .crowd(box(0, 7, 10, 13), "count = 60;goal = 'east'")
                 .load());
  EXPECT_EQ(run.counts().exited, 60);
}

TEST(Paint, ACrowdFindsTheGapInAnErasedBand) {
  Simulation run(lawn(150)
                     .add("[[stroke]];path = [[20, -5], [20, 13]];radius = 1;density = 0")
                     .add("[[stroke]];path = [[20, 18], [20, 25]];radius = 1;density = 0")
                     .crowd(box(0, 0, 15, 20), "count = 100;goal = 'east'")
                     .load(),
                 on(Backend::cpu));
  play(run, [](const Frame&, const Frame& now) {
    for (const Person& person : now.people) {
      ASSERT_TRUE(std::abs(person.x - 20) > 0.3 || std::abs(person.y - 15.5) < 2) << person.id;
    }
  });
  EXPECT_EQ(run.counts().exited, 100);
}

TEST(Paint, PeopleWhomErasedGroundCutsOffComeToRestAndAreReported) {
  const auto cut_off = [](const std::string& stroke, int people) {
    return Script(box(0, 0, 30, 12), "duration = 200;model = 'biocrowds'")
        .goal("well", "POINT (25 6)")
        .add("[[stroke]];density = 0;" + stroke)
        .crowd(box(0, 0, 6, 12), fmt::format("count = {};goal = 'well'", people));
  };
  for (const char* stroke :
       {"path = [[25, 6]];radius = 2.5", "path = [[8, -2], [20, 14]];radius = 1.5"}) {
    for (const int people : {1, 30}) {
      Simulation run(cut_off(stroke, people).load(), on(Backend::cpu));
      run.advance(4750);
      double walked = 0;
      play(run, [&](const Frame& before, const Frame& after) {
        for_each_move(before, after,
                      [&](const Person& a, const Person& b) { walked += distance(a, b); });
      });
      EXPECT_LT(walked / people, 0.05) << stroke << ' ' << people;
      EXPECT_EQ(run.counts().present, people);
      EXPECT_FALSE(run.stuck().empty());
    }
  }
}

TEST(Paint, WithNoMarkersInSightPeopleKeepToTheirRoute) {
  const Simulation run = finish(lawn(100)
                                    .add("[markers];density = 0")
                                    .crowd(box(0, 7, 10, 13), "count = 20;goal = 'east'")
                                    .load());
  EXPECT_EQ(run.counts().exited, 20);
}

TEST(Paint, ACallGivesTheBitsOfATimedStrokeAndMarksNoOtherRun) {
  const auto script = [] {
    return Script(box(500000, 5700000, 500030, 5700020), "duration = 4;model = 'biocrowds'")
        .crowd("", "count = 100;heading = [1, 0]");
  };
  const Scene plain = script().load();
  const std::uint64_t unpainted = finish(plain).state_hash();
  Simulation run(plain, on(Backend::cpu));
  run.advance(25);
  run.paint({{{500003.1, 5700004}, {500020, 5700011.7}}, 2.5, 0});
  run.advance(1000);
  const Scene timed = script()
                          .add("[[stroke]];time = 1;radius = 2.5;density = 0")
                          .add("path = [[500003.1, 5700004], [500020, 5700011.7]]")
                          .load();
  EXPECT_EQ(run.state_hash(), finish(timed).state_hash());
  EXPECT_NE(run.state_hash(), unpainted);
  EXPECT_EQ(finish(plain).state_hash(), unpainted);

  Simulation by_stages(timed, on(Backend::cpu));
  while (!by_stages.advance_timed().empty()) {
  }
  EXPECT_EQ(by_stages.state_hash(), run.state_hash());
}

TEST(Paint, ABadStrokeIsRefusedAndPaintsNothing) {
  const Script script = lawn(1).crowd("", "count = 50;goal = 'east'");
  Simulation run(script.load(), on(Backend::cpu));
  const auto refuses = [&](const Stroke& stroke, const std::string& words) {
    EXPECT_THAT([&] { run.paint(stroke); }, testing::ThrowsMessage<InputError>(HasSubstr(words)));
  };
  refuses({{}, 1, 0}, "path is empty");
  refuses({{{5, 5}}, 0, 0}, "radius is 0, but must be from 0.2 to 1000 m");
  refuses({{{5, 5}}, 9, 500}, "density is 500");
  refuses({{{5, 5}, {9, 5}, {NAN, 5}}, 9, 0}, "x is nan");
  refuses({{{5, 5}, {9e8, 5}}, 9, 0}, "the limit is 300 km");
  run.advance(1000);
  EXPECT_EQ(run.state_hash(), finish(script.load()).state_hash());
  run = Simulation(script.load({"hidac", {}, {}}), on(Backend::cpu));
  refuses({{{5, 5}}, 1, 0}, "no crowd has model = \"biocrowds\"");
}

}  // namespace
}  // namespace throng::test
