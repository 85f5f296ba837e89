#include "cli/recording.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include "standin/control.hpp"
#include "tests/engine/support.hpp"

namespace throng::cli {
namespace {

TEST(Recording, EachFrameIsCopiedBesideTheStepsThatFollowIt) {
  const Scene scene =
      test::Script(test::box(0, 0, 6, 3)).crowd("", "count = 5;heading = [1, 0]").load();
  Simulation run(scene, test::on(Backend::cuda));
  RunRequest request;
  request.output.files = {std::filesystem::temp_directory_path() /
                          ("throng-" + std::to_string(getpid()) + ".csv")};
  request.output.fps = 7;
  Recording recording(request, scene.info(), run);
  recording.observe(run);
  for (int frame = 0; frame < 6; ++frame) {
    standin::reset_counts();
    run.advance(recording.next_step() - run.counts().steps);
    EXPECT_EQ(standin::pending().copies_to_host, 1);
    recording.observe(run);
    // For the steps, and for the frame before them.
    EXPECT_EQ(standin::counts().host_waits, 2);
    EXPECT_EQ(standin::counts().launches, 1);
    EXPECT_EQ(standin::counts().allocations, 0);
  }
}

}  // namespace
}  // namespace throng::cli
