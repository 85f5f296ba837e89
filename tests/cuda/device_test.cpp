// What holds on a GPU and on the stand-in alike.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "kernels/cuda/cuda_device.hpp"
#include "kernels/space/grid.hpp"
#include "tests/cuda/small_step.hpp"
#include "throng/error.hpp"

namespace throng::kernels {
namespace {

class CudaDevice : public testing::Test {
 protected:
  void SetUp() override {
    const CudaProbe probe = probe_cuda();
    if (!probe.usable) GTEST_SKIP() << probe.note;
    device = make_cuda_device(true);
  }

  std::unique_ptr<Device> device;
  std::mt19937 random{1};
};

TEST_F(CudaDevice, NewMemoryIsZeroedAndCounted) {
  const auto* memory = static_cast<int*>(device->allocate(4000, "a test"));
  EXPECT_EQ(download(*device, memory, 1000), std::vector<int>(1000));
  EXPECT_EQ(device->bytes_allocated(), 4000);
}

TEST_F(CudaDevice, AnUploadIsCompleteOnReturn) {
  std::vector<int> values{1, 2, 3};
  const int* memory = upload(*device, values);
  std::ranges::fill(values, 0);
  EXPECT_EQ(download(*device, memory, 3), (std::vector{1, 2, 3}));
}

TEST_F(CudaDevice, AnEmptyTableHasAnAddressAndCanBeCopied) {
  const int* memory = upload(*device, std::vector<int>{});
  EXPECT_NE(memory, nullptr);
  EXPECT_NO_THROW(download(*device, memory, 0));
}

TEST_F(CudaDevice, DownloadsColumnsInOrderOfIdAndLeavesThemAsTheyWere) {
  for (const int count : {0, 1, 5000, 37, 20000}) {
    std::vector<int> sorted(count);
    std::ranges::generate(sorted, [id = 0]() mutable { return id += 3; });
    std::vector<int> ids = sorted;
    std::ranges::shuffle(ids, random);
    const int* on_device = upload(*device, ids);
    const float* reals = upload(*device, std::vector<float>(ids.begin(), ids.end()));

    std::vector<int> got_ids(count);
    std::vector<float> got_reals(count);
    const std::array<ColumnCopy, 2> columns{
        {{on_device, got_ids.data()}, {reals, got_reals.data()}}};
    device->download_by_id(on_device, count, columns);
    EXPECT_EQ(got_ids, sorted);
    EXPECT_EQ(got_reals, std::vector<float>(sorted.begin(), sorted.end()));
    EXPECT_EQ(download(*device, on_device, count), ids);
  }
}

TEST_F(CudaDevice, BinningGroupsAgentsByCellAndDropsThoseWhoAreGone) {
  constexpr int people = 1000;
  constexpr int filled = 901;
  const Step step = prepare_small_steps(*device, people)[0];
  const int cells = step.grid.shape.cells();
  std::vector<int> words(std::size_t{shared_words} * people);
  std::iota(words.begin(), words.end(), 0);  // So a slot's id is its number.
  const Buffer before{words.data(), people};
  const Agents agents = agents_in(before);
  std::vector<float> xy(2 * people);
  std::ranges::generate(xy, [&] { return std::uniform_real_distribution(0.0F, 20.0F)(random); });
  std::memcpy(agents.position.x, xy.data(), sizeof(float) * xy.size());
  std::vector<std::vector<int>> expected(cells);
  for (int slot = 0; slot < filled; ++slot) {
    if (slot % 7 == 3) {
      agents.leg[slot] = gone;
    } else {
      expected[cell_of(step.grid.shape, on_ground(Float2{xy[slot], xy[people + slot]}))].push_back(
          slot);
    }
  }
  Counters counters{};
  counters.filled = filled;
  device->upload(step.counters, &counters, sizeof counters);
  device->upload(step.previous_buffer.words, words.data(), sizeof(int) * words.size());

  device->run_stage(Stage::bin, 0);  // Twice, as the second finds the grid in use.
  EXPECT_GT(device->run_stage(Stage::bin, 0), 0);

  const std::vector<int> start = download(*device, step.grid.start, cells + 1);
  const std::vector<int> after = download(*device, step.buffer.words, shared_words * people);
  ASSERT_EQ(start.front(), 0);
  for (int cell = 0; cell < cells; ++cell) {
    ASSERT_EQ(start[cell + 1] - start[cell], std::ssize(expected[cell]));
    ASSERT_TRUE(std::is_permutation(expected[cell].begin(), expected[cell].end(),
                                    after.begin() + start[cell]));
  }
  for (int slot = 0; slot < start.back(); ++slot) {
    for (int column = 0; column < shared_words; ++column) {
      ASSERT_EQ(after[column * people + slot], before.ints(column)[after[slot]]);
    }
  }
}

TEST_F(CudaDevice, EachTurnRunsItsOwnStepWithOrWithoutAGraph) {
  for (const bool graph : {true, false}) {
    device = make_cuda_device(graph);
    const std::array<Step, 2> steps = prepare_small_steps(*device, 10);
    for (const int turn : {0, 1, 0, 1, 0}) device->queue_step(turn);
    EXPECT_EQ(download(*device, steps[0].counters, 1).front().step, 3);
    EXPECT_EQ(download(*device, steps[1].counters, 1).front().step, 2);
  }
}

TEST_F(CudaDevice, ASceneWithNoPeopleTakesSteps) {
  const Step step = prepare_small_steps(*device, 0)[0];
  device->queue_step(0);
  EXPECT_EQ(download(*device, step.counters, 1).front().filled, 0);
}

TEST_F(CudaDevice, StaysUsableAfterRunningOutOfMemory) {
  EXPECT_THROW(device->allocate(std::size_t{1} << 50U, "too much"), Error);
  prepare_small_steps(*device, 10);
  EXPECT_NO_THROW(device->run_stage(Stage::bin, 0));
}

}  // namespace
}  // namespace throng::kernels
