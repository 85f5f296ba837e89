#pragma once

#include <array>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "kernels/device.hpp"

namespace throng::engine {

/// What there is room for on a device.
struct Capacity {
  int slots = 0, rows = 0;
  int queues = 0, arrivals = 0;

  bool operator==(const Capacity&) const = default;
};

/// A table whose size follows those who are present.
struct GrowingTable {
  const char* name;
  int Capacity::*entries;  ///< Only tables by row keep their content when they are resized.
  int words;               ///< Of an entry.
  std::function<void(kernels::Step& step, int* memory)> bind;
  /// By row: writes a newcomer's entry, into zeros. Without it they get the zeros.
  std::function<void(int id, int* entry)> first = {};
  /// By row: whether the hash has the entries.
  bool is_hashed = false;
  int spare_words = 0;
  /// For a table that is not by row, and has more or fewer entries than the capacity.
  std::function<int(int capacity)> entries_for = std::identity{};
};

/// All the memory of a run that grows and shrinks, and the steps that point to it. A member that
/// throws has changed nothing.
class Storage {
 public:
  /// `step` has all else. `uses_scratch` is whether more than `Work` is needed.
  Storage(kernels::Device& device, const kernels::Step& step, kernels::Extras extras,
          bool uses_scratch, std::vector<GrowingTable> tables, Capacity capacity);

  [[nodiscard]] const std::array<kernels::Step, 2>& steps() const { return held_.steps; }
  [[nodiscard]] const Capacity& capacity() const { return held_.capacity; }
  [[nodiscard]] kernels::Extras extras() const { return extras_; }
  [[nodiscard]] const std::vector<GrowingTable>& tables() const { return held_.tables; }
  [[nodiscard]] int* memory(std::size_t table) const { return held_.memory[table].get(); }

  /// Between steps. Keeps the first `filled` slots of the agents of `turn`.
  void resize(Capacity capacity, int turn, int filled);
  /// Their entries are zero.
  void add(const std::vector<GrowingTable>& tables);

 private:
  using Block = std::shared_ptr<int>;

  struct Held {
    Capacity capacity;
    std::vector<GrowingTable> tables;
    std::vector<Block> memory = {};  ///< By table.
    std::array<Block, 2> buffers = {};
    std::array<int, 2> strides = {};
    std::array<kernels::Step, 2> steps = {};
  };

  [[nodiscard]] Block own(void* memory) const;
  [[nodiscard]] Block allocate(const GrowingTable& table, const Capacity& capacity) const;
  void allocate_buffers(Held& held) const;
  void lay_out(Held& held) const;
  void adopt(Held held);

  kernels::Device& device_;
  kernels::Step step_;
  kernels::Extras extras_;
  bool uses_scratch_;
  int shift_;
  Held held_;
};

}  // namespace throng::engine
