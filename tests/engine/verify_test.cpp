#include "verify/verify.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "api/baked_scene.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "pinned.hpp"

namespace throng::test {
namespace {

using kernels::Stage;

TEST(Verify, TheCpuAgreesWithTheReferenceAndAlmostNothingIsExcused) {
  for (const Script& script :
       {busy_scene("duration = 20"), busy_scene("duration = 8;model = 'hidac'"),
        busy_scene("duration = 8;time_step = 0.1"), pinned_runs()[2].script,
        mixed_scene("duration = 15"), mixed_scene("duration = 6;time_step = 0.1", "mprgp"),
        mixed_scene("duration = 1;time_step = 0.01", "sor"), marker_scene("duration = 20"),
        marker_scene("duration = 8;time_step = 0.1"),
        marker_scene("duration = 1.5;time_step = 0.01"), mind_scene("duration = 50"),
        mind_scene("duration = 12;time_step = 0.1"), street_scene("duration = 45"),
        street_scene("duration = 12;time_step = 0.1"), directed_scene("duration = 25")}) {
    const Verdict verdict = verify(script.load());
    ASSERT_FALSE(verdict.difference)
        << "in the scene of " << script.load().info().people
        << " people: " << verdict.difference->step << ' ' << verdict.difference->stage << ' '
        << verdict.difference->quantity << ' ' << verdict.difference->subject << ' '
        << verdict.difference->value << ' ' << verdict.difference->expected;
    EXPECT_GT(verdict.compared, 1000);
    EXPECT_GT(verdict.worst, 0);
    std::int64_t excused = 0;
    for (const ResultCount& count : verdict.kinds) {
      EXPECT_LT(count.borderline, 10 + count.compared / 2000) << count.kind;
      excused += count.borderline;
    }
    EXPECT_EQ(verdict.borderline, excused);
  }
}

TEST(Verify, TheReferenceOnItsOwnEmptiesARoomAsFastAsTheCpu) {
  for (const std::string model : {"natural", "hidac", "aggregate", "orca", "biocrowds", "city"}) {
    const Scene scene = Script(room_with_door(8, model == "orca" ? 2 : 1.2))
                            .goal("exit", box(12, 0, 13, 8))
                            .crowd(box(0, 0, 7, 8), "count = 80;goal = 'exit'")
                            .load({model, {}, {}});
    Simulation reference(scene, on(Backend::reference));
    Inspector(scene).supervise(reference);
    EXPECT_EQ(reference.counts().exited, 80) << model;
    EXPECT_NEAR(reference.time() / finish(scene).time(), 1, 0.12) << model;
  }
}

/// A CPU device that spoils the speed of person 7 after `steer` in step 5, or else the pressures.
class FaultyDevice final : public kernels::Device {
 public:
  explicit FaultyDevice(float (*spoil)(float), Stage stage = Stage::steer)
      : spoil_(spoil), stage_(stage) {}

  [[nodiscard]] std::string description() const override { return "faulty"; }
  void* allocate(std::size_t bytes, const char* purpose) override {
    return cpu_->allocate(bytes, purpose);
  }
  [[nodiscard]] std::size_t bytes_allocated() const override { return cpu_->bytes_allocated(); }
  void upload(void* to, const void* from, std::size_t bytes) override {
    cpu_->upload(to, from, bytes);
  }
  void download(void* to, const void* from, std::size_t bytes) override {
    cpu_->download(to, from, bytes);
  }
  void download_by_id(const std::int32_t* ids, int count,
                      std::span<const kernels::ColumnCopy> columns) override {
    cpu_->download_by_id(ids, count, columns);
  }
  void prepare(const std::array<kernels::Step, 2>& steps) override {
    cpu_->prepare(steps_ = steps);
  }
  void queue_step(int turn) override {
    for (const Stage stage : kernels::all_stages) run_stage(stage, turn);
  }
  kernels::PendingFrame take_frame(const kernels::FrameRequest& request, int turn,
                                   Frame spare) override {
    return cpu_->take_frame(request, turn, std::move(spare));
  }
  void write_instances(Instance* by_id, int turn, kernels::CallerStream stream) override {
    cpu_->write_instances(by_id, turn, stream);
  }
  void write_rows(Instance* by_row, int* ids, int turn, kernels::CallerStream stream) override {
    cpu_->write_rows(by_row, ids, turn, stream);
  }
  void release(void* memory) noexcept override { cpu_->release(memory); }
  void copy(void* to, const void* from, std::size_t bytes) override { cpu_->copy(to, from, bytes); }
  void upload_rows(int* table, int words, std::span<const int> rows, const int* values) override {
    cpu_->upload_rows(table, words, rows, values);
  }

