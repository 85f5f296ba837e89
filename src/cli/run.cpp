#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "cli/recording.hpp"
#include "cli/run_result.hpp"
#include "cli/setup_progress.hpp"
#include "cli/stopwatch.hpp"
#include "cli/words.hpp"
#include "throng/error.hpp"

namespace throng::cli {
namespace {

/// Each call of `advance` waits for the device, so steps are taken in batches: long enough to hide
/// that wait, and short enough for progress and Ctrl-C to feel prompt.
std::int64_t next_batch(std::int64_t steps_taken, double seconds_taken) {
  constexpr double batch_seconds = 0.1;
  constexpr double longest_batch = 256;  // An empty world is fast until a crowd arrives.
  const auto steps = static_cast<double>(steps_taken);
  const double fitting = steps * batch_seconds / std::max(seconds_taken, 1e-9);
  return static_cast<std::int64_t>(std::clamp(fitting, 1.0, longest_batch));
}

void show_progress(Progress& progress, const Simulation& simulation, const SceneInfo& scene,
                   const Counts& at_start) {
  const Counts counts = simulation.counts();
  // The run ends with the duration or with the last person, whichever comes first.
  const double share_gone =
      static_cast<double>(counts.exited) / std::max(static_cast<double>(scene.people), 1.0);
  const double rate =
      static_cast<double>(counts.agent_steps - at_start.agent_steps) / progress.seconds();
  progress.show(std::min(std::max(simulation.time() / scene.duration, share_gone), 1.0),
                fmt::format("at {:.0f} s, {} present, {}", simulation.time(),
                            grouped(counts.present), rate_text(rate)));
}

/// A failure loses no frame that was whole before it.
void advance(Simulation& simulation, std::int64_t steps, Recording& recording) {
  try {
    simulation.advance(steps);
  } catch (...) {
    try {
      recording.finish_frames();
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the first failure is the cause.
    }
    throw;
  }
}

/// Returns the wall time spent inside steps.
double run_to_end(Simulation& simulation, const SceneInfo& scene, Recording& recording) {
  Progress progress;
  double step_seconds = 0;
  std::int64_t batch = 1;
  const Counts at_start = simulation.counts();
  recording.observe(simulation);
  while (!simulation.finished() && !interrupted()) {
    const std::int64_t steps = std::min(batch, recording.next_step() - simulation.counts().steps);
    const Stopwatch stopwatch;
    advance(simulation, steps, recording);
    const double seconds = stopwatch.seconds();
    step_seconds += seconds;
    batch = next_batch(steps, seconds);
    recording.observe(simulation);
    if (progress.due()) show_progress(progress, simulation, scene, at_start);
  }
  recording.finish_frames();
  return step_seconds;
}

RunResult result_of(const Simulation& simulation, const SceneInfo& scene) {
  RunResult result;
  result.backend = simulation.backend();
  result.counts = simulation.counts();
  result.seconds_simulated = simulation.time();
  if (result.counts.exited == scene.people) result.evacuation_seconds = simulation.time();
  result.interrupted = !simulation.finished();
  result.stuck_groups = simulation.stuck();
  for (const StuckGroup& group : result.stuck_groups) result.stuck += std::ssize(group.ids);
  for (const Person& person : simulation.frame().people) result.present_ids.push_back(person.id);
  result.state_hash = simulation.state_hash();
  result.pressure = simulation.pressure_report();
  return result;
}

}  // namespace

ExitStatus execute(const RunRequest& request) {
  request.output.check();

  SetupProgress progress(request.scene);
  const Stopwatch setup;
  Scene scene = Scene::load(request.scene, request.overrides);
  if (request.resume) scene = scene.as_saved_in(*request.resume);
  print_warnings(scene.info());
  Simulation simulation = request.resume
                              ? Simulation::resume(scene, *request.resume, request.backend)
                              : Simulation(scene, request.backend);
  const double setup_seconds = setup.seconds();
  const Counts at_start = simulation.counts();

  catch_interrupts();
  Recording recording(request, scene.info(), simulation);
  progress.finish();
  print_backend(simulation);
  const double step_seconds = run_to_end(simulation, scene.info(), recording);

  RunResult result = result_of(simulation, scene.info());
  result.resumed_from = at_start;
  result.setup_seconds = setup_seconds;
  result.step_seconds = step_seconds;

  recording.close(simulation, !result.interrupted);
  if (request.summary) write_file(*request.summary, to_json(result));
  print_report(to_text(result, scene.info()) + recording.publish(), request.outputs());
  recording.require_frames();
  return result.interrupted ? ExitStatus::failed : ExitStatus::done;
}

}  // namespace throng::cli
