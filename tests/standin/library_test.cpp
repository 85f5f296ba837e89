#include <thrust/gather.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>

#include <cub/device/device_scan.cuh>

#include "tests/standin/fixture.hpp"

namespace standin {
namespace {

class StandinLibraries : public Fixture {
 protected:
  cudaError_t scan(void* scratch, std::size_t bytes, const int* in, int* out, int count) {
    return cub::DeviceScan::ExclusiveSum(scratch, bytes, in, out, count, stream);
  }

  static std::size_t scratch_for(int count) {
    std::size_t bytes = 0;
    int* none = nullptr;
    EXPECT_EQ(cub::DeviceScan::ExclusiveSum(nullptr, bytes, none, none, count), cudaSuccess);
    return bytes;
  }
};

TEST_F(StandinLibraries, AScanDoesNothingUntilItIsGivenScratch) {
  int* values = upload({3, 1, 4, 1});
  EXPECT_EQ(scan(nullptr, 0, values, values, 4), cudaSuccess);
  EXPECT_EQ(download(values, 4), (std::vector{3, 1, 4, 1}));
  EXPECT_EQ(scan(allocate(scratch_for(4)), scratch_for(4), values, values, 4), cudaSuccess);
  EXPECT_EQ(download(values, 4), (std::vector{0, 3, 4, 8}));
}

TEST_F(StandinLibraries, AScanRefusesWrongScratchAndWrongRanges) {
  int* values = upload({3, 1, 4, 1});
  const std::size_t bytes = scratch_for(5);
  int* scratch = allocate(bytes);
  std::vector<int> on_host(bytes);
  EXPECT_EQ(scan(scratch, scratch_for(3), values, values, 4), cudaErrorInvalidValue);
  EXPECT_EQ(scan(scratch, bytes, values, values + 1, 3), cudaErrorInvalidValue);
  EXPECT_EQ(scan(scratch, bytes, values, values, 5), cudaErrorInvalidValue);
  cudaGetLastError();
  EXPECT_EQ(scan(on_host.data(), bytes, values, values, 4), cudaErrorInvalidValue);
  cudaGetLastError();
  EXPECT_EQ(scan(allocate(1), bytes, values, values, 4), cudaErrorInvalidValue);
}

TEST_F(StandinLibraries, AScanTripsOverAnErrorThatNobodyTook) {
  int* values = upload({1});
  int* scratch = allocate(scratch_for(1));
  void* memory = nullptr;
  ASSERT_EQ(cudaMalloc(&memory, ~std::size_t{0}), cudaErrorMemoryAllocation);
  EXPECT_EQ(scan(scratch, scratch_for(1), values, values, 1), cudaErrorMemoryAllocation);
}

struct Lender {
  using value_type = char;
  char* memory;
  int loans = 0;
  char* allocate(std::size_t /*bytes*/) {
    ++loans;
    return memory;
  }
  void deallocate(char* /*memory*/, std::size_t /*bytes*/) { --loans; }
};

TEST_F(StandinLibraries, ThrustSortsAndGathersOnTheDevice) {
  Lender lender{reinterpret_cast<char*>(allocate(1000))};
  const auto policy = thrust::cuda::par_nosync(lender).on(stream);
  int* keys = upload({30, 10, 20});
  int* order = allocate(3);
  int* out = allocate(3);
  thrust::sequence(policy, order, order + 3);
  thrust::sort_by_key(policy, keys, keys + 3, order);
  thrust::gather(policy, order, order + 3, upload({7, 8, 9}), out);
  EXPECT_EQ(download(keys, 3), (std::vector{10, 20, 30}));
  EXPECT_EQ(download(out, 3), (std::vector{8, 9, 7}));
}

TEST_F(StandinLibraries, ThrustThrowsOnFailureAndReturnsItsScratch) {
  Lender lender{reinterpret_cast<char*>(allocate(1))};
  int* keys = upload({2, 1});
  EXPECT_THROW(
      thrust::sort_by_key(thrust::cuda::par_nosync(lender).on(stream), keys, keys + 2, allocate(2)),
      thrust::system_error);
  EXPECT_EQ(lender.loans, 0);
}

}  // namespace
}  // namespace standin
