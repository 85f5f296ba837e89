// What only the stand-in can show: other machines, failing calls and counts.
#include <gtest/gtest.h>

#include <functional>
#include <numeric>
#include <set>

#include "kernels/cuda/cuda_device.hpp"
#include "standin/control.hpp"
#include "tests/cuda/small_step.hpp"
#include "throng/error.hpp"

namespace throng::kernels {
namespace {

class CudaOnStandin : public testing::Test {
 protected:
  void SetUp() override { standin::reset(); }
  void TearDown() override { standin::reset(); }
};

/// Empty if `action` throws no `Error`.
std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

void download_sorted(Device& device, const int* ids, int count) {
  std::vector<int> sorted(count);
  const std::array<ColumnCopy, 1> columns{{{ids, sorted.data()}}};
  device.download_by_id(ids, count, columns);
}

const int* upload_ids(Device& device, int count) {
  std::vector<int> ids(count);
  std::iota(ids.rbegin(), ids.rend(), 0);
  return upload(device, ids);
}

void use_every_method(Device& device) {
  prepare_small_steps(device, 10);
  const int* ids = upload_ids(device, 1000);
  device.run_stage(Stage::bin, 0);
  download_sorted(device, ids, 10);
  download_sorted(device, ids, 1000);
  device.queue_step(0);
  device.queue_step(1);
}

TEST_F(CudaOnStandin, TheProbeNamesAUsableGpu) {
  standin::set_machine({.compute_capability = 86});
  EXPECT_TRUE(probe_cuda().usable);
  EXPECT_EQ(probe_cuda().note, "Emulated GPU (sm_86, 8.0 GB)");
}

TEST_F(CudaOnStandin, TheProbeSaysWhatIsMissing) {
  const auto expect_missing = [](const standin::Machine& machine, const char* words) {
    standin::set_machine(machine);
    const CudaProbe probe = probe_cuda();
    EXPECT_FALSE(probe.usable);
    EXPECT_NE(probe.note.find(words), std::string::npos) << probe.note;
    EXPECT_EQ(error_of([] { make_cuda_device(true); }), probe.note);
  };
  expect_missing({.driver_version = 0}, "no NVIDIA driver");
  expect_missing({.driver_version = 12080}, "supports CUDA 12.8, and this build needs 13.0");
  expect_missing({.devices = 0}, "finds no GPU");
  expect_missing({.compute_capability = 70}, "Emulated GPU is sm_70, and sm_75");
}

TEST_F(CudaOnStandin, RunningOutOfMemorySaysWhatForHowMuchAndWhatToDo) {
  standin::set_machine({.memory_bytes = 4U << 20U});
  const auto device = make_cuda_device(true);
  device->allocate(1U << 20U, "walls");
  EXPECT_EQ(error_of([&] { device->allocate(5U << 20U, "agents"); }),
            "the GPU is out of memory: asked for 5.0 MB for agents, with 3.0 MB of 4.0 MB free; "
            "close other programs that use it, or run with --backend cpu");
}

TEST_F(CudaOnStandin, RunningOutOfMemoryInsideThrustIsReportedTheSameWay) {
  const auto device = make_cuda_device(true);
  const int* ids = upload_ids(*device, 1000);
  standin::set_machine({.memory_bytes = 13000});  // For the ids and two columns, but not the sort.
  const std::string error = error_of([&] { download_sorted(*device, ids, 1000); });
  EXPECT_NE(error.find("for sorting people by id"), std::string::npos) << error;
  EXPECT_EQ(standin::counts().launches, 1);
  standin::set_machine({});
  EXPECT_NO_THROW(download_sorted(*device, ids, 1000));
}

TEST_F(CudaOnStandin, TheFailureOfAnyCallIsAnErrorAndLeaksNothing) {
  std::set<std::string> failed;
  for (const bool graph : {true, false}) {
    standin::reset();
    auto device = make_cuda_device(graph);
    use_every_method(*device);
    const std::int64_t calls_in_use = standin::counts().calls;
    device.reset();
    const std::int64_t calls = standin::counts().calls;

    for (std::int64_t nth = 1; nth <= calls; ++nth) {
      standin::fail_call(nth);
      const std::string error = error_of([&] { use_every_method(*make_cuda_device(graph)); });
      SCOPED_TRACE(standin::failed_call() + ", call " + std::to_string(nth) + ": " + error);
      // The calls after those are the destructor's, which has nobody to tell.
      ASSERT_EQ(error.find("cudaErrorUnknown") != std::string::npos, nth <= calls_in_use);
      ASSERT_EQ(standin::held(), standin::Held{});
      failed.insert(standin::failed_call());
    }
  }
  for (const char* call : {"cudaLaunchKernel", "cudaStreamEndCapture", "cudaGraphLaunch",
                           "cub::DeviceScan::ExclusiveSum", "thrust::sort_by_key", "cudaFree"}) {
    EXPECT_TRUE(failed.contains(call)) << call;
  }
}

TEST_F(CudaOnStandin, AStepIsOneLaunchWithAGraphAndTheSameKernelsWithout) {
  const auto counts_of_a_step = [](bool graph) {
    const auto device = make_cuda_device(graph);
    prepare_small_steps(*device, 10);
    standin::reset_counts();
    device->queue_step(0);
    return standin::counts();
  };
  const standin::Counts with = counts_of_a_step(true);
  const standin::Counts without = counts_of_a_step(false);
  EXPECT_EQ(with.calls, 2);  // The other asks which device is current.
  EXPECT_EQ(with.graph_launches, 1);
  EXPECT_EQ(without.launches, with.kernels);
  EXPECT_EQ(without.calls, without.launches + without.memsets + 1);
}

TEST_F(CudaOnStandin, SortsOfAGrowingCrowdSeldomAllocate) {
  const auto device = make_cuda_device(true);
  const int* ids = upload_ids(*device, 2000);
  standin::reset_counts();
  for (int count = 1000; count <= 2000; count += 10) download_sorted(*device, ids, count);
  EXPECT_LE(standin::counts().allocations, 6);
  EXPECT_EQ(device->bytes_allocated(), standin::held().bytes);
}

}  // namespace
}  // namespace throng::kernels
