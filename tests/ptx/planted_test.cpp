// Faults in kernels that nvcc has compiled.
#include "tests/ptx/planted.hpp"

#include <cuda_runtime.h>
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <fstream>
#include <vector>

namespace standin::ptx {
namespace {

/// A pattern for the line of planted.cu that ends in `comment`.
std::string line_of(const std::string& comment) {
  std::ifstream file(THRONG_SOURCE_DIR "/tests/ptx/planted.cu");
  int number = 1;
  for (std::string line; std::getline(file, line) && !line.ends_with("// " + comment);) ++number;
  return fmt::format("at ptx/planted.cu:{}\n", number);
}

/// Three columns of one allocation. The first is unwritten, the second holds 3s and the third 0s.
class PtxPlanted : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(cudaMallocPitch(&memory_, &pitch_, bytes, 3), cudaSuccess);
    const std::vector<int> threes(planted_threads, 3);
    cudaMemcpyAsync(column(1), threes.data(), bytes, cudaMemcpyHostToDevice);
    cudaMemsetAsync(column(2), 0, bytes);
    cudaStreamSynchronize(nullptr);
  }
  void TearDown() override { cudaFree(memory_); }

  int* column(int index) { return static_cast<int*>(memory_) + index * pitch_ / sizeof(int); }

  int first_result(Planted which, const int* from = nullptr) {
    launch_planted(which, from == nullptr ? column(1) : from, column(2));
    int result = 0;
    cudaMemcpyAsync(&result, column(2), sizeof result, cudaMemcpyDeviceToHost);
    cudaStreamSynchronize(nullptr);
    return result;
  }

  static constexpr std::size_t bytes = planted_threads * sizeof(int);
  void* memory_ = nullptr;  // NOLINT(readability-identifier-naming)
  std::size_t pitch_ = 0;   // NOLINT(readability-identifier-naming)
};

TEST_F(PtxPlanted, SoundKernelsPass) {
  EXPECT_EQ(first_result(Planted::atomic_sum), 3 * planted_threads);
  EXPECT_EQ(first_result(Planted::reversal), 3);
  EXPECT_EQ(first_result(Planted::copy), 3);
}

TEST_F(PtxPlanted, ARaceIsReportedWithItsKernelAndBothLines) {
  EXPECT_DEATH(
      first_result(Planted::plain_sum),
      "thread 0 of block 0 writes 4 bytes in a race with thread 31 of block 0, which read them " +
          line_of("plain sum") + "  " + line_of("plain sum") + "  in the kernel .*plain_sum");
  EXPECT_DEATH(
      first_result(Planted::reversal_without_barrier),
      "in a race .* wrote them " + line_of("shared write") + "  " + line_of("shared read"));
}

TEST_F(PtxPlanted, AReadOfUnwrittenMemoryIsReportedInEachSpace) {
  EXPECT_DEATH(first_result(Planted::copy, column(0)),
               "unwritten memory.*" + line_of("copy") + ".*copy<0>");
  EXPECT_DEATH(first_result(Planted::unwritten_shared),
               "thread 63 .* unwritten memory.*" + line_of("unwritten shared"));
  EXPECT_DEATH(first_result(Planted::unwritten_local),
               "thread 3 .* unwritten memory.*" + line_of("unwritten local"));
}

TEST_F(PtxPlanted, AStepOutOfAnArrayIsReportedThoughItsAllocationGoesOn) {
  EXPECT_DEATH(first_result(Planted::copy_one_on),
               "thread 63 .* outside an array: at offset 256 .*" + line_of("copy") + ".*copy<1>");
  EXPECT_DEATH(first_result(Planted::copy_one_back),
               "thread 0 .* outside an array: at offset -4 .*" + line_of("copy"));
  EXPECT_DEATH(first_result(Planted::shared_overrun),
               "thread 63 .* outside an array.*" + line_of("shared write"));
}

TEST_F(PtxPlanted, MemoryOfTheHostsOrThatIsFreedIsReported) {
  const std::vector<int> on_host(planted_threads);
  EXPECT_DEATH(first_result(Planted::copy, on_host.data()),
               "outside any array.*" + line_of("copy"));
  void* freed = nullptr;
  cudaMalloc(&freed, bytes);
  cudaFree(freed);
  EXPECT_DEATH(first_result(Planted::copy, static_cast<int*>(freed)), "freed.*" + line_of("copy"));
}

}  // namespace
}  // namespace standin::ptx
