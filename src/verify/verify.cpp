#include "verify/verify.hpp"

#include "api/backends.hpp"
#include "api/baked_scene.hpp"
#include "engine/painter.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "kernels/cuda/cuda_device.hpp"
#include "kernels/features/pressure/problem.hpp"
#include "reference/reference.hpp"
#include "verify/compare.hpp"
#include "verify/leeway.hpp"

namespace throng {
namespace engine {
namespace {

using kernels::Stage;

std::optional<Difference> between(std::optional<Difference> difference, const char* backend,
                                  const char* against) {
  if (difference) {
    difference->backend = backend;
    difference->against = against;
  }
  return difference;
}

class Verifier {
 public:
  Verifier(const bake::Baked& scene, DeviceEngine& cpu, DeviceEngine* cuda)
      : setting_(scene, true),
        cpu_(cpu),
        cuda_(cuda),
        painter_(scene),
        state_{cpu.crowd(), cpu.jams(), {}, painter_.canvas(), cpu.psyche(), cpu.headways()},
        within_tolerance_(setting_.coarse) {}

  Verdict run(const std::function<void(std::int64_t)>& on_step) {
    Verdict verdict;
    verdict.cuda_compared = cuda_ != nullptr;
    const bake::Baked& scene = setting_.scene;
    while (!verdict.difference && verdict.steps < scene.steps &&
           state_.crowd.exited < scene.info.people) {
      paint(verdict.steps++);
      for (const Stage stage : kernels::all_stages) {
        if ((verdict.difference = check(stage))) {
          verdict.difference->step = verdict.steps;
          verdict.difference->stage = kernels::name_of(stage);
          break;
        }
      }
      if (on_step) {
        on_step(verdict.steps);
      }
    }
    for (const ResultCount& count : within_tolerance_.counts()) {
      verdict.compared += count.compared;
      verdict.borderline += count.borderline;
      if (count.compared > 0) {
        verdict.kinds.push_back(count);
      }
    }
    verdict.worst = within_tolerance_.worst();
    return verdict;
  }

 private:
  void paint(std::int64_t step) {
    if (painter_.catch_up(step)) {
      state_.paint = painter_.canvas();
      cpu_.set_paint(state_.paint);
      if (cuda_ != nullptr) {
        cuda_->set_paint(state_.paint);
      }
    }
  }

  std::optional<Difference> check(Stage stage) {
    cpu_.run_stage(stage);
    if (cuda_ != nullptr) {
      cuda_->run_stage(stage);
    }
    const bool changes_psyche =
        stage == Stage::think || stage == Stage::decide || stage == Stage::walls;
    const bool changes_jams = stage == Stage::reroute;
    const reference::State before{state_.crowd,
                                  changes_jams ? state_.jams : reference::Jams{},
                                  {},
                                  {},
                                  changes_psyche ? state_.psyche : bake::Psyche{}};
    if (stage == Stage::pressure && setting_.scene.pressure) {
      if (auto difference = judge_pressures(setting_.scene.pressure->settings)) {
        return difference;
      }
    } else {
      reference::run_stage(setting_, stage, state_);
    }
    reference::State got{cpu_.crowd(),
                         changes_jams ? cpu_.jams() : reference::Jams{},
                         {},
                         {},
                         changes_psyche ? cpu_.psyche() : bake::Psyche{}};
    const Outcomes outcomes{setting_, stage, before, got, state_};
    std::optional<Difference> difference;
    if (changes_psyche) {
      difference = compare(&DeviceEngine::psyche,
                           {before.psyche, got.psyche, state_.psyche, possible_psyche(outcomes)});
    }
    if (!difference) {
      difference = compare(&DeviceEngine::crowd,
                           {before.crowd, got.crowd, state_.crowd, possible_crowd(outcomes)});
    }
    if (!difference && changes_jams) {
      difference = compare(&DeviceEngine::jams,
                           {before.jams, got.jams, state_.jams, possible_jams(outcomes)});
    }
    // The reference goes on from the state of the CPU.
    state_.crowd = std::move(got.crowd);
    if (changes_psyche) {
      state_.psyche = std::move(got.psyche);
    }
    if (changes_jams) {
      state_.jams = std::move(got.jams);
    }
    return difference;
  }

  /// The reference puts the pressures of the CPU into its own problem, and goes on with them.
  std::optional<Difference> judge_pressures(const kernels::pressure::Settings& settings) {
    const std::int64_t capped = state_.pressures.totals.capped;
    state_.pressures = cpu_.solved();
    if (cuda_ != nullptr) {
      if (auto difference = Comparison().compare(cuda_->solved(), state_.pressures)) {
        return between(difference, "cuda", "cpu");
      }
    }
    reference::run_stage(setting_, Stage::pressure, state_);
    // A solve that hit its cap has owned up to a larger residual.
    const kernels::SolveTotals& totals = state_.pressures.totals;
    const double claimed = totals.capped > capped ? totals.worst_residual : settings.tolerance;
    const double urgency = kernels::pressure::urgency_of(settings, static_cast<float>(setting_.dt));
    return between(within_tolerance_.compare_residual(state_.pressures, claimed, urgency), "cpu",
                   "reference");
  }

  /// Compares one part of the three states.
  template <class Part>
  std::optional<Difference> compare(Part (DeviceEngine::*copy)(), const Versions<Part>& versions) {
    if (cuda_ != nullptr) {
      if (auto difference = Comparison().compare(exactly((cuda_->*copy)(), versions.got))) {
        return between(difference, "cuda", "cpu");
      }
    }
    return between(within_tolerance_.compare(versions), "cpu", "reference");
  }

  reference::Setting setting_;
  DeviceEngine& cpu_;
  DeviceEngine* cuda_;
  Painter painter_;
  reference::State state_;
  Comparison within_tolerance_;
};

}  // namespace

Verdict verify_engines(const bake::Baked& scene, DeviceEngine& cpu, DeviceEngine* cuda,
                       const std::function<void(std::int64_t)>& on_step) {
  return Verifier(scene, cpu, cuda).run(on_step);
}

}  // namespace engine

Verdict verify(const Scene& scene, const BackendOptions& options,
               const std::function<void(std::int64_t)>& on_step) {
  if (options.backend == Backend::cuda) {
    engine::require_cuda();
  }
  const auto baked = engine::BakedScene::of(scene);
  const kernels::CudaProbe probe = kernels::probe_cuda();
  engine::DeviceEngine cpu(*baked, kernels::make_cpu_device(options.threads, options.simd));
  std::optional<engine::DeviceEngine> cuda;
  if (probe.usable) {
    cuda.emplace(*baked, kernels::make_cuda_device(options.cuda_graph));
  }
  Verdict verdict = engine::verify_engines(*baked, cpu, cuda ? &*cuda : nullptr, on_step);
  verdict.cuda_note = probe.note;
  return verdict;
}

}  // namespace throng
