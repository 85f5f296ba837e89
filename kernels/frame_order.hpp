#pragma once

// The host's part of a frame: putting people in order of id.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

#include "kernels/device.hpp"
#include "kernels/frames.hpp"

namespace throng::kernels {

/// Calls `body(slot)` for each, in tasks that it gives to `run(tasks, body)`.
template <class Run, class Body>
void for_each_slot(const Run& run, int slots, const Body& body) {
  constexpr int task = 16384;
  run(slots / task + 1, [&](int index) {
    for (int slot = index * task; slot < std::min(slots, (index + 1) * task); ++slot) body(slot);
  });
}

/// Says how many of those present have a lower id. Its memory follows their number.
class IdRanks {
 public:
  /// `source` is a `LiveFrame` or a `PackedFrame`. Only its ids are read.
  template <class Source>
  IdRanks(const Source& source, int slots) {
    const auto for_each_id = [&](const auto& body) {
      for (int slot = 0; slot < slots; ++slot) {
        if (const int id = source.id(slot); id != nobody) body(id);
      }
    };
    int low = std::numeric_limits<int>::max();
    int high = 0;
    std::size_t count = 0;
    for_each_id([&](int id) {
      low = std::min(low, id);
      high = std::max(high, id);
      ++count;
    });
    count_ = count;
    low_ = low;
    if (count == 0) return;
    if (const std::size_t blocks = offset(high) / block_ids + 1; blocks <= count) {
      blocks_.resize(blocks);
      for_each_id([&](int id) { blocks_[offset(id) / block_ids].present |= bit(id); });
      for (std::size_t k = 1; k < blocks; ++k) {
        blocks_[k].before = blocks_[k - 1].before + ones(blocks_[k - 1].present);
      }
    } else {
      sorted_.reserve(count);
      for_each_id([&](int id) { sorted_.push_back(id); });
      std::ranges::sort(sorted_);
    }
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  [[nodiscard]] std::size_t of(int id) const {
    if (blocks_.empty()) {
      return static_cast<std::size_t>(std::ranges::lower_bound(sorted_, id) - sorted_.begin());
    }
    const Block& block = blocks_[offset(id) / block_ids];
    return block.before + ones(block.present & (bit(id) - 1));
  }

 private:
  static constexpr std::size_t block_ids = 64;

  struct Block {
    std::uint64_t present = 0;  ///< A bit for each id.
    std::size_t before = 0;     ///< People in earlier blocks.
  };

  static std::size_t ones(std::uint64_t bits) {
    return static_cast<std::size_t>(std::popcount(bits));
  }
  [[nodiscard]] std::size_t offset(int id) const { return static_cast<std::size_t>(id - low_); }
  [[nodiscard]] std::uint64_t bit(int id) const {
    return std::uint64_t{1} << offset(id) % block_ids;
  }

  std::size_t count_ = 0;
  int low_ = 0;
  std::vector<Block> blocks_;  ///< From the lowest id to the highest.
  std::vector<int> sorted_;    ///< In their place, if they would outnumber the people.
};

/// Replaces all of `frame` but its time, and keeps its memory where that is enough. People are read
/// and written once, in tasks that `run(tasks, body)` may give to many threads.
template <class Source, class Run>
void fill_frame(Frame& frame, const Source& source, const FrameRequest& request, const Run& run) {
  const FrameShape& shape = request.shape;
  const IdRanks ranks(source, shape.slots);
  const auto fit = [&](auto& values) {
    if (values.capacity() < ranks.count()) values = std::decay_t<decltype(values)>();
    values.resize(ranks.count());
  };
  fit(frame.people);
  frame.attributes.resize(static_cast<std::size_t>(shape.attributes));
  std::ranges::for_each(frame.attributes, fit);

  for_each_slot(run, shape.slots, [&](int slot) {
    const int id = source.id(slot);
    if (id == nobody) return;
    const std::size_t rank = ranks.of(id);
    const Instance i = source.instance(slot);
    frame.people[rank] = {id,
                          i.x + request.origin.x,
                          i.y + request.origin.y,
                          i.vx,
                          i.vy,
                          i.facing_x,
                          i.facing_y,
                          i.gait_phase,
                          i.left_x,
                          i.left_y,
                          i.right_x,
                          i.right_y,
                          i.influence,
                          i.activity,
                          i.state,
                          i.traits};
    for (int k = 0; k < shape.attributes; ++k) {
      frame.attributes[static_cast<std::size_t>(k)][rank] = source.attribute(k, slot);
    }
  });

  frame.signals_on.clear();
  frame.doors_shut.clear();
  for (int k = 0; k < shape.switches; ++k) {
    (k < shape.signals ? frame.signals_on : frame.doors_shut).push_back(source.is_on(k));
  }
}

}  // namespace throng::kernels
