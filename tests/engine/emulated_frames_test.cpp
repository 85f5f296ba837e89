// How frames leave the GPU, on the stand-in for the CUDA runtime.

#include <cuda_runtime.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <bit>

#include "api/backends.hpp"
#include "api/baked_scene.hpp"
#include "bake/columns.hpp"
#include "kernels/frame_order.hpp"
#include "pinned.hpp"
#include "standin/control.hpp"
#include "throng/error.hpp"

namespace throng::test {
namespace {

class Frames : public testing::Test {
  void TearDown() override {
    EXPECT_EQ(standin::held(), standin::Held{});
    standin::reset();
  }
};

auto bits_of(const Frame& frame) {
  std::vector<std::tuple<int, double, double, std::array<int, 14>>> people;
  for (const Person& person : frame.people) {
    people.emplace_back(person.id, person.x, person.y,
                        std::bit_cast<std::array<int, 14>>(to_instance(person, {})));
  }
  return std::tuple(frame.time, people, frame.signals_on, frame.doors_shut, frame.attributes);
}

TEST_F(Frames, OneIsAKernelAndACopyThatRunsBesideTheNextSteps) {
  const Scene scene = mind_scene().load();
  Simulation run(scene, on(Backend::cuda));
  Simulation on_cpu(scene, on(Backend::cpu));
  run.advance(30);
  on_cpu.advance(30);
  ASSERT_FALSE(run.frame().doors_shut.empty());

  standin::reset_counts();
  std::future<Frame> pending = run.frame_async();
  const standin::Counts counts = standin::counts();
  EXPECT_EQ(counts.kernels, 1);
  EXPECT_EQ(counts.copies_to_host, 1);
  EXPECT_EQ(counts.pinned_copies, 1);
  EXPECT_EQ(counts.memsets + counts.copies_on_device + counts.copies_to_device, 0);
  EXPECT_EQ(counts.allocations + counts.host_waits, 0);

  // The stand-in runs only what a wait needs, so these steps did not need the copy.
  run.advance(5);
  EXPECT_EQ(standin::pending().kernels, 0);
  EXPECT_EQ(standin::pending().copies_to_host, 1);

  standin::reset_counts();
  EXPECT_EQ(bits_of(pending.get()), bits_of(on_cpu.frame()));
  EXPECT_EQ(standin::counts().host_waits, 1);
}

TEST_F(Frames, SeveralMayBeUnderWayBeDroppedOrOutliveTheirRunOnAnotherGpu) {
  standin::set_machine({.devices = 2});
  const Scene scene = stream_scene("duration = 9").load();
  Simulation on_cpu(scene, on(Backend::cpu));
  std::vector<std::pair<std::future<Frame>, Frame>> frames;
  {
    Simulation run(scene, {Backend::cuda, 1, "", true, 1});
    for (int k = 0; k < 6; ++k) {
      std::ignore = run.frame_async();
      run.advance(20);
      on_cpu.advance(20);
      // The spare has more of everything.
      const Frame spare{9, std::vector<Person>(999), {true}, {true}, {{1}}};
      frames.emplace_back(run.frame_async(spare), on_cpu.frame());
    }
  }
  for (auto& [pending, expected] : frames) EXPECT_EQ(bits_of(pending.get()), bits_of(expected));
}

TEST_F(Frames, AttributesAreThoseOfTheCpu) {
  bake::Baked scene = *api::BakedScene::of(
      Script(box(0, 0, 30, 4), "duration = 5")
          .crowd(box(0, 0, 9, 4), "rate = 9;heading = [1, 0]")
          .crowd(box(9, 0, 12, 4), "count = 20;model = 'city';heading = [0, 1]")
          .load());
  for (bake::Column& column : scene.columns) {
    column.info.shown_to = column.model || column.name == "id" ? 1 : 0;
  }
  const auto frame_on = [&](Backend backend) {
    const auto engine = api::start_engine(scene, on(backend)).engine;
    for (int step = 0; step < 20; ++step) engine->queue_step();
    return engine->take_frame({}, {})();
  };
  const Frame frame = frame_on(Backend::cuda);
  ASSERT_GT(frame.attributes.size(), 1U);
  EXPECT_EQ(frame.attributes[0].back(), frame.people.back().id);
  EXPECT_EQ(bits_of(frame), bits_of(frame_on(Backend::cpu)));
}

TEST_F(Frames, TheirMemoryFollowsThosePresent) {
  Simulation run(Script(box(0, 0, 80, 80), "duration = 9")
                     .goal("all", box(0, 0, 80, 70))
                     .crowd(box(0, 71, 80, 80), "count = 3;heading = [1, 0]")
                     .crowd("", "reserve = 1000000;heading = [1, 0]")
                     .crowd(box(0, 0, 80, 70), "count = 4000;goal = 'all'")
                     .crowd(box(0, 71, 80, 80), "count = 2;heading = [1, 0]")
                     .load(),
                 on(Backend::cuda));
  EXPECT_EQ(run.frame().people.size(), 4005U);
  EXPECT_LT(standin::held().pinned_bytes, 4005U * 80);
  run.advance(3);
  std::vector<int> ids;
  for (const Person& person : run.frame().people) ids.push_back(person.id);
  EXPECT_EQ(ids, (std::vector{0, 1, 2, 1'004'003, 1'004'004}));
  EXPECT_LE(standin::held().pinned_bytes, 65'536U);
  EXPECT_EQ(run.bytes_allocated(), standin::held().bytes);
}

TEST_F(Frames, AfterAnyCallOfOneFailsTheNextIsRight) {
  const Scene scene = Script(box(0, 0, 6, 3)).crowd("", "count = 5;heading = [1, 0]").load();
  const auto expected = bits_of(Simulation(scene, on(Backend::cpu)).frame());
  int errors = 0;
  for (int nth = 1; nth == errors + 1; ++nth) {
    const Simulation run(scene, on(Backend::cuda));
    standin::fail_call(nth);
    try {
      std::ignore = run.frame();
    } catch (const Error&) {
      ++errors;
    }
    EXPECT_EQ(standin::failed_call().empty(), errors < nth);
    standin::fail_call(0);
    EXPECT_EQ(bits_of(run.frame()), expected);
  }
  EXPECT_GT(errors, 10);
}

TEST(IdRanks, CountThosePresentWithALowerIdHoweverFarApartIdsLie) {
  for (const int gap : {1, 63, 64, 65, 7'000'000}) {
    std::vector<int> ids;
    for (int k = 0; k < 300; ++k)
      ids.push_back(k % 3 == 1 ? kernels::nobody : k * 7 % 300 * gap + 5);
    const kernels::IdRanks ranks(kernels::PackedFrame{{300, 0, 0, 0}, ids.data()}, 300);
    std::erase(ids, kernels::nobody);
    std::ranges::sort(ids);
    ASSERT_EQ(ranks.count(), ids.size());
    for (std::size_t rank = 0; rank < ids.size(); ++rank) EXPECT_EQ(ranks.of(ids[rank]), rank);
  }
}

}  // namespace
}  // namespace throng::test
