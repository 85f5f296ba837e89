#include "verify/verify.hpp"

#include "engine/column_reader.hpp"
#include "engine/painter.hpp"
#include "kernels/features/pressure/problem.hpp"
#include "reference/reference.hpp"
#include "verify/compare.hpp"
#include "verify/leeway.hpp"
#include "verify/snapshot.hpp"

namespace throng::verification {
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
  Verifier(const bake::Baked& scene, engine::DeviceEngine& cpu, engine::DeviceEngine* cuda,
           engine::DeviceEngine* whole)
      : setting_(scene, true),
        cpu_(cpu),
        cuda_(cuda),
        whole_(whole),
        painter_(scene),
        state_(state_of(cpu)),
        within_tolerance_(setting_.coarse) {
    state_.paint = painter_.canvas();
  }

  Verdict run(const std::function<void(std::int64_t)>& on_step) {
    Verdict verdict;
    verdict.cuda_compared = cuda_ != nullptr;
    const bake::Baked& scene = setting_.scene;
    while (!verdict.difference && verdict.steps < scene.steps &&
           state_.crowd.exited < scene.info.people) {
      paint(verdict.steps++);
      if (cpu_.open_window()) {
        state_.crowd = crowd_of(cpu_);
      }
      for (const Stage stage : kernels::all_stages) {
        if ((verdict.difference = check(stage))) {
          verdict.difference->step = verdict.steps;
          verdict.difference->stage = kernels::name_of(stage);
          break;
        }
      }
      if (!verdict.difference && whole_ != nullptr && (verdict.difference = check_whole_step())) {
        verdict.difference->step = verdict.steps;
        verdict.difference->stage = "whole step";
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
      for (engine::DeviceEngine* engine : {cuda_, whole_}) {
        if (engine != nullptr) engine->set_paint(state_.paint);
      }
    }
  }

  std::optional<Difference> check(Stage stage) {
    cpu_.run_stage(stage);
    if (cuda_ != nullptr) {
      cuda_->run_stage(stage);
    }
    const bool changes_features =
        stage == Stage::think || stage == Stage::decide || stage == Stage::walls;
    const bool changes_jams = stage == Stage::reroute;
    const reference::State before{state_.crowd,
                                  changes_jams ? state_.jams : reference::Jams{},
                                  {},
                                  {},
                                  changes_features ? state_.features : bake::FeatureState{}};
    if (stage == Stage::pressure && setting_.scene.pressure) {
      if (auto difference = judge_pressures(setting_.scene.pressure->settings)) {
        return difference;
      }
    } else {
      reference::run_stage(setting_, stage, state_);
    }
    reference::State got{crowd_of(cpu_),
                         changes_jams ? jams_of(cpu_) : reference::Jams{},
                         {},
                         {},
                         changes_features ? features_of(cpu_) : bake::FeatureState{}};
    const Outcomes outcomes{setting_, stage, before, got, state_};
    std::optional<Difference> difference;
    if (changes_features) {
      difference = compare(features_of, {before.features, got.features, state_.features,
                                         possible_features(outcomes)});
    }
    if (!difference) {
      difference =
          compare(crowd_of, {before.crowd, got.crowd, state_.crowd, possible_crowd(outcomes)});
    }
    if (!difference && cuda_ != nullptr && stage == Stage::retire) {
      difference = between(compare_columns(*cuda_), "cuda", "cpu");
    }
    if (!difference && changes_jams) {
      difference = compare(jams_of, {before.jams, got.jams, state_.jams, possible_jams(outcomes)});
    }
    // The reference goes on from the state of the CPU.
    state_.crowd = std::move(got.crowd);
    if (changes_features) {
      state_.features = std::move(got.features);
    }
    if (changes_jams) {
      state_.jams = std::move(got.jams);
    }
    return difference;
  }

  /// The reference puts the pressures of the CPU into its own problem, and goes on with them.
  std::optional<Difference> judge_pressures(const kernels::pressure::Settings& settings) {
    const std::int64_t capped = state_.pressures.totals.capped;
    state_.pressures = pressures_of(cpu_);
    if (cuda_ != nullptr) {
      if (auto difference = Comparison().compare(pressures_of(*cuda_), state_.pressures)) {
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

  /// A GPU fuses stages when it takes a step in one go, and so runs other kernels.
  std::optional<Difference> check_whole_step() {
    whole_->queue_step();
    const auto compare_part = [&](auto copy) {
      return Comparison().compare(exactly(copy(*whole_), copy(cpu_)));
    };
    std::optional<Difference> difference = compare_part(lasting_crowd_of);
    if (!difference) difference = compare_columns(*whole_);
    if (!difference) difference = compare_part(features_of);
    if (!difference) difference = Comparison().compare(exactly(jams_of(*whole_), state_.jams));
    return between(difference, "cuda", "cpu");
  }

  /// All that the table has, whether or not the reference knows of it.
  std::optional<Difference> compare_columns(engine::DeviceEngine& cuda) {
    engine::ColumnReader got(cuda);
    engine::ColumnReader expected(cpu_);
    for (const bake::Column& column : setting_.scene.columns) {
      if (got.words(column) != expected.words(column)) {
        Difference difference;
        difference.subject = "the crowd";
        difference.quantity = column.name;
        return difference;
      }
    }
    return std::nullopt;
  }

  /// Compares one part of the three states.
  template <class Part, class From>
  std::optional<Difference> compare(Part (*copy)(From&), const Versions<Part>& versions) {
    if (cuda_ != nullptr) {
      if (auto difference = Comparison().compare(exactly(copy(*cuda_), versions.got))) {
        return between(difference, "cuda", "cpu");
      }
    }
    return between(within_tolerance_.compare(versions), "cpu", "reference");
  }

  reference::Setting setting_;
  engine::DeviceEngine& cpu_;
  engine::DeviceEngine* cuda_;
  engine::DeviceEngine* whole_;
  engine::Painter painter_;
  reference::State state_;
  Comparison within_tolerance_;
};

}  // namespace

Verdict verify_engines(const bake::Baked& scene, engine::DeviceEngine& cpu,
                       engine::DeviceEngine* cuda, const std::function<void(std::int64_t)>& on_step,
                       engine::DeviceEngine* whole) {
  return Verifier(scene, cpu, cuda, whole).run(on_step);
}

}  // namespace throng::verification
