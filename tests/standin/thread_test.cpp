#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>

#include "tests/standin/fixture.hpp"

namespace standin {
namespace {

constexpr int threads = 64;
constexpr unsigned whole_warp = ~0U;

std::vector<int> ascending(int count) {
  std::vector<int> values(count);
  std::iota(values.begin(), values.end(), 0);
  return values;
}

std::vector<int> descending(int count) {
  std::vector<int> values = ascending(count);
  std::ranges::reverse(values);
  return values;
}

__global__ void sign_in(int* next, int* list) {
  list[atomicAdd(next, 1)] = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);
}

/// Each thread takes the value of the one before it, which running forward happens to get right.
__global__ void pass_along(int* out, bool barrier) {
  __shared__ int tile[threads];
  tile[threadIdx.x] = static_cast<int>(threadIdx.x) + 1;
  if (barrier) __syncthreads();
  out[threadIdx.x] = threadIdx.x == 0 ? 0 : tile[threadIdx.x - 1];
}

__global__ void sum_block(int* total, bool barrier) {
  __shared__ int of_warp[threads / warpSize];
  int sum = static_cast<int>(threadIdx.x);
  for (unsigned by = warpSize / 2; by > 0; by /= 2) sum += __shfl_down_sync(whole_warp, sum, by);
  if (threadIdx.x % warpSize == 0) of_warp[threadIdx.x / warpSize] = sum;
  if (barrier) __syncthreads();
  if (threadIdx.x == 0) *total = of_warp[0] + of_warp[1];
}

class StandinThreads : public Fixture {
 protected:
  std::vector<int> order_of_threads() {
    int* list = allocate(3 * threads);
    run(sign_in, 3, threads, upload({0}), list);
    return download(list, 3 * threads);
  }

