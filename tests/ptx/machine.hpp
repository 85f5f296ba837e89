// The state of a launch while it runs.
#pragma once

#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

#include "tests/ptx/counts.hpp"
#include "tests/ptx/program.hpp"
#include "tests/ptx/shadow.hpp"

namespace standin::ptx {

/// An array of global or shared memory, and what is known of its use.
struct Watched {
  Watched(std::byte* first, std::size_t size) : data(first), bytes(size), shadow(size) {}

  std::byte* data;
  std::size_t bytes;
  Shadow shadow;
  std::vector<std::array<Time, 2>> sectors;  ///< The launches that last touched and wrote each.
};

struct Grid {
  const Program& program;
  std::vector<std::byte> parameters;
  std::size_t dynamic_shared_bytes;
  std::uint32_t block_threads;
  Time start = next_time();
  std::vector<std::uint32_t> lane_order = {};
  Cost counts = {};
  std::int64_t writes = 0;  ///< To tell threads that wait for each other from those that work.
  /// By the high bits of an address. Arrays lie too far apart to share them.
  std::unordered_map<std::uint64_t, Watched*> arrays = {};
};

struct Block {
  struct Shared {
    explicit Shared(std::size_t bytes);

    std::vector<std::byte> memory;
    Watched watched;
  };

  Grid* grid;
  std::uint32_t index;
  std::vector<Time> barriers;  ///< When each thread last passed one.
  int arrived = 0, ayes = 0;   ///< The threads at the last barrier, and those that offered true.
  std::map<std::size_t, Shared> shared = {};  ///< By variable.
};

struct Warp {
  Lanes& operator[](int number) { return registers[number]; }
  /// At a meeting.
  [[nodiscard]] Mask present_with(int lane) const { return members[lane] & alive; }

  std::vector<Lanes> registers;
  Block* block = nullptr;
  std::uint32_t first_thread = 0;  ///< Within the launch.
  Mask alive = 0;
  Lanes offered{};
  std::array<Mask, warp_size> members{};  ///< The mask of a meeting, or the number of a barrier.
  std::map<Mask, Time> meetings;          ///< When these lanes last passed a `__syncwarp`.
  /// Local memory and the parameters of calls, lane after lane.
  std::vector<std::byte> own;
  std::vector<char> is_own_written;
};

enum class Touch { read, write, update };
using Places = std::array<std::byte*, warp_size>;

/// Where the lanes' accesses of `bytes` each lie on the host. It counts them, and throws `Fault`
/// for one that is outside its array, misaligned, in a race, or a read of what nobody wrote.
Places reach(const Instruction& instruction, Warp& warp, Mask lanes, const Lanes& bases,
             std::size_t bytes, Touch touch);

/// Drops what is known of device memory that has been freed.
void forget_freed_arrays();

}  // namespace standin::ptx
