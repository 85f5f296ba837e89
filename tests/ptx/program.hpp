// A kernel's PTX, decoded for execution.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace standin::ptx {

/// PTX that cannot be read, or that does what is undefined on hardware.
struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline constexpr int warp_size = 32;
using Mask = std::uint32_t;
/// A register of a warp. Signed values are held sign-extended, and predicates in the lowest bit.
using Lanes = std::array<std::uint64_t, warp_size>;

struct Warp;
struct Instruction;
using Execute = void (*)(const Instruction&, Warp&, Mask lanes);

enum class Flow : std::uint8_t {
  plain,
  branch,
  exit,
  warp_meeting,  ///< Executed once the lanes of its member mask have all reached one.
  barrier,       ///< Executed once the whole block has reached one.
  latch          ///< Not PTX: the end of a loop, where its lanes gather before they go round again.
};

enum class Space : std::uint8_t { generic, global, shared, local, param, constant };

/// The threads with whose like accesses an atomic or volatile one does not race.
enum class Scope : std::uint8_t { thread, block, device };

inline constexpr int none = -1;

struct Instruction {
  Execute execute = nullptr;
  Execute inner = nullptr;  ///< For an `execute` that only changes the rounding round another.
  Flow flow = Flow::plain;
  Space space = Space::generic;
  bool is_guard_negated = false, is_source_negated = false;
  Scope scope = Scope::thread;
  bool is_noncoherent = false;  ///< Of a load that may miss what its launch writes.
  bool polls = false;           ///< A loop round it may be waiting for another thread.
  int guard = none;
  /// Registers, in the order written, with vectors spread out. Constants have registers too.
  std::array<int, 6> operands{};
  int mode = 0;                        ///< What else `execute` needs of the modifiers.
  int offered = none, members = none;  ///< Registers that a meeting or a barrier reads on arrival.
  std::int64_t offset = 0;             ///< Of an address.
  int next = none, target = none;
  int source = none;
};

/// Variables lie far apart, below all device memory, so that an address tells its variable.
struct Variable {
  static constexpr unsigned address_bits = 20;

  std::string name;
  Space space;
  std::size_t bytes;
  bool is_per_thread = false;
  std::size_t start = 0;  ///< Among the kernel's parameters, or in a thread's own memory.
  std::vector<std::byte> content = {};  ///< Of a module's table.

  static std::uint64_t address_of(std::size_t index) {
    return (2 * index + 3) << (address_bits - 1);
  }
  /// It may be past the last.
  static std::uint64_t index_at(std::uint64_t address) { return (address >> address_bits) - 1; }
};

struct Source {
  std::string place;  ///< File and line.
  int inlined_at = none;
};

struct Program {
  std::string name;  ///< As in C++.
  /// In an order in which the lanes that are furthest behind can always run first; see layout.hpp.
  std::vector<Instruction> code;
  int registers = 0;
  std::vector<std::pair<int, std::uint64_t>> constants;
  std::vector<std::pair<int, int>> specials;  ///< A register, and an index of `special_names`.
  std::vector<Variable> variables;            ///< The first are the kernel's parameters.
  std::size_t parameters = 0, parameter_bytes = 0, thread_bytes = 0;
  std::vector<Source> sources;

  /// The source line of an instruction, and those that it was inlined into.
  [[nodiscard]] std::string place_of(const Instruction& instruction) const {
    std::string text;
    for (int at = instruction.source; at != none; at = sources[at].inlined_at) {
      text += (text.empty() ? "" : ", in ") + sources[at].place;
    }
    return text.empty() ? "an unknown line" : text;
  }
};

inline constexpr std::array special_names{
    "%tid.x",   "%tid.y",       "%tid.z",       "%ntid.x",      "%ntid.y",      "%ntid.z",
    "%ctaid.x", "%ctaid.y",     "%ctaid.z",     "%nctaid.x",    "%nctaid.y",    "%nctaid.z",
    "%laneid",  "%lanemask_eq", "%lanemask_lt", "%lanemask_le", "%lanemask_gt", "%lanemask_ge"};

}  // namespace standin::ptx