  double run_stage(Stage stage, int turn) override {
    const double seconds = cpu_->run_stage(stage, turn);
    const kernels::Step& step = steps_.at(static_cast<std::size_t>(turn));
    if (stage != stage_ || step.counters->step != 4) {
      return seconds;
    }
    if (stage == Stage::pressure) {
      float* const pressure = step.pressure.pressure[kernels::pressure::outer];
      const int nodes = step.pressure.occupied.capacity * kernels::strip_nodes;
      float& highest = *std::max_element(pressure, pressure + nodes);
      highest = spoil_(highest);
    }
    for (int slot = 0; stage == Stage::steer && slot < step.binned(); ++slot) {
      if (step.agents.id[slot] == 7) {
        step.agents.speed[slot] = spoil_(step.agents.speed[slot]);
      }
    }
    return seconds;
  }

 private:
  std::unique_ptr<kernels::Device> cpu_ = kernels::make_cpu_device(1, "");
  std::array<kernels::Step, 2> steps_{};
  float (*spoil_)(float);
  Stage stage_;
};

void expect_fault_found(const Verdict& verdict, const char* backend, const char* against) {
  ASSERT_TRUE(verdict.difference);
  EXPECT_EQ(verdict.difference->backend, backend);
  EXPECT_EQ(verdict.difference->against, against);
  EXPECT_EQ(verdict.difference->step, 5);
  EXPECT_EQ(verdict.difference->stage, "steer");
  EXPECT_EQ(verdict.difference->subject, "agent 7");
  EXPECT_EQ(verdict.difference->quantity, "speed");
}

TEST(Verify, NamesTheStepStageAndAgentOfOneWrongBit) {
  const auto scene = api::BakedScene::of(busy_scene().load());
  engine::DeviceEngine cpu(*scene, kernels::make_cpu_device(1, ""));
  engine::DeviceEngine cuda(*scene, std::make_unique<FaultyDevice>(
                                        [](float speed) { return std::nextafter(speed, 9.0F); }));
  expect_fault_found(verification::verify_engines(*scene, cpu, &cuda, {}), "cuda", "cpu");
}

TEST(Verify, FindsADifferenceThatOnlyWholeStepsHave) {
  const auto scene = api::BakedScene::of(busy_scene().load());
  engine::DeviceEngine cpu(*scene, kernels::make_cpu_device(1, ""));
  engine::DeviceEngine whole(*scene, std::make_unique<FaultyDevice>([](float) { return 9.0F; }));
  const Difference found = verification::verify_engines(*scene, cpu, nullptr, {}, &whole)
                               .difference.value_or(Difference{});
  EXPECT_EQ(found.step, 5);
  EXPECT_EQ(found.stage, "whole step");
  EXPECT_EQ(found.subject, "agent 7");
  EXPECT_EQ(found.quantity, "speed");
}

TEST(Verify, TheReferenceCatchesASmallErrorAndANan) {
  const auto scene = api::BakedScene::of(busy_scene().load());
  for (const auto spoil :
       {+[](float speed) { return speed + 0.002F; }, +[](float) { return NAN; }}) {
    engine::DeviceEngine cpu(*scene, std::make_unique<FaultyDevice>(spoil));
    expect_fault_found(verification::verify_engines(*scene, cpu, nullptr, {}), "cpu", "reference");
  }
}

TEST(Verify, TheReferenceCatchesAPressureThatDoesNotSolveItsProblem) {
  const auto scene = api::BakedScene::of(mixed_scene().load());
  for (const auto spoil :
       {+[](float pressure) { return pressure + 0.03F; }, +[](float) { return NAN; }}) {
    engine::DeviceEngine cpu(*scene, std::make_unique<FaultyDevice>(spoil, Stage::pressure));
    const Difference found =
        verification::verify_engines(*scene, cpu, nullptr, {}).difference.value_or(Difference{});
    EXPECT_EQ(found.step, 5);
    EXPECT_EQ(found.quantity, "residual");
  }
}

}  // namespace
}  // namespace throng::test
