#include "engine/upload_crowd.hpp"

#include <algorithm>
#include <numeric>

#include "bake/common.hpp"
#include "engine/uploader.hpp"
#include "kernels/stages/spawn.hpp"

namespace throng::engine {
namespace {

using bake::at;
using kernels::Agents;
using kernels::Buffer;
using kernels::Step;

/// Columns start on cache lines, and an odd number of lines apart, or they would evict each other.
/// Their margin keeps a window of one from reading another, which may be being written.
int column_stride(int people) {
  return (((people + kernels::window_rows) / kernels::widest_lanes + 1) | 1) *
         kernels::widest_lanes;
}

/// A batch at a time, so that the host never holds a second crowd.
void put_starters(const bake::Baked& scene, kernels::Device& device, Buffer to) {
  constexpr int largest_batch = (1 << 16) + kernels::widest_lanes;
  const std::vector<bake::Starter>& starters = scene.people.starters;
  const std::vector<int> rows = rows_by_cell(scene.ground.grid(), static_cast<int>(starters.size()),
                                             [&](int row) { return at(starters, row).place; });
  const auto count = static_cast<int>(rows.size());
  const int stride = std::min(count, largest_batch);
  std::vector<int> words(static_cast<std::size_t>(stride) * Agents::columns);
  const Buffer batch{words.data(), stride};
  const Agents agents = kernels::agents_in(batch);
  for (int first = 0; first < count; first += stride) {
    const int size = std::min(stride, count - first);
    for (int slot = 0; slot < size; ++slot) {
      const auto& [who, place] = at(starters, at(rows, first + slot));
      const float radius = at(scene.people.profiles, who.profile).radius;
      kernels::enter(agents, slot, who, place, radius, 0, scene.info.seed);
    }
    for (int column = 0; column < Agents::columns; ++column) {
      device.upload(to.ints(column) + first, batch.ints(column),
                    static_cast<std::size_t>(size) * sizeof(int));
    }
  }
}

Step turn(Step step, Buffer previous, Buffer current, Buffer emptied) {
  step.previous_buffer = previous;
  step.buffer = current;
  step.previous = kernels::agents_in(previous);
  step.agents = kernels::agents_in(current);
  step.work = kernels::work_in(emptied);
  if (step.needs_scratch()) {
    step.scratch = kernels::scratch_in(emptied);
    step.claims = kernels::claims_in(emptied);
  }
  return step;
}

}  // namespace

std::vector<int> rows_by_cell(const kernels::GridShape& grid, int count,
                              const std::function<kernels::Float2(int)>& place_of) {
  std::vector<int> slots(static_cast<std::size_t>(grid.cells()));
  const auto next_slot = [&](int row) {
    return at(slots, kernels::cell_of(grid, place_of(row)))++;
  };
  for (int row = 0; row < count; ++row) next_slot(row);
  std::exclusive_scan(slots.begin(), slots.end(), slots.begin(), 0);
  std::vector<int> rows(static_cast<std::size_t>(count));
  for (int row = 0; row < count; ++row) at(rows, next_slot(row)) = row;
  return rows;
}

std::array<Step, 2> with_crowd(const Step& step, const bake::Baked& scene,
                               kernels::Device& device) {
  const int stride = column_stride(step.people);
  const auto allocate = [&](std::size_t columns) {
    return Buffer{Uploader(device, "the crowd").zeroed<int>(columns * stride), stride};
  };
  const bool overlap = device.bins_in_place() && !step.needs_scratch();
  const int shift = overlap ? kernels::least_shift : 0;
  const Buffer first = allocate(Agents::columns + shift);
  put_starters(scene, device, first);
  const Buffer second = overlap ? Buffer{first.ints(shift), stride} : allocate(Agents::columns);
  const Buffer past_first = overlap ? Buffer{first.ints(Agents::columns), stride} : second;
  return {turn(step, first, second, first), turn(step, second, first, past_first)};
}

}  // namespace throng::engine
