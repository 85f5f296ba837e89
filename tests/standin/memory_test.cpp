#include <bit>
#include <cmath>
#include <cstdlib>

#include "tests/standin/fixture.hpp"

namespace standin {
namespace {

using StandinMemory = Fixture;

__global__ void copy_one(int* to, const int* from) { *to = *from; }

TEST_F(StandinMemory, NewMemoryHoldsJunk) {
  for (const int value : download(allocate(3000), 3000)) {
    ASSERT_TRUE(std::isnan(std::bit_cast<float>(value)));
  }
}

TEST_F(StandinMemory, AHostReadOfDeviceMemoryIsFatal) {
  const volatile int* memory = upload({1});
  EXPECT_DEATH(std::exit(*memory), "host code touched device memory");
}

TEST_F(StandinMemory, AHostWriteToDeviceMemoryIsFatal) {
  volatile int* memory = allocate(1);
  EXPECT_DEATH(*memory = 1, "host code touched device memory");
}

TEST_F(StandinMemory, AReadOneValuePastTheEndIsFatal) {
  int* memory = upload({1, 2, 3});
  run(copy_one, 1, 1, memory, memory + 2);
  EXPECT_EQ(download(memory, 1).front(), 3);
  EXPECT_DEATH(run(copy_one, 1, 1, memory, memory + 3), "past the end .* 12 bytes, to offset 12");
}

TEST_F(StandinMemory, AWriteOutsideEitherEndIsFatal) {
  int* memory = upload({1, 2, 3});
  EXPECT_DEATH(run(copy_one, 1, 1, memory + 3, memory), "past the end");
  EXPECT_DEATH(run(copy_one, 1, 1, memory - 1, memory), "before the start");
}

TEST_F(StandinMemory, FreeingWhatQueuedWorkNeedsIsFatal) {
  int* memory = upload({1, 2});
  const auto free_too_soon = [&] {
    launch(copy_one, 1, 1, memory, memory + 1);
    cudaFree(memory);
    wait();
  };
  EXPECT_DEATH(free_too_soon(), "used after cudaFree");
}

TEST_F(StandinMemory, GivingAKernelHostMemoryIsFatal) {
#if !__has_builtin(__builtin_clear_padding)
  GTEST_SKIP() << "this compiler cannot tell a kernel's arguments from their padding";
#endif
  const std::vector<int> on_host{1};
  EXPECT_DEATH(run(copy_one, 1, 1, allocate(1), on_host.data()), "pointer to host memory");
}

TEST_F(StandinMemory, OnlyTheStartOfALiveAllocationCanBeFreed) {
  int* memory = allocate(2);
  EXPECT_EQ(cudaFree(memory + 1), cudaErrorInvalidValue);
  EXPECT_EQ(cudaFree(memory), cudaSuccess);
  EXPECT_EQ(cudaFree(memory), cudaErrorInvalidValue);
}

TEST_F(StandinMemory, CopiesAndFillsMustMatchTheirDirectionAndBounds) {
  int* device = allocate(4);
  std::vector<int> host(8);
  constexpr cudaError_t refused = cudaErrorInvalidValue;
  EXPECT_EQ(cudaMemcpyAsync(device, host.data(), 4, cudaMemcpyDeviceToHost, stream), refused);
  EXPECT_EQ(cudaMemcpyAsync(host.data(), device, 4, cudaMemcpyHostToDevice, stream), refused);
  EXPECT_EQ(cudaMemcpyAsync(host.data(), device, 17, cudaMemcpyDeviceToHost, stream), refused);
  EXPECT_EQ(cudaMemcpyAsync(device + 1, device, 8, cudaMemcpyDeviceToDevice, stream), refused);
  EXPECT_EQ(cudaMemsetAsync(device, 0, 17, stream), refused);
  EXPECT_EQ(cudaMemsetAsync(host.data(), 0, 4, stream), refused);
}

TEST_F(StandinMemory, AllocationStopsAtTheCap) {
  set_machine({.memory_bytes = 1000});
  allocate(200);
  std::size_t free = 0;
  std::size_t total = 0;
  ASSERT_EQ(cudaMemGetInfo(&free, &total), cudaSuccess);
  EXPECT_EQ(free, 200);
  EXPECT_EQ(total, 1000);
  void* memory = nullptr;
  EXPECT_EQ(cudaMalloc(&memory, 201), cudaErrorMemoryAllocation);
  allocate(50);
  EXPECT_EQ(held(), (Held{.bytes = 1000, .allocations = 2, .handles = 1}));
}

TEST_F(StandinMemory, TheEnvironmentSetsTheMachine) {
  const auto start_with = [](const char* name, const char* value) {
    setenv(name, value, 1);
    reset();
    void* memory = nullptr;
    std::_Exit(cudaMalloc(&memory, (1U << 20U) + 1));
  };
  using testing::ExitedWithCode;
  EXPECT_EXIT(start_with("THRONG_STANDIN_MEMORY_MB", "2"), ExitedWithCode(cudaSuccess), "");
  EXPECT_EXIT(start_with("THRONG_STANDIN_MEMORY_MB", "1"),
              ExitedWithCode(cudaErrorMemoryAllocation), "");
  EXPECT_EXIT(start_with("THRONG_STANDIN_GPU", "no-device"), ExitedWithCode(cudaErrorNoDevice), "");
  EXPECT_DEATH(start_with("THRONG_STANDIN_MEMORY_MB", "1 GB"), "use a whole number");
  EXPECT_DEATH(start_with("THRONG_STANDIN_GPU", "none"), "use no-driver");
  EXPECT_DEATH(start_with("THRONG_STANDIN_ORDER", "random"), "random:SEED");
}

}  // namespace
}  // namespace standin
