#pragma once

// What a frame takes from the device: everyone's id, instance and attributes, and the switches.
// `LiveFrame` reads them from a step, and `PackedFrame` from one block of words. Both go by slot.

#include <cstddef>
#include <cstring>

#include "kernels/frame_shape.hpp"
#include "kernels/instances.hpp"

namespace throng::kernels {

/// The id of a slot whose owner has left.
inline constexpr int nobody = -1;

/// Between steps.
struct LiveFrame {
  const Step& step;
  const AttributeColumn* columns;

  [[nodiscard]] THRONG_HD int id(int slot) const {
    return step.agents.leg[slot] == gone ? nobody : step.agents.id[slot];
  }
  [[nodiscard]] THRONG_HD Instance instance(int slot) const { return instance_of(step, slot); }
  [[nodiscard]] THRONG_HD float attribute(int index, int slot) const {
    const AttributeColumn column = columns[index];
    if (column.model != AttributeColumn::any_model &&
        column.model != step.profiles[step.agents.profile[slot]].model) {
      return 0;
    }
    const int* const words = step.buffer.ints(column.word);
    return column.is_real != 0 ? reinterpret_cast<const float*>(words)[slot]
                               : static_cast<float>(words[slot]);
  }
  [[nodiscard]] THRONG_HD bool is_on(int index) const {
    return step.switches.states[index].on == 1;
  }
};

/// A column for the ids, for each word of an instance and for each attribute, so that neighbouring
/// threads write neighbouring words. The switches come last.
struct PackedFrame {
  static constexpr int instance_words = sizeof(Instance) / sizeof(int);

  FrameShape shape;
  int* words;

  [[nodiscard]] static std::size_t words_for(FrameShape shape) {
    return static_cast<std::size_t>(1 + instance_words + shape.attributes) *
               static_cast<std::size_t>(shape.slots) +
           static_cast<std::size_t>(shape.switches);
  }

  /// Writes that slot and that switch, where there are such.
  THRONG_HD void pack(const LiveFrame& live, int index) const {
    if (index < shape.switches) {
      word(1 + instance_words + shape.attributes, index) = live.is_on(index) ? 1 : 0;
    }
    if (index >= shape.slots) return;
    const int id = live.id(index);
    const Instance instance = id == nobody ? Instance{} : live.instance(index);
    word(0, index) = id;
    put<instance_words>(1, index, &instance);
    for (int k = 0; k < shape.attributes; ++k) {
      const float value = live.attribute(k, index);
      put<1>(1 + instance_words + k, index, &value);
    }
  }

  [[nodiscard]] int id(int slot) const { return word(0, slot); }
  [[nodiscard]] Instance instance(int slot) const { return get<Instance>(1, slot); }
  [[nodiscard]] float attribute(int index, int slot) const {
    return get<float>(1 + instance_words + index, slot);
  }
  [[nodiscard]] bool is_on(int index) const {
    return word(1 + instance_words + shape.attributes, index) != 0;
  }

 private:
  [[nodiscard]] THRONG_HD int& word(int column, int slot) const {
    return words[static_cast<std::ptrdiff_t>(column) * shape.slots + slot];
  }

  template <int Count>
  THRONG_HD void put(int column, int slot, const void* value) const {
    int parts[Count];
    std::memcpy(parts, value, sizeof parts);
    for (int k = 0; k < Count; ++k) word(column + k, slot) = parts[k];
  }

  template <class T>
  [[nodiscard]] T get(int column, int slot) const {
    constexpr int count = sizeof(T) / sizeof(int);
    int parts[count];
    for (int k = 0; k < count; ++k) parts[k] = word(column + k, slot);
    T value;
    std::memcpy(static_cast<void*>(&value), parts, sizeof value);
    return value;
  }
};

}  // namespace throng::kernels
