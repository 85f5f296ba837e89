// Every model and feature, briefly, on `cpu` and on the stand-in. CI also runs these sanitized.

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include "support.hpp"

namespace throng::test {
namespace {

/// All the ways to look at a run, as one text.
std::string look_at(Simulation& run) {
  const Frame frame = run.frame();
  std::vector<std::int32_t> ids;
  for (const Person& person : frame.people) {
    if (person.id % 64 == 0) ids.push_back(person.id);
  }
  return fmt::format("{:016x} {} {} {} {} {} {} {} {}", run.state_hash(), frame.people.size(),
                     run.stuck().size(), run.tally().panicked, run.exposures().size(),
                     run.take_events().size(), run.routes(ids).size(), run.grid().size(),
                     run.markers({5, 5}, 3).size());
}

/// Each back end takes a first half, and goes on from the checkpoint of the other.
void expect_back_ends_to_agree(const Script& script) {
  const Scene scene = script.load();
  // Of the instruction sets, only this one is sanitized in CI.
  const std::array options{on(Backend::cpu, 2, "scalar"), on(Backend::cuda)};
  const auto half = static_cast<std::int64_t>(scene.info().duration / scene.info().time_step / 2);
  const std::filesystem::path file = fmt::format("{}short-{}.saved", testing::TempDir(), getpid());
  std::array<std::string, 2> seen;
  for (std::size_t first = 0; first < options.size(); ++first) {
    Simulation run(scene, options[first]);
    run.keep_events();
    run.advance(half);
    seen[first] = look_at(run);
    run.save(file);
    run = Simulation::resume(scene, file, options[1 - first]);
    run.advance_timed();
    run.advance(half);
    seen[first] += ", then " + look_at(run);
    EXPECT_GT(run.counts().agent_steps, 0);
  }
  std::filesystem::remove(file);
  EXPECT_EQ(seen[0], seen[1]);
}

TEST(ShortRuns, BackEndsAgreeOnEachModelAlone) {
  for (const std::string& model : inspect_machine().models) {
    SCOPED_TRACE(model);
    expect_back_ends_to_agree(
        Script(room_with_door(8, 1), fmt::format("duration = 2;model = '{}'", model))
            .goal("out", box(12, 0, 13, 8))
            .crowd(box(4, 0, 8, 8), "count = 70;goal = 'out'"));
  }
}

TEST(ShortRuns, BackEndsAgreeOnEachSolverOfPressure) {
  for (const char* solver : {"multigrid", "mprgp", "sor"}) {
    SCOPED_TRACE(solver);
    expect_back_ends_to_agree(mixed_scene("duration = 0.8", solver));
  }
}

TEST(ShortRuns, BackEndsAgreeOnAJamThatNeedsSeveralLevels) {
  expect_back_ends_to_agree(Script(box(0, 0, 60, 40), "duration = 0.16;model = 'aggregate'")
                                .goal("middle", "POINT (30 20)")
                                .crowd("", "count = 6400;goal = 'middle'"));
}

TEST(ShortRuns, BackEndsAgreeOnABusyScene) { expect_back_ends_to_agree(busy_scene()); }
TEST(ShortRuns, BackEndsAgreeOnMarkers) { expect_back_ends_to_agree(marker_scene("duration = 2")); }
TEST(ShortRuns, BackEndsAgreeOnMinds) { expect_back_ends_to_agree(mind_scene()); }
TEST(ShortRuns, BackEndsAgreeOnStreets) { expect_back_ends_to_agree(street_scene()); }
TEST(ShortRuns, BackEndsAgreeOnDirection) { expect_back_ends_to_agree(directed_scene()); }
TEST(ShortRuns, BackEndsAgreeOnAStream) {
  expect_back_ends_to_agree(stream_scene("duration = 24"));
}

}  // namespace
}  // namespace throng::test
