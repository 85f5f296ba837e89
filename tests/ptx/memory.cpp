// The checks and counts of every access to memory.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "tests/ptx/machine.hpp"
#include "tests/standin/heap.hpp"

namespace standin::ptx {
namespace {

std::map<const void*, Watched>& known_arrays() {
  // Never destroyed: static objects may still wait for work.
  static auto& arrays = *new std::map<const void*, Watched>;
  return arrays;
}

const std::uint32_t junk = [] {
  std::uint32_t word = 0;
  fill_with_junk(&word, sizeof word);
  return word;
}();

/// Whether the word that holds a byte is still as the stand-in's heap left it.
bool is_junk(const std::byte* byte) {
  return std::memcmp(byte - reinterpret_cast<std::uintptr_t>(byte) % sizeof junk, &junk,
                     sizeof junk) == 0;
}

/// The accesses of one instruction of one warp.
class Request {
 public:
  Request(const Instruction& instruction, Warp& warp, std::size_t bytes, Touch touch)
      : instruction_(instruction),
        warp_(warp),
        block_(*warp.block),
        grid_(*block_.grid),
        bytes_(bytes),
        touch_(touch) {}

  std::byte* reach(int lane, std::uint64_t address) {
    lane_ = lane;
    // Addresses in the small spaces may be in 32-bit registers.
    if (instruction_.space != Space::generic && instruction_.space != Space::global)
      address &= 0xFFFFFFFFU;
    if ((address & (bytes_ - 1)) != 0) fail(fmt::format("at a misaligned address, {:#x}", address));
    const std::uint64_t index = Variable::index_at(address);
    return index < grid_.program.variables.size() ? in_variable(index, address)
                                                  : in_global(address);
  }

  /// Whether all lanes find an address at the same place, and nothing need be kept of it.
  [[nodiscard]] bool is_of_kernel_parameter(std::uint64_t address) const {
    return Variable::index_at(address) < grid_.program.parameters;
  }

 private:
  [[nodiscard]] std::uint32_t thread() const {
    return warp_.first_thread + static_cast<std::uint32_t>(lane_);
  }

  [[nodiscard]] std::string name_of(std::uint32_t thread) const {
    return fmt::format("thread {} of block {}", thread % grid_.block_threads,
                       thread / grid_.block_threads);
  }

  [[noreturn, gnu::noinline]] void fail(const std::string& how) const {
    throw Fault(fmt::format("{} {} {} bytes {}", name_of(thread()),
                            touch_ == Touch::read ? "reads" : "writes", bytes_, how));
  }

  void check_bounds(std::uint64_t offset, std::size_t size, std::string_view what) const {
    if (offset > size || offset + bytes_ > size) {
      fail(fmt::format("outside an array: at offset {} of {}, which has {} bytes",
                       static_cast<std::int64_t>(offset), what, size));
    }
  }

  [[gnu::noinline]] std::byte* in_variable(std::size_t index, std::uint64_t address) {
    const Variable& variable = grid_.program.variables[index];
    if (instruction_.space != Space::generic && instruction_.space != variable.space) {
      fail("of another state space, in " + variable.name);
    }
    const std::uint64_t offset = address - Variable::address_of(index);
    const std::size_t size = variable.bytes > 0 ? variable.bytes : grid_.dynamic_shared_bytes;
    check_bounds(offset, size, variable.name);
    if (variable.is_per_thread) return in_own(variable, offset);
    if (variable.space == Space::shared) {
      return watch(block_.shared.try_emplace(index, size).first->second.watched, offset);
    }
    if (touch_ != Touch::read) fail("of a constant, " + variable.name);
    return variable.space == Space::param ? &grid_.parameters[variable.start + offset]
                                          : const_cast<std::byte*>(&variable.content[offset]);
  }

  std::byte* in_own(const Variable& variable, std::size_t offset) {
    const std::size_t at =
        static_cast<std::size_t>(lane_) * grid_.program.thread_bytes + variable.start + offset;
    if (variable.space == Space::local)
      grid_.counts.local_bytes += static_cast<std::int64_t>(bytes_);
    char* const is_written = &warp_.is_own_written[at];
    if (touch_ == Touch::write) {
      std::fill_n(is_written, bytes_, 1);
    } else if (std::count(is_written, is_written + bytes_, 0) > 0) {
      fail(fmt::format("of unwritten memory, at offset {} of {}", offset, variable.name));
    }
    return &warp_.own[at];
  }

  [[gnu::noinline]] Watched& array_at(std::uint64_t address) {
    Watched*& known = grid_.arrays[address >> Variable::address_bits];
    if (known == nullptr) {
      const auto* const pointer = reinterpret_cast<const void*>(address);
      const heap::Array array = heap::array_at(pointer);
      if (array.begin == nullptr) {
        fail(heap::is_device_address(pointer) ? "of memory that has been freed"
                                              : fmt::format("outside any array, at {}", pointer));
      }
      known = &known_arrays()
                   .try_emplace(array.begin, reinterpret_cast<std::byte*>(array.begin), array.bytes)
                   .first->second;
      known->sectors.resize(array.bytes / sector_bytes + 1);
    }
    return *known;
  }

