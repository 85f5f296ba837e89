#include "engine/storage.hpp"

#include <algorithm>
#include <utility>

namespace throng::engine {
namespace {

using kernels::Buffer;
using kernels::Step;

std::size_t words_for(int entries, int each) {
  return static_cast<std::size_t>(entries) * static_cast<std::size_t>(each);
}

}  // namespace

Storage::Storage(kernels::Device& device, const Step& step, kernels::Extras extras,
                 bool uses_scratch, std::vector<GrowingTable> tables, Capacity capacity)
    : device_(device),
      step_(step),
      extras_(extras),
      uses_scratch_(uses_scratch),
      // What binning empties is then only as wide as the shift.
      shift_(device.bins_in_place() && !uses_scratch
                 ? std::max((extras.words() + 1) / 2, kernels::work_words)
                 : 0) {
  Held held{capacity, std::move(tables)};
  for (const GrowingTable& table : held.tables) {
    held.memory.push_back(allocate(table, capacity));
  }
  allocate_buffers(held);
  lay_out(held);
  adopt(std::move(held));
}

Storage::Block Storage::own(void* memory) const {
  return {static_cast<int*>(memory), [&device = device_](int* block) { device.release(block); }};
}

Storage::Block Storage::allocate(const GrowingTable& table, const Capacity& capacity) const {
  const std::size_t words = words_for(table.entries_for(capacity.*table.entries), table.words) +
                            static_cast<std::size_t>(table.spare_words);
  return own(device_.allocate(words * sizeof(int), "the crowd"));
}

void Storage::allocate_buffers(Held& held) const {
  const auto allocate_buffer = [&](std::size_t which, int columns) {
    const Buffer buffer = device_.allocate_columns(columns, held.capacity.slots,
                                                   kernels::Fill::anything, "the crowd");
    held.buffers.at(which) = own(buffer.words);
    held.strides.at(which) = buffer.stride;
  };
  allocate_buffer(0, extras_.words() + shift_);
  if (shift_ == 0) {
    allocate_buffer(1, extras_.words());
  }
}

void Storage::lay_out(Held& held) const {
  Step step = step_;
  step.slots = held.capacity.slots;
  step.rows = held.capacity.rows;
  step.sources.queue_count = held.capacity.queues;
  step.words = extras_.words();
  step.shift = shift_;
  for (std::size_t k = 0; k < held.tables.size(); ++k) {
    held.tables[k].bind(step, held.memory[k].get());
  }
  const auto turn = [&](Buffer previous, Buffer current, Buffer emptied) {
    step.previous_buffer = previous;
    step.buffer = current;
    step.previous = kernels::agents_in(previous, extras_);
    step.agents = kernels::agents_in(current, extras_);
    kernels::lay_out(emptied, step.work, uses_scratch_ ? &step.scratch : nullptr);
    return step;
  };
  const Buffer first{held.buffers[0].get(), held.strides[0]};
  const Buffer second = shift_ > 0 ? Buffer{first.ints(shift_), first.stride}
                                   : Buffer{held.buffers[1].get(), held.strides[1]};
  const Buffer past_first = shift_ > 0 ? Buffer{first.ints(step.words), first.stride} : second;
  held.steps = {turn(first, second, first), turn(second, first, past_first)};
}

void Storage::adopt(Held held) {
  device_.prepare(held.steps);
  held_ = std::move(held);
}

void Storage::resize(Capacity capacity, int turn, int filled) {
  Held next = held_;
  next.capacity = capacity;
  for (std::size_t k = 0; k < next.tables.size(); ++k) {
    const GrowingTable& table = next.tables[k];
    if (capacity.*table.entries == held_.capacity.*table.entries) {
      continue;
    }
    next.memory[k] = allocate(table, capacity);
    const std::size_t kept = words_for(std::min(capacity.rows, held_.capacity.rows), table.words);
    if (table.entries == &Capacity::rows && kept > 0) {
      device_.copy(next.memory[k].get(), memory(k), kept * sizeof(int));
    }
  }
  const bool moves_crowd = capacity.slots != held_.capacity.slots;
  if (moves_crowd) {
    allocate_buffers(next);
  }
  lay_out(next);
  const auto index = static_cast<std::size_t>(turn);
  for (int word = 0; moves_crowd && filled > 0 && word < extras_.words(); ++word) {
    device_.copy(next.steps.at(index).buffer.ints(word), steps().at(index).buffer.ints(word),
                 words_for(filled, sizeof(int)));
  }
  adopt(std::move(next));
}

void Storage::add(const std::vector<GrowingTable>& tables) {
  Held next = held_;
  for (const GrowingTable& table : tables) {
    next.memory.push_back(allocate(table, next.capacity));
    next.tables.push_back(table);
  }
  lay_out(next);
  adopt(std::move(next));
}

}  // namespace throng::engine
