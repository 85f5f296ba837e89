// The least that a device needs to bin a crowd, or to take steps with nobody present.
#pragma once

#include <array>
#include <vector>

#include "kernels/device.hpp"

namespace throng::kernels {

template <class T>
T* upload(Device& device, const std::vector<T>& values) {
  auto* memory = static_cast<T*>(device.allocate(sizeof(T) * values.size(), "a test"));
  device.upload(memory, values.data(), sizeof(T) * values.size());
  return memory;
}

template <class T>
std::vector<T> download(Device& device, const T* memory, int count) {
  std::vector<T> values(count);
  device.download(values.data(), memory, sizeof(T) * values.size());
  return values;
}

/// Each turn has counters of its own, which show which of them ran.
inline std::array<Step, 2> prepare_small_steps(Device& device, int people) {
  const auto buffer = [&] {
    return Buffer{upload(device, std::vector<int>(std::size_t{shared_words} * people)), people};
  };
  const std::array buffers{buffer(), buffer()};
  const GridShape shape{{0, 0}, 13, 11};
  int* const start = upload(device, std::vector<int>(shape.cells() + 1));

  std::array<Step, 2> steps{};
  for (const int turn : {0, 1}) {
    Step& step = steps.at(turn);
    step.people = step.slots = people;
    step.words = shared_words;
    step.previous_buffer = buffers.at(turn);
    step.buffer = buffers.at(1 - turn);
    step.previous = agents_in(step.previous_buffer);
    step.agents = agents_in(step.buffer);
    step.counters = upload(device, std::vector<Counters>(1));
    step.grid = {shape, start};
  }
  device.prepare(steps);
  return steps;
}

}  // namespace throng::kernels
