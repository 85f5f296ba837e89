#include <fmt/format.h>
#include <gtest/gtest.h>

#include "pinned.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

TEST(Determinism, EveryThreadCountAndInstructionSetGivesThePinnedHash) {
  for (const Pinned& pinned : pinned_runs()) {
    const Scene scene = pinned.script.load();
    for (const std::string& simd : inspect_machine().simd) {
      for (const int threads : {1, 2, 5}) {
        EXPECT_EQ(final_hash(scene, on(Backend::cpu, threads, simd)), pinned.hash)
            << pinned.name << ", " << simd << ", " << threads << " threads";
      }
    }
  }
}

TEST(Determinism, APairThatRoundingPutsTwoCellsApartIsTreatedAlikeByAllLaneCounts) {
  const Scene scene = Script(box(0, 0, 400, 10), "duration = 0.2")
                          .people("x,y\n188.99999,5\n190.49998,5\n", "heading = [1, 0]")
                          .load();
  EXPECT_EQ(final_hash(scene, on(Backend::cpu)), final_hash(scene, on(Backend::cpu, 1, "scalar")));
}

TEST(Determinism, AShorterRunIsTheStartOfTheWholeOne) {
  const Script script = busy_scene();
  Simulation whole(script.load(), on(Backend::cpu));
  whole.advance(100);
  EXPECT_EQ(finish(script.load({{}, 4, {}})).state_hash(), whole.state_hash());
}

TEST(Determinism, AnotherSeedGivesAnotherShot) {
  const Pinned pinned = pinned_runs()[0];
  for (const std::uint64_t seed : {2ULL, (1ULL << 32U) + 1}) {
    EXPECT_NE(final_hash(pinned.script.load({{}, {}, seed}), on(Backend::cpu)), pinned.hash);
  }
}

TEST(Determinism, FinishedEvacuationsHaveHashesOfTheirOwn) {
  const Script script = Script(box(0, 0, 6, 3))
                            .goal("exit", box(5, 0, 6, 3))
                            .crowd(box(0, 0, 2, 3), "count = 5;goal = 'exit'");
  EXPECT_NE(finish(script.load({{}, {}, 1})).state_hash(),
            finish(script.load({{}, {}, 2})).state_hash());
}

TEST(Determinism, TimingStagesAndReadingFramesChangeNothing) {
  const Pinned pinned = pinned_runs()[0];
  Simulation run(pinned.script.load(), on(Backend::cpu));
  while (!run.finished()) {
    EXPECT_EQ(run.advance_timed().size(), 11U);
    EXPECT_EQ(std::ssize(run.frame().people), run.counts().present);
    run.advance(2);
  }
  EXPECT_EQ(fmt::format("{:016x}", run.state_hash()), pinned.hash);
}

void expect_same_people(const Frame& a, const Frame& b, double x, double y, double tolerance) {
  std::size_t compared = 0;
  for_each_move(a, b, [&](const Person& first, const Person& second) {
    EXPECT_NEAR(first.x + x, second.x, tolerance);
    EXPECT_NEAR(first.y + y, second.y, tolerance);
    ++compared;
  });
  EXPECT_EQ(compared, a.people.size());
  EXPECT_GT(compared, 20U);
}

TEST(Determinism, ACrowdAddedFarAwayLeavesAShotAsItWas) {
  Script script(box(0, 0, 200, 10), "duration = 10");
  script.goal("west", box(0, 4, 1, 6)).goal("east", box(199, 0, 200, 10));
  script.crowd(box(5, 0, 15, 10), "count = 150;goal = 'west'");
  const Frame approved = finish(script.load()).frame();
  for (const std::string model : {"natural", "biocrowds"}) {
    script.crowd(box(150, 0, 180, 10), "count = 150;goal = 'east';model = '" + model + "'");
    expect_same_people(approved, finish(script.load()).frame(), 0, 0, 0);
  }
}

TEST(Determinism, SurveyCoordinatesGiveTheSamePaths) {
  const auto shot = [](double x, double y) {
    const std::string world = "POLYGON (" + ring(x, y, x + 20.3, y + 10.1) + ", " +
                              ring(x + 9.1, y + 3.3, x + 10.7, y + 6.9) + ")";
    return finish(Script(world, "duration = 8")
                      .goal("exit", box(x + 19, y + 4, x + 20, y + 6))
                      .crowd(box(x + 1, y + 1, x + 7, y + 9), "count = 60;goal = 'exit'")
                      .load())
        .frame();
  };
  expect_same_people(shot(0, 0), shot(500000, 5700000), 500000, 5700000, 1e-8);
}

}  // namespace
}  // namespace throng::test
