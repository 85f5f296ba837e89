#include <algorithm>
#include <array>
#include <functional>
#include <thread>

#include "tests/standin/fixture.hpp"

namespace standin {
namespace {

__global__ void add(int* total, int amount) { *total += amount; }

class StandinStreams : public Fixture {
 protected:
  void begin_capture() {
    ASSERT_EQ(cudaStreamBeginCapture(stream, cudaStreamCaptureModeThreadLocal), cudaSuccess);
  }

  cudaGraphExec_t end_capture() {
    cudaGraph_t graph = nullptr;
    cudaGraphExec_t instance = nullptr;
    EXPECT_EQ(cudaStreamEndCapture(stream, &graph), cudaSuccess);
    EXPECT_EQ(cudaGraphInstantiateWithFlags(&instance, graph, 0), cudaSuccess);
    EXPECT_EQ(cudaGraphDestroy(graph), cudaSuccess);
    return instance;
  }

  void expect_to_spoil_capture(cudaError_t error, const std::function<cudaError_t()>& call) {
    begin_capture();
    EXPECT_EQ(call(), error);
    EXPECT_EQ(launch(add, 1, 1, nullptr, 0), cudaErrorStreamCaptureInvalidated);
    cudaGraph_t graph = nullptr;
    EXPECT_EQ(cudaStreamEndCapture(stream, &graph), cudaErrorStreamCaptureInvalidated);
    EXPECT_EQ(graph, nullptr);
  }
};

TEST_F(StandinStreams, NothingArrivesUntilItsOwnStreamIsWaitedFor) {
  int* device = upload({7});
  int host = 0;
  ASSERT_EQ(cudaMemcpyAsync(&host, device, 4, cudaMemcpyDeviceToHost, stream), cudaSuccess);
  ASSERT_EQ(cudaStreamSynchronize(nullptr), cudaSuccess);
  EXPECT_EQ(host, 0);
  wait();
  EXPECT_EQ(host, 7);
}

TEST_F(StandinStreams, EventsHoldNoTimeUntilTheirStreamReachesThem) {
  cudaEvent_t event = nullptr;
  float time = -1;
  ASSERT_EQ(cudaEventCreate(&event), cudaSuccess);
  EXPECT_EQ(cudaEventElapsedTime(&time, event, event), cudaErrorInvalidResourceHandle);
  ASSERT_EQ(cudaEventRecord(event, stream), cudaSuccess);
  EXPECT_EQ(cudaEventElapsedTime(&time, event, event), cudaErrorNotReady);
  wait();
  EXPECT_EQ(cudaEventElapsedTime(&time, event, event), cudaSuccess);
  EXPECT_EQ(time, 0);
  EXPECT_EQ(cudaEventDestroy(event), cudaSuccess);
  EXPECT_EQ(cudaEventRecord(event, stream), cudaErrorInvalidResourceHandle);
}

TEST_F(StandinStreams, AGraphRunsOnlyWhenLaunchedAndKeepsTheArgumentsOfItsCapture) {
  int* total = upload({0});
  int amount = 3;
  std::vector<void*> arguments{&total, &amount};
  begin_capture();
  ASSERT_EQ(cudaLaunchKernel(add, 1, 1, arguments.data(), 0, stream), cudaSuccess);
  amount = 100;
  cudaGraphExec_t graph = end_capture();
  EXPECT_EQ(download(total, 1).front(), 0);
  EXPECT_EQ(cudaGraphLaunch(graph, stream), cudaSuccess);
  EXPECT_EQ(cudaGraphLaunch(graph, stream), cudaSuccess);
  EXPECT_EQ(cudaGraphExecDestroy(graph), cudaSuccess);
  EXPECT_EQ(download(total, 1).front(), 6);
  EXPECT_EQ(cudaGraphLaunch(graph, stream), cudaErrorInvalidValue);
}

TEST_F(StandinStreams, WaitsAllocationAndTheLegacyStreamSpoilACapture) {
  constexpr cudaError_t unsupported = cudaErrorStreamCaptureUnsupported;
  void* memory = allocate(1);
  expect_to_spoil_capture(unsupported, [&] { return cudaStreamSynchronize(stream); });
  expect_to_spoil_capture(unsupported, [&] { return cudaFree(memory); });
  expect_to_spoil_capture(unsupported, [&] { return cudaMalloc(&memory, 4); });
  expect_to_spoil_capture(cudaErrorStreamCaptureImplicit,
                          [&] { return cudaMemsetAsync(memory, 0, 4); });
}

TEST_F(StandinStreams, ACaptureBeginsOnceAndEndsOnTheThreadThatBeganIt) {
  constexpr cudaStreamCaptureMode mode = cudaStreamCaptureModeThreadLocal;
  cudaGraph_t graph = nullptr;
  EXPECT_EQ(cudaStreamBeginCapture(nullptr, mode), cudaErrorStreamCaptureUnsupported);
  EXPECT_EQ(cudaStreamEndCapture(stream, &graph), cudaErrorIllegalState);
  begin_capture();
  EXPECT_EQ(cudaStreamBeginCapture(stream, mode), cudaErrorIllegalState);
  std::thread([&] {
    EXPECT_EQ(cudaStreamEndCapture(stream, &graph), cudaErrorStreamCaptureWrongThread);
  }).join();
  EXPECT_EQ(cudaGraphExecDestroy(end_capture()), cudaSuccess);
}

TEST_F(StandinStreams, EveryKindOfWorkIsCountedEvenInsideAGraph) {
  int* device = upload({0, 0});
  int host = 0;
  begin_capture();
  launch(add, 1, 1, device, 1);
  cudaMemsetAsync(device, 0, 4, stream);
  cudaMemcpyAsync(device + 1, device, 4, cudaMemcpyDeviceToDevice, stream);
  cudaMemcpyAsync(&host, device, 4, cudaMemcpyDeviceToHost, stream);
  cudaGraphExec_t graph = end_capture();
  cudaGraphLaunch(graph, stream);
  cudaGraphLaunch(graph, stream);
  run(add, 1, 1, device, 1);
  cudaGraphExecDestroy(graph);
  cudaFree(device);

  const Counts counted = counts();
  EXPECT_EQ(counted.launches, 1);
  EXPECT_EQ(counted.graph_launches, 2);
  EXPECT_EQ(counted.kernels, 3);
  EXPECT_EQ(counted.memsets, 2);
  EXPECT_EQ(counted.allocations, 1);
  EXPECT_EQ(counted.frees, 1);
  EXPECT_EQ(counted.copies_to_device, 1);
  EXPECT_EQ(counted.copies_to_host, 2);
  EXPECT_EQ(counted.copies_on_device, 2);
  EXPECT_EQ(counted.host_waits, 2);
}

TEST_F(StandinStreams, TheChosenCallFailsOnceAndLeavesTheLastError) {
  int* total = upload({0});
  fail_call(2);
  EXPECT_EQ(launch(add, 1, 1, total, 1), cudaSuccess);
  EXPECT_EQ(failed_call(), "");
  EXPECT_EQ(launch(add, 1, 1, total, 10), cudaErrorUnknown);
  EXPECT_EQ(failed_call(), "cudaLaunchKernel");
  EXPECT_EQ(launch(add, 1, 1, total, 100), cudaSuccess);
  EXPECT_EQ(download(total, 1).front(), 101);
  EXPECT_EQ(cudaGetLastError(), cudaErrorUnknown);
  EXPECT_EQ(cudaGetLastError(), cudaSuccess);
}

TEST_F(StandinStreams, NothingLaunchesWithoutADriverADeviceOrCodeForIt) {
  set_machine({.driver_version = 0});
  EXPECT_EQ(launch(add, 1, 1, nullptr, 0), cudaErrorInsufficientDriver);
  set_machine({.driver_version = 12080});
  EXPECT_EQ(launch(add, 1, 1, nullptr, 0), cudaErrorInsufficientDriver);
  set_machine({.devices = 0});
  EXPECT_EQ(launch(add, 1, 1, nullptr, 0), cudaErrorNoDevice);
  set_machine({.compute_capability = 70});
  EXPECT_EQ(launch(add, 1, 1, nullptr, 0), cudaErrorNoKernelImageForDevice);
  set_machine({});
}

TEST_F(StandinStreams, EachThreadHasItsOwnCurrentDevice) {
  EXPECT_EQ(cudaSetDevice(1), cudaErrorInvalidDevice);
  set_machine({.devices = 2});
  ASSERT_EQ(cudaSetDevice(1), cudaSuccess);
  int here = -1;
  int there = -1;
  std::thread([&] { cudaGetDevice(&there); }).join();
  cudaGetDevice(&here);
  EXPECT_EQ(std::pair(here, there), std::pair(1, 0));
  cudaSetDevice(0);
}

TEST_F(StandinStreams, WhatBelongsToOneDeviceIsRefusedOnAnother) {
  set_machine({.devices = 2});
  int* total = upload({0});
  cudaEvent_t event = nullptr;
  ASSERT_EQ(cudaEventCreate(&event), cudaSuccess);
  begin_capture();
  cudaGraphExec_t graph = end_capture();
  const auto successes = [&] {
    int host = 0;
    std::vector<void*> arguments{&total, &host};
    return std::ranges::count(
        std::array{cudaStreamSynchronize(stream), cudaEventRecord(event),
                   cudaGraphLaunch(graph, nullptr), cudaMemsetAsync(total, 0, 4),
                   cudaMemcpyAsync(&host, total, 4, cudaMemcpyDeviceToHost),
                   cudaLaunchKernel(add, 1, 1, arguments.data()), cudaStreamSynchronize(nullptr),
                   cudaEventDestroy(event), cudaGraphExecDestroy(graph), cudaFree(total)},
        cudaSuccess);
  };
  cudaSetDevice(1);
  EXPECT_EQ(successes(), 1);  // Each device has a legacy stream.
  cudaSetDevice(0);
  EXPECT_EQ(successes(), 10);
}

__global__ void multiply(int* total, int factor) { *total *= factor; }

TEST_F(StandinStreams, OnlyEventsOrderTwoStreams) {
  cudaEvent_t event = nullptr;
  ASSERT_EQ(cudaEventCreateWithFlags(&event, cudaEventDisableTiming), cudaSuccess);
  // One stream adds 1, the other multiplies by 10, and the first reads.
  const auto result = [&](bool other_waits, bool first_waits) {
    int* total = upload({1});
    int factor = 10;
    std::vector<void*> arguments{&total, &factor};
    launch(add, 1, 1, total, 1);
    cudaEventRecord(event, stream);
    if (other_waits) cudaStreamWaitEvent(nullptr, event);
    cudaLaunchKernel(multiply, 1, 1, arguments.data());
    cudaEventRecord(event, nullptr);
    if (first_waits) cudaStreamWaitEvent(stream, event);
    const int read = download(total, 1).front();
    cudaStreamSynchronize(nullptr);
    return read;
  };
  EXPECT_EQ(result(true, true), 20);
  EXPECT_EQ(result(false, true), 11);
  EXPECT_EQ(result(true, false), 2);
  cudaEventDestroy(event);
}

TEST_F(StandinStreams, WaitingForAnEventRunsNothingAfterIt) {
  int* device = upload({7});
  std::array<int, 2> host{};
  cudaEvent_t event = nullptr;
  ASSERT_EQ(cudaEventCreateWithFlags(&event, cudaEventDisableTiming), cudaSuccess);
  cudaMemcpyAsync(&host.front(), device, 4, cudaMemcpyDeviceToHost, stream);
  cudaEventRecord(event, stream);
  cudaMemcpyAsync(&host.back(), device, 4, cudaMemcpyDeviceToHost, stream);
  EXPECT_EQ(cudaEventSynchronize(event), cudaSuccess);
  EXPECT_EQ(host, (std::array{7, 0}));
  float time = 0;
  EXPECT_EQ(cudaEventElapsedTime(&time, event, event), cudaErrorInvalidResourceHandle);
  wait();
  cudaEventDestroy(event);
}

TEST_F(StandinStreams, PinnedMemoryHoldsJunkUntilItsCopyHasRunAndMustLastTillThen) {
  int* device = upload({7, 8});
  void* pinned = nullptr;
  ASSERT_EQ(cudaHostAlloc(&pinned, 4, cudaHostAllocDefault), cudaSuccess);
  EXPECT_EQ(held().pinned_bytes, 4U);
  const auto copy = [&](std::size_t bytes) {
    return cudaMemcpyAsync(pinned, device, bytes, cudaMemcpyDeviceToHost, stream);
  };
  EXPECT_EQ(copy(8), cudaErrorInvalidValue);
  EXPECT_EQ(copy(4), cudaSuccess);
  EXPECT_EQ(counts().pinned_copies, 1);
  EXPECT_EQ(pending().copies_to_host, 1);
  EXPECT_GT(*static_cast<int*>(pinned), 1 << 30);
  EXPECT_DEATH((cudaFreeHost(pinned), wait()), "after cudaFreeHost");
  wait();
  EXPECT_EQ(*static_cast<int*>(pinned), 7);
  EXPECT_EQ(cudaFreeHost(pinned), cudaSuccess);
}

}  // namespace
}  // namespace standin
