#include "throng/verify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/setup_stage.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/progress.hpp"
#include "cli/setup_progress.hpp"
#include "cli/verify_report.hpp"
#include "cli/words.hpp"

namespace throng::cli {
namespace {

Verdict verify_with_progress(const Scene& scene, const BackendOptions& options,
                             SetupProgress& setup) {
  begin_stage("starting the back ends");
  Progress progress;
  const double most_steps = scene.info().duration / scene.info().time_step;
  return verify(scene, options, [&](std::int64_t steps) {
    setup.finish();
    if (!progress.due()) return;
    const auto done = static_cast<double>(steps);
    progress.show(
        std::min(done / most_steps, 1.0),
        fmt::format("step {}, {:.1f} steps/s", grouped(steps), done / progress.seconds()));
  });
}

}  // namespace

ExitStatus execute(const VerifyRequest& request) {
  SetupProgress setup(request.scene);
  const Scene scene = Scene::load(request.scene, request.overrides);
  print_warnings(scene.info());
  const Verdict verdict = verify_with_progress(scene, request.backend, setup);
  setup.finish();
  return report(verdict);
}

}  // namespace throng::cli