  std::byte* in_global(std::uint64_t address) {
    if (instruction_.space != Space::generic && instruction_.space != Space::global) {
      fail(fmt::format("outside any array, at {:#x}", address));
    }
    if (array_ == nullptr ||
        address - reinterpret_cast<std::uint64_t>(array_->data) >= array_->bytes) {
      array_ = &array_at(address);
    }
    const std::uint64_t offset = address - reinterpret_cast<std::uint64_t>(array_->data);
    check_bounds(offset, array_->bytes, "device memory");
    // On hardware an array starts where a sector does.
    count(array_->sectors[offset / sector_bytes]);
    return watch(*array_, offset);
  }

  void count(std::array<Time, 2>& sector) {
    const auto* const* const end = sectors_.begin() + sector_count_;
    if ((sector_count_ > 0 && end[-1] == &sector) ||
        std::find(sectors_.cbegin(), end, &sector) != end)
      return;
    sectors_[sector_count_++] = &sector;
    auto& [last_touched, last_written] = sector;
    const bool is_new = std::exchange(last_touched, grid_.start) != grid_.start;
    if (touch_ != Touch::write) grid_.counts.read += {1, is_new ? 1 : 0};
    if (touch_ != Touch::read) {
      grid_.counts.written += {1, std::exchange(last_written, grid_.start) != grid_.start ? 1 : 0};
    }
  }

  [[nodiscard]] bool is_of_this_block(const Access& access) const {
    return access.thread - block_.index * grid_.block_threads < grid_.block_threads;
  }

  [[nodiscard]] bool follows(const Access& earlier) const {
    if (earlier.time < grid_.start || earlier.thread == thread()) return true;
    if (!is_of_this_block(earlier)) return false;
    if (earlier.time < block_.barriers[earlier.thread % grid_.block_threads]) return true;
    const std::uint32_t other = earlier.thread - warp_.first_thread;
    return other < warp_size && std::ranges::any_of(warp_.meetings, [&](const auto& meeting) {
             return earlier.time < meeting.second &&
                    (meeting.first >> other & meeting.first >> lane_ & 1U) != 0;
           });
  }

  [[gnu::noinline]] void check_against(const std::array<Access, 2>& accesses,
                                       const char* verb) const {
    for (const Access& earlier : accesses) {
      if (follows(earlier)) continue;
      const Instruction& theirs = grid_.program.code[earlier.instruction];
      const Scope needed = is_of_this_block(earlier) ? Scope::block : Scope::device;
      if (std::min(theirs.scope, instruction_.scope) >= needed) continue;
      fail(fmt::format("in a race with {}, which {} them at {}", name_of(earlier.thread), verb,
                       grid_.program.place_of(theirs)));
    }
  }

  std::byte* watch(Watched& array, std::size_t offset) {
    const auto number = static_cast<std::uint32_t>(&instruction_ - grid_.program.code.data());
    const Access access{now, thread(), number & 0x7FFFFFFFU, instruction_.scope == Scope::device};
    const std::span<History> histories = array.shadow.of(offset, bytes_);
    std::size_t at = offset;
    for (History& history : histories) {
      // The first of a launch's accesses always takes the first place.
      if (history.writes[0].time >= grid_.start) {
        check_against(history.writes, "wrote");
        if (instruction_.is_noncoherent)
          fail("through the read-only cache that this launch has written");
      }
      if (touch_ != Touch::read) check_against(history.reads, "read");
      // The host's writes leave no history, but they leave no junk either.
      if (touch_ != Touch::write && history.writes[0].time == 0 && is_junk(array.data + at)) {
        fail(fmt::format("of unwritten memory, at offset {} of an array of {} bytes", at,
                         array.bytes));
      }
      at += array.shadow.grain();
      auto& kept = touch_ == Touch::read ? history.reads : history.writes;
      // A plain access races with more than a strong one does, so it is not given up for one.
      const bool replaces = kept[0].time < grid_.start ||
                            (follows(kept[0]) && (kept[0].is_strong || !access.is_strong));
      kept[replaces ? 0 : 1] = access;
    }
    return array.data + offset;
  }

  const Instruction& instruction_;
  Warp& warp_;
  Block& block_;
  Grid& grid_;
  std::size_t bytes_;
  Touch touch_;
  int lane_ = 0;
  Watched* array_ = nullptr;
  std::array<const void*, warp_size> sectors_;
  std::size_t sector_count_ = 0;
};

}  // namespace

Block::Shared::Shared(std::size_t bytes) : memory(bytes + 4), watched(memory.data(), bytes) {
  fill_with_junk(memory.data(), memory.size());
}

[[gnu::flatten]] Places reach(const Instruction& instruction, Warp& warp, Mask lanes,
                              const Lanes& bases, std::size_t bytes, Touch touch) {
  Request request(instruction, warp, bytes, touch);
  if (touch != Touch::read && !instruction.polls) ++warp.block->grid->writes;
  Places places;
  std::uint64_t parameter = 0;
  std::byte* place = nullptr;
  for (; lanes != 0; lanes &= lanes - 1) {
    const int lane = std::countr_zero(lanes);
    const std::uint64_t address = bases[lane] + static_cast<std::uint64_t>(instruction.offset);
    if (address != parameter || place == nullptr) {
      place = request.reach(lane, address);
      parameter = request.is_of_kernel_parameter(address) ? address : 0;
    }
    places[lane] = place;
  }
  return places;
}

void forget_freed_arrays() {
  if (known_arrays().size() > 2 * heap::arrays()) {
    std::erase_if(known_arrays(), [](const auto& known) { return !heap::holds(known.first, 0); });
  }
}

}  // namespace standin::ptx