  std::vector<int> passed_along(Order order, bool barrier) {
    set_order(order, 1);
    int* out = allocate(threads);
    run(pass_along, 1, threads, out, barrier);
    return download(out, threads);
  }
};

TEST_F(StandinThreads, BlocksAndThreadsRunInTheChosenOrder) {
  EXPECT_EQ(order_of_threads(), ascending(3 * threads));
  set_order(Order::reversed);
  EXPECT_EQ(order_of_threads(), descending(3 * threads));
}

TEST_F(StandinThreads, ARandomOrderFollowsItsSeedAndRunsEachThreadOnce) {
  set_order(Order::random, 1);
  const std::vector<int> first = order_of_threads();
  EXPECT_TRUE(std::ranges::is_permutation(first, ascending(3 * threads)));
  set_order(Order::random, 2);
  EXPECT_NE(order_of_threads(), first);
  set_order(Order::random, 1);
  EXPECT_EQ(order_of_threads(), first);
}

TEST_F(StandinThreads, TheEnvironmentSetsTheOrder) {
  const auto order_with = [&](const char* value) {
    setenv("THRONG_STANDIN_ORDER", value, 1);
    reset();
    unsetenv("THRONG_STANDIN_ORDER");
    return order_of_threads();
  };
  EXPECT_EQ(order_with("reversed"), descending(3 * threads));
  set_order(Order::random, 7);
  const std::vector<int> seeded = order_of_threads();
  EXPECT_EQ(order_with("random:7"), seeded);
}

TEST_F(StandinThreads, ABarrierMakesEveryOrderAgree) {
  for (const Order order : {Order::forward, Order::reversed, Order::random}) {
    EXPECT_EQ(passed_along(order, true), ascending(threads));
  }
}

TEST_F(StandinThreads, AMissingBarrierGivesAWrongResult) {
  EXPECT_EQ(passed_along(Order::forward, false), ascending(threads));
  EXPECT_NE(passed_along(Order::reversed, false), ascending(threads));
  EXPECT_NE(passed_along(Order::random, false), ascending(threads));
}

TEST_F(StandinThreads, AMissingBarrierBetweenWarpsGivesAWrongResult) {
  int* total = allocate(1);
  run(sum_block, 1, threads, total, true);
  EXPECT_EQ(download(total, 1).front(), 2016);
  run(sum_block, 1, threads, total, false);
  EXPECT_NE(download(total, 1).front(), 2016);
}

__global__ void look_then_write(int* seen) {
  __shared__ int value;
  seen[blockIdx.x] = value;
  value = 0;
}

TEST_F(StandinThreads, EachBlockFindsJunkInSharedMemory) {
  int* seen = allocate(2);
  const std::vector<int> junk = download(seen, 2);
  run(look_then_write, 2, 1, seen);
  EXPECT_EQ(download(seen, 2), junk);
}

__global__ void leave_early() {
  if (threadIdx.x != 5) __syncthreads();
}

__global__ void split_up() {
  if (threadIdx.x < warpSize) {
    __syncthreads();
  } else {
    __syncthreads();
  }
}

TEST_F(StandinThreads, ADivergentBarrierIsFatal) {
  EXPECT_DEATH(run(leave_early, 1, threads), "divergent barrier: thread 5 ");
  EXPECT_DEATH(run(split_up, 1, threads), "divergent barrier: thread 32 ");
}

__global__ void trade(int* out) {
  const int me = static_cast<int>(threadIdx.x);
  const std::array results{__shfl_sync(whole_warp, me, 3),
                           __shfl_up_sync(whole_warp, me, 2),
                           __shfl_down_sync(whole_warp, me, 31),
                           __shfl_xor_sync(whole_warp, me, 4),
                           static_cast<int>(__ballot_sync(whole_warp, me % 32 < 3)),
                           __any_sync(whole_warp, me == 0),
                           __all_sync(whole_warp, me > 0)};
  if (me == 33) std::ranges::copy(results, out);
}

TEST_F(StandinThreads, ShufflesAndVotesStayWithinTheirWarp) {
  for (const Order order : {Order::forward, Order::reversed, Order::random}) {
    set_order(order);
    int* out = allocate(7);
    run(trade, 1, threads, out);
    EXPECT_EQ(download(out, 7), (std::vector{35, 33, 33, 37, 7, 0, 1}));
  }
}

__global__ void ask_the_departed(int* out) {
  if (threadIdx.x == 0) *out = __shfl_sync(whole_warp, 1, 1);
}

TEST_F(StandinThreads, AShuffleFromALaneThatHasEndedGivesJunk) {
  int* out = upload({0});
  run(ask_the_departed, 1, warpSize, out);
  EXPECT_EQ(download(out, 1), download(allocate(1), 1));
}

__global__ void keep_the_warp_waiting() {
  if (threadIdx.x != 0) __syncwarp();
  __syncthreads();
}

__global__ void leave_self_out() { __syncwarp(1); }

TEST_F(StandinThreads, AWarpOperationWithAWrongMaskIsFatal) {
  EXPECT_DEATH(run(keep_the_warp_waiting, 1, warpSize), "never joins it");
  EXPECT_DEATH(run(leave_self_out, 1, 2), "lane 1 is not in its own mask");
}

__global__ void combine(int* values) {
  const int me = static_cast<int>(threadIdx.x);
  atomicAdd(values, me);
  atomicMin(values + 1, me - 2);
  atomicMax(values + 2, me);
  atomicOr(values + 3, 1 << me);
  atomicExch(values + 4, me);
  atomicCAS(values + 5, 0, me + 10);
}

TEST_F(StandinThreads, AtomicsCombineTheValuesOfAllThreads) {
  int* values = upload(std::vector<int>(6));
  run(combine, 1, 4, values);
  EXPECT_EQ(download(values, 6), (std::vector{6, -2, 3, 15, 3, 10}));
}

__global__ void number_cells(int* next, int* list) {
  const unsigned block = (blockIdx.z * gridDim.y + blockIdx.y) * gridDim.x + blockIdx.x;
  const unsigned thread = (threadIdx.z * blockDim.y + threadIdx.y) * blockDim.x + threadIdx.x;
  list[atomicAdd(next, 1)] = static_cast<int>(block * 24 + thread);
}

TEST_F(StandinThreads, GridsAndBlocksHaveThreeDimensions) {
  int* list = allocate(12 * 24);
  run(number_cells, {3, 2, 2}, {2, 3, 4}, upload({0}), list);
  EXPECT_EQ(download(list, 12 * 24), ascending(12 * 24));
}

__global__ void take_much(std::array<char, 4097> /*bytes*/) {}

TEST_F(StandinThreads, LaunchesPastTheLimitsAreRefused) {
  constexpr cudaError_t refused = cudaErrorInvalidConfiguration;
  EXPECT_EQ(launch(leave_early, 0, 1), refused);
  EXPECT_EQ(launch(leave_early, 1, 0), refused);
  EXPECT_EQ(launch(leave_early, 1, 1025), refused);
  EXPECT_EQ(launch(leave_early, 1, {33, 32}), refused);
  EXPECT_EQ(launch(leave_early, 1, {1, 1, 65}), refused);
  EXPECT_EQ(launch(leave_early, {1, 65536}, 1), refused);
  EXPECT_EQ(launch(take_much, 1, 1, {}), cudaErrorInvalidValue);
  EXPECT_EQ(cudaLaunchKernel(leave_early, 1, 1, nullptr, 48 * 1024 + 1, stream),
            cudaErrorInvalidValue);
  EXPECT_EQ(counts().launches, 0);
}

}  // namespace
}  // namespace standin
