#include "sim/upload_crowd.hpp"

#include <algorithm>
#include <numeric>

#include "bake/common.hpp"
#include "kernels/stages/spawn.hpp"
#include "sim/uploader.hpp"

namespace throng::sim {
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

/// The rows of the starters in order of cell, as binning on the CPU expects to find them.
std::vector<int> starters_by_cell(const bake::Baked& scene) {
  const std::vector<bake::Starter>& starters = scene.people.starters;
  const kernels::GridShape& grid = scene.ground.grid();
  std::vector<int> slots(static_cast<std::size_t>(grid.cells()));
  const auto next_slot = [&](const bake::Starter& starter) {
    return at(slots, kernels::cell_of(grid, starter.place))++;
  };
  std::ranges::for_each(starters, next_slot);
  std::exclusive_scan(slots.begin(), slots.end(), slots.begin(), 0);
  std::vector<int> rows(starters.size());
  int row = 0;
  for (const bake::Starter& starter : starters) {
    at(rows, next_slot(starter)) = row++;
  }
  return rows;
}

/// A batch at a time, so that the host never holds a second crowd.
void put_starters(const bake::Baked& scene, kernels::Device& device, Buffer to) {
  constexpr int largest_batch = (1 << 16) + kernels::widest_lanes;
  const std::vector<int> rows = starters_by_cell(scene);
  const auto count = static_cast<int>(rows.size());
  const int stride = std::min(count, largest_batch);
  std::vector<int> words(static_cast<std::size_t>(stride) * Agents::columns);
  const Buffer batch{words.data(), stride};
  const Agents agents = kernels::agents_in(batch);
  for (int first = 0; first < count; first += stride) {
    const int size = std::min(stride, count - first);
    for (int slot = 0; slot < size; ++slot) {
      const auto& [who, place] = at(scene.people.starters, at(rows, first + slot));
      const float radius = at(scene.people.profiles, who.profile).radius;
      kernels::enter(agents, slot, who, place, radius, 0, scene.info.seed);
    }
    for (int column = 0; column < Agents::columns; ++column) {
      device.upload(to.ints(column) + first, batch.ints(column),
                    static_cast<std::size_t>(size) * sizeof(int));
    }
  }
}

bool needs_scratch(const Step& step) {
  constexpr int plain = 1 << kernels::hidac_model | 1 << kernels::natural_model;
  return (step.models & ~plain) != 0 || step.pressure.used() || step.minds.used() ||
         step.movers.count > 0;
}

Step turn(Step step, Buffer previous, Buffer current, Buffer emptied, int shift) {
  step.previous_buffer = previous;
  step.buffer = current;
  step.shift = shift;
  step.previous = kernels::agents_in(previous);
  step.agents = kernels::agents_in(current);
  step.work = kernels::work_in(emptied);
  if (needs_scratch(step)) {
    step.scratch = kernels::scratch_in(emptied);
    step.claims = kernels::claims_in(emptied);
  }
  return step;
}

}  // namespace

std::array<Step, 2> with_crowd(const Step& step, const bake::Baked& scene,
                               kernels::Device& device) {
  const int stride = column_stride(step.people);
  const auto allocate = [&](std::size_t columns) {
    return Buffer{Uploader(device, "the crowd").zeroed<int>(columns * stride), stride};
  };
  const bool overlap = device.bins_in_place() && !needs_scratch(step);
  const int shift = overlap ? kernels::least_shift : 0;
  const Buffer first = allocate(Agents::columns + shift);
  put_starters(scene, device, first);
  const Buffer second = overlap ? Buffer{first.ints(shift), stride} : allocate(Agents::columns);
  const Buffer past_first = overlap ? Buffer{first.ints(Agents::columns), stride} : second;
  return {turn(step, first, second, first, shift), turn(step, second, first, past_first, -shift)};
}

}  // namespace throng::sim
