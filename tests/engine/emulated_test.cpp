// What only the stand-in for the CUDA runtime can show.

#include <cuda_runtime.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <set>
#include <thread>

#include "api/baked_scene.hpp"
#include "engine/device_engine.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "kernels/cuda/cuda_device.hpp"
#include "pinned.hpp"
#include "standin/control.hpp"
#include "throng/error.hpp"

namespace throng::test {
namespace {

using testing::HasSubstr;

class StandIn : public testing::Test {
  void TearDown() override { standin::reset(); }
};

TEST_F(StandIn, EveryThreadOrderGivesThePinnedHash) {
  using standin::Order;
  for (const Pinned& pinned : pinned_runs()) {
    const Scene scene = pinned.script.load();
    std::uint64_t seed = 0;
    for (const Order order : {Order::reversed, Order::random, Order::random}) {
      standin::set_order(order, ++seed);
      EXPECT_EQ(final_hash(scene, on(Backend::cuda)), pinned.hash) << pinned.name << ' ' << seed;
    }
  }
}

TEST_F(StandIn, StepsMakeNoAllocationCopyOrWait) {
  for (const bool graph : {true, false}) {
    Simulation run((graph ? mind_scene() : busy_scene()).load(), {Backend::cuda, 0, "", graph});
    standin::reset_counts();
    run.advance(100);
    const standin::Counts counts = standin::counts();
    EXPECT_EQ(counts.allocations + counts.frees + counts.copies_to_device, 0);
    // The counters are read once, after all hundred.
    EXPECT_EQ(counts.copies_to_host, 1);
    EXPECT_EQ(counts.host_waits, 1);
    EXPECT_EQ(counts.graph_launches, graph ? 100 : 0);
    EXPECT_EQ(counts.launches, graph ? 0 : counts.kernels);
  }
}

TEST_F(StandIn, StagesAreFusedAsFarAsTheSceneAllows) {
  const auto launches = [](const std::string& model, const std::string& more = "") {
    Simulation run(Script(box(0, 0, 40, 40), "duration = 1;model = '" + model + "'")
                       .goal("east", box(39, 0, 40, 40))
                       .crowd("", "count = 100;goal = 'east'")
                       .add(more)
                       .load(),
                   on(Backend::cuda));
    standin::reset_counts();
    run.advance(1);
    const standin::Counts counts = standin::counts();
    EXPECT_EQ(counts.graph_launches, 1);
    // CUB's scan is two kernels, which the stand-in counts as one.
    return counts.kernels + counts.memsets + 1;
  };
  EXPECT_EQ(launches("hidac"), 7);
  EXPECT_EQ(launches("natural", "[[measure]];name = 'middle';line = [[20, 0], [20, 40]]"), 7);
  EXPECT_EQ(launches("orca"), 11);
  EXPECT_EQ(launches("natural", "[[crowd]];count = 5;goal = 'east';model = 'hidac'"), 11);
}

TEST_F(StandIn, MarkersNeedNoCopyOrWaitBetweenStrokes) {
  Simulation run(marker_scene().load(), on(Backend::cuda));
  run.advance(26);
  standin::reset_counts();
  run.advance(10);
  const standin::Counts counts = standin::counts();
  EXPECT_EQ(counts.allocations + counts.frees + counts.copies_to_device, 0);
  EXPECT_EQ(counts.host_waits, 1);
  EXPECT_EQ(counts.graph_launches, 10);
}

TEST_F(StandIn, ThePressureSolveIteratesWithNoWaitOrCopy) {
  for (const std::string solver : {"multigrid", "mprgp", "sor"}) {
    Simulation run(mixed_scene("duration = 1", solver).load(), on(Backend::cuda));
    standin::reset_counts();
    run.advance(20);
    const standin::Counts counts = standin::counts();
    EXPECT_GT(run.pressure_report().value_or(PressureReport{}).iterations, 5) << solver;
    EXPECT_EQ(counts.allocations + counts.frees + counts.copies_to_device, 0);
    EXPECT_EQ(counts.copies_to_host + counts.host_waits, 2);
    EXPECT_EQ(counts.graph_launches, 20);
  }
}

/// Too long for one block to solve, so its graph has loops.
Scene scene_with_loops() {
  return Script(box(0, 0, 3, 500), "duration = 1;model = 'aggregate'")
      .add("[pressure];solver = 'sor'")
      .crowd("", "count = 3;heading = [1, 0]")
      .load();
}

TEST_F(StandIn, AnyCallThatFailsWhileALoopIsRecordedIsAnErrorAndLeaksNothing) {
  const Scene scene = scene_with_loops();
  std::set<std::string> failed;
  for (int call = 1;; ++call) {
    standin::fail_call(call);
    try {
      const Simulation run(scene, on(Backend::cuda));
      if (standin::failed_call().empty()) break;
    } catch (const Error&) {
      failed.insert(standin::failed_call());
    }
    ASSERT_EQ(standin::held(), standin::Held{}) << standin::failed_call();
  }
  EXPECT_THAT(failed,
              testing::IsSupersetOf({"cudaGraphAddNode", "cudaStreamBeginCaptureToGraph",
                                     "cudaGraphConditionalHandleCreate", "cudaStreamEndCapture"}));
}

TEST_F(StandIn, TooLittleDeviceMemoryIsAClearErrorAndLeaksNothing) {
  standin::set_machine({.memory_bytes = 4 << 20});
  const Scene scene = pinned_runs()[1].script.load();
  EXPECT_THAT([&] { Simulation(scene, on(Backend::cuda)); },
              testing::ThrowsMessage<Error>(
                  AllOf(HasSubstr("memory"), HasSubstr("the crowd"), HasSubstr("--backend cpu"))));
  EXPECT_EQ(standin::held(), standin::Held{});
}

Script open_field(const std::string& more) {
  return Script(box(0, 0, 80, 80), "duration = 20")
      .crowd("", "count = 200;heading = [1, 0]")
      .add(more);
}

TEST_F(StandIn, AReserveCostsNoLaunchAndNoMemoryUntilItIsUsed) {
  const auto cost = [](const std::string& more) {
    Simulation run(open_field(more).load(), on(Backend::cuda));
    standin::reset_counts();
    run.advance(10);
    return std::pair(standin::counts().kernels, run.bytes_allocated());
  };
  const auto [launches, bytes] = cost("[[crowd]];reserve = 1000000;heading = [1, 0]");
  EXPECT_EQ(launches, cost("").first);
  EXPECT_LT(bytes, cost("").second + 300'000);
}

TEST_F(StandIn, ARunThatFailsToGrowGoesOnOnceItCan) {
  const Scene scene = open_field("[[crowd]];reserve = 5000;heading = [0, 1];knowledge = 1").load();
  std::vector<Point> places;
  for (int row = 1; row < 40; ++row) {
    for (int column = 1; column < 40; ++column) places.push_back({2.0 * column, 2.0 * row});
  }
  const auto started = [&](Backend backend) {
    Simulation run(scene, on(backend));
    run.advance(2);
    run.add("crowd 2", places);
    return run;
  };
  Simulation whole = started(Backend::cpu);
  const std::uint64_t before = whole.state_hash();
  whole.advance(2);

  // Each try gets a little further before its memory runs out.
  Simulation run = started(Backend::cuda);
  ASSERT_EQ(run.state_hash(), before);
  int failures = 0;
  for (std::size_t limit = standin::held().bytes; run.counts().steps == 2; limit += 10'000) {
    standin::set_machine({.memory_bytes = limit});
    try {
      run.advance(2);
    } catch (const Error& error) {
      ++failures;
      EXPECT_THAT(error.what(), HasSubstr("memory"));
      standin::set_machine({});
      ASSERT_EQ(run.state_hash(), before);
    }
  }
  standin::set_machine({});
  EXPECT_GT(failures, 10);
  EXPECT_EQ(run.state_hash(), whole.state_hash());
}

TEST_F(StandIn, RowsAreReusedAsOnTheCpu) {
  const auto scene = api::BakedScene::of(stream_scene("duration = 40").load());
  standin::set_order(standin::Order::random, 1);
  engine::DeviceEngine cuda(*scene, kernels::make_cuda_device(true), false, {8, 1});
  engine::DeviceEngine cpu(*scene, kernels::make_cpu_device(1, ""));
  for (int step = 0; step < scene->steps; ++step) {
    cuda.queue_step();
    cpu.queue_step();
  }
  EXPECT_EQ(cuda.state_hash(), cpu.state_hash());
  EXPECT_GT(cuda.counters().spawned, cuda.rows());
}

TEST_F(StandIn, WithNoDriverAutoTakesTheCpuAndSaysWhy) {
  standin::set_machine({.driver_version = 0});
  const Scene scene = busy_scene().load();
  const Simulation run(scene);
  EXPECT_EQ(run.backend(), Backend::cpu);
  EXPECT_THAT(run.backend_note(), HasSubstr("driver"));
  EXPECT_EQ(run.backend_warning(), "");
  EXPECT_THAT([&] { Simulation(scene, on(Backend::cuda)); },
              testing::ThrowsMessage<Error>(HasSubstr("driver")));
}

int current_device() {
  int device = -1;
  cudaGetDevice(&device);
  return device;
}

/// Reaches every method of the device.
std::uint64_t hash_after_use(Simulation& run) {
  run.advance(2);
  const std::vector<std::int32_t> ids = run.add("extras", {{10, 6}});
  run.steer({{ids[0], 0, 1}});
  run.advance_timed();
  EXPECT_NE(run.instances(), nullptr);
  EXPECT_FALSE(run.frame().people.empty());
  return run.state_hash();
}

TEST_F(StandIn, ARunKeepsToItsGpuAndLeavesTheCallersCurrent) {
  standin::set_machine({.devices = 2});
  const Scene scene = directed_scene().load();
  Simulation on_cpu(scene, on(Backend::cpu));
  EXPECT_EQ(on_cpu.device(), std::nullopt);
  const std::uint64_t expected = hash_after_use(on_cpu);
  {
    Simulation chosen(scene, {Backend::automatic, 1, "", true, 1});
    EXPECT_EQ(chosen.device(), 1);
    EXPECT_THAT(chosen.backend_note(), HasSubstr("GPU 1"));
    EXPECT_EQ(hash_after_use(chosen), expected);
  }
  EXPECT_EQ(current_device(), 0);

  cudaSetDevice(1);
  Simulation by_default(scene, on(Backend::cuda));
  EXPECT_EQ(by_default.device(), 1);
  std::thread([&] {
    Simulation run = std::move(by_default);
    EXPECT_EQ(hash_after_use(run), expected);
    EXPECT_EQ(current_device(), 0);
  }).join();
  EXPECT_EQ(standin::held(), standin::Held{});
}

TEST_F(StandIn, AGpuThatDoesNotExistIsBadInput) {
  const Scene scene = Script(box(0, 0, 6, 3)).load();
  const auto refuses = [&](int device, const char* words) {
    for (const Backend backend : {Backend::automatic, Backend::cuda}) {
      EXPECT_THAT(([&] {
                    Simulation(scene, {backend, 1, "", true, device});
                  }),
                  testing::ThrowsMessage<InputError>(HasSubstr(words)));
    }
  };
  standin::set_machine({.devices = 2});
  refuses(2, "no GPU 2: 0 is Emulated GPU (sm_75, 8.0 GB), 1 is Emulated GPU");
  refuses(-1, "no GPU -1: 0 is");
  standin::set_machine({.driver_version = 0});
  refuses(0, "no GPU 0: no NVIDIA driver");
}

TEST_F(StandIn, InstancesTakeTheirPlaceInTheCallersStreamWithNoWait) {
  Simulation run(open_field("").load(), on(Backend::cuda));
  run.advance(3);
  const Frame frame = run.frame();
  std::vector<Instance> read(frame.people.size());
  const std::size_t bytes = read.size() * sizeof(Instance);
  void* memory = nullptr;
  cudaStream_t stream = nullptr;
  ASSERT_EQ(cudaMalloc(&memory, bytes), cudaSuccess);
  ASSERT_EQ(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), cudaSuccess);

  standin::reset_counts();
  cudaMemsetAsync(memory, 7, bytes, stream);
  run.queue_instances(static_cast<Instance*>(memory), stream);
  cudaMemcpyAsync(read.data(), memory, bytes, cudaMemcpyDeviceToHost, stream);
  EXPECT_EQ(standin::counts().host_waits, 0);
  cudaStreamDestroy(stream);
  cudaFree(memory);
  for (const Person& person : frame.people) EXPECT_EQ(read.at(person.id).vx, person.vx);
}

/// Makes each call of CUDA fail in turn, while `start` makes a run of that hash.
void expect_fallback_from_any_call(const std::function<Simulation(Backend)>& start) {
  const std::uint64_t hash = start(Backend::cpu).state_hash();
  int fallbacks = 0;
  for (int nth = 1; nth == 1 || !standin::failed_call().empty(); ++nth) {
    standin::fail_call(nth);
    Simulation run = start(Backend::automatic);
    SCOPED_TRACE(fmt::format("call {}, {}", nth, standin::failed_call()));
    if (run.backend() == Backend::cuda) {
      // Only what releases something has nobody to tell.
      ASSERT_THAT(standin::failed_call(),
                  testing::MatchesRegex("|.*(Free|Destroy|Synchronize).*|cudaGetDevice"));
      ASSERT_EQ(run.backend_warning(), "");
      if (standin::failed_call().empty()) standin::fail_call(0);
    } else {
      ++fallbacks;
      ASSERT_THAT(run.backend_note(), HasSubstr("cudaErrorUnknown"));
      ASSERT_THAT(run.backend_warning(), HasSubstr("cudaErrorUnknown"));
      ASSERT_EQ(run.device(), std::nullopt);
      ASSERT_EQ(standin::held(), standin::Held{});
    }
    ASSERT_EQ(run.state_hash(), hash);
  }
  EXPECT_GT(fallbacks, 100);
  standin::fail_call(20);
  EXPECT_THROW(start(Backend::cuda), Error);
}

TEST_F(StandIn, AutoTakesTheCpuIfAnyCallFailsAtTheStart) {
  const Scene scene = scene_with_loops();
  expect_fallback_from_any_call([&](Backend backend) { return Simulation(scene, on(backend)); });
}

TEST_F(StandIn, AutoTakesTheCpuIfAnyCallFailsWhileACheckpointIsResumed) {
  const Scene scene = Script(box(0, 0, 3, 3)).crowd("", "count = 3;heading = [1, 0]").load();
  const auto file =
      std::filesystem::temp_directory_path() / fmt::format("throng-{}.saved", getpid());
  Simulation first(scene, on(Backend::cpu));
  first.steer({{2, 0, 1}});
  first.advance(5);
  first.save(file);
  expect_fallback_from_any_call(
      [&](Backend backend) { return Simulation::resume(scene, file, on(backend)); });
  std::filesystem::remove(file);
}

}  // namespace
}  // namespace throng::test
