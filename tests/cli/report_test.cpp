#include <gtest/gtest.h>

#include "cli/run_result.hpp"
#include "cli/verify_report.hpp"

namespace throng::cli {
namespace {

TEST(VerifyReport, ADifferenceFailsAndNamesStepStageAgentAndValue) {
  Verdict verdict;
  verdict.cuda_compared = true;
  verdict.difference = {"cuda", "cpu", 12, "steer", "agent 17", "vx", 1.25, 1.5, 0};
  testing::internal::CaptureStdout();
  EXPECT_EQ(report(verdict), ExitStatus::failed);
  EXPECT_EQ(testing::internal::GetCapturedStdout(),
            "cuda differs from cpu at step 12, stage steer, for agent 17:\n"
            "  vx is 1.25 on cuda and 1.5 on cpu; they must be equal bit for bit.\n");
}

TEST(RunReport, SaysWhoIsLeftByCrowdAndWhereTheyAreStuck) {
  SceneInfo scene;
  scene.people = 1020;
  scene.crowds = {
      {"stalls", "", "", 0, 1000}, {"staff", "", "", 1000, 5}, {"late", "", "", 1005, 15}};
  RunResult result;
  result.seconds_simulated = 90;
  result.counts = {.spawned = 1008, .present = 4, .exited = 1004, .waiting = 2, .settled = 1};
  result.present_ids = {0, 999, 1005, 1006};
  result.stuck_groups = {{3.04, -7.5, {999, 1005}}};
  result.stuck = 2;
  EXPECT_EQ(to_text(result, scene),
            "After 90.00 s, 1,004 of 1,020 people had left.\n"
            "4 present (1 settled, 2 stuck), 2 waiting for room, 10 not yet due.\n"
            "  stalls: 2 of 1,000 present, 1 stuck\n"
            "  late: 2 of 15 present, 1 stuck\n"
            "Stuck:\n"
            "  2 people at (3.0, -7.5): ids 999, 1005\n");
}

}  // namespace
}  // namespace throng::cli
