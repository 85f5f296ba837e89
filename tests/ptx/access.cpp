// Loads, stores and atomics, and calls to the device runtime.
#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "tests/ptx/decode.hpp"
#include "tests/ptx/lanewise.hpp"
#include "tests/standin/runtime.hpp"

namespace standin::ptx {
namespace {

template <class T>
T read(const std::byte* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

/// `mode` is the length of the vector.
template <class T>
void load(const Instruction& instruction, Warp& warp, Mask lanes) {
  const int length = instruction.mode;
  const Places places = reach(instruction, warp, lanes, warp[instruction.operands[length]],
                              length * sizeof(T), Touch::read);
  for (int k = 0; k < length; ++k) {
    Lanes& out = warp[instruction.operands[k]];
    for_each_lane(lanes,
                  [&](int lane) { out[lane] = pack(read<T>(places[lane] + k * sizeof(T))); });
  }
}

template <class T>
void store(const Instruction& instruction, Warp& warp, Mask lanes) {
  const int length = instruction.mode;
  const Places places = reach(instruction, warp, lanes, warp[instruction.operands[0]],
                              length * sizeof(T), Touch::write);
  for (int k = 0; k < length; ++k) {
    const Lanes& in = warp[instruction.operands[k + 1]];
    for_each_lane(
        lanes, [&](int lane) { std::memcpy(places[lane] + k * sizeof(T), &in[lane], sizeof(T)); });
  }
}

enum Atomic {
  add,
  min,
  max,
  bit_and,
  bit_or,
  bit_xor,
  increment,
  decrement,
  exchange,
  compare_and_swap
};

template <class T>
T updated(int operation, T old, T b, T c) {
  switch (operation) {
    case add:
      return static_cast<T>(pack(old) + pack(b));
    case min:
      return std::min(old, b);
    case max:
      return std::max(old, b);
    case bit_and:
      return old & b;
    case bit_or:
      return old | b;
    case bit_xor:
      return old ^ b;
    case increment:
      return old >= b ? 0 : old + 1;
    case decrement:
      return old == 0 || old > b ? b : old - 1;
    case exchange:
      return b;
    default:
      return old == b ? c : old;
  }
}

/// The operands are d, the address, b and c. For `red`, d is `none`.
template <class T>
void atomic(const Instruction& instruction, Warp& warp, Mask lanes) {
  const auto& operands = instruction.operands;
  const Touch touch =
      instruction.mode == exchange && operands[0] == none ? Touch::write : Touch::update;
  const Places places = reach(instruction, warp, lanes, warp[operands[1]], sizeof(T), touch);
  Grid& grid = *warp.block->grid;
  grid.counts.atomics += std::popcount(lanes);
  for (const std::uint32_t lane : grid.lane_order) {
    if ((lanes >> lane & 1U) == 0) continue;
    const T old = read<T>(places[lane]);
    const T value = updated(instruction.mode, old, unpack<T>(warp[operands[2]][lane]),
                            unpack<T>(warp[operands[3]][lane]));
    std::memcpy(places[lane], &value, sizeof value);
    if (operands[0] != none) warp[operands[0]][lane] = pack(old);
  }
}

/// Atomics on floats are not known: their order would change the result.
Execute decode_atomic(Statement& statement, Type type) {
  Instruction& made = statement.made;
  made.mode =
      statement.take_one_of({"add", "min", "max", "and", "or", "xor", "inc", "dec", "exch", "cas"});
  made.polls = made.mode == exchange || made.mode == compare_and_swap;
  if (statement.opcode == "red") statement.operands.insert(statement.operands.begin(), none);
  if (made.mode == none || !statement.has_operands(made.mode == compare_and_swap ? 4 : 3))
    return nullptr;
  return for_integer(type, []<class T>(T) -> Execute { return atomic<T>; });
}

void set_conditional(const Instruction& instruction, Warp& warp, Mask lanes) {
  const Places handles =
      reach(instruction, warp, lanes, warp[instruction.operands[0]], 8, Touch::read);
  const Places values =
      reach(instruction, warp, lanes, warp[instruction.operands[1]], 4, Touch::read);
  for_each_lane(lanes, [&](int lane) {
    set_condition(read<std::uint64_t>(handles[lane]), read<std::uint32_t>(values[lane]));
  });
}

}  // namespace

Execute decode_access(Statement& statement) {
  const std::string_view op = statement.opcode;
  Instruction& made = statement.made;
  std::optional<Type> type = statement.take_type();
  if (!type) return nullptr;
  std::erase_if(statement.modifiers, [&](std::string_view name) {
    made.space = space_named(name).value_or(made.space);
    return space_named(name) || name.starts_with("L1::") || name.starts_with("L2::");
  });
  const bool is_atomic = op == "atom" || op == "red";
  const int order = statement.take_one_of({"volatile", "relaxed", "acquire", "release", "acq_rel"});
  const bool is_of_block = statement.take_one_of({"cta", "gpu", "sys"}) == 0;
  if (is_atomic || order != none) made.scope = is_of_block ? Scope::block : Scope::device;
  if (is_atomic) return decode_atomic(statement, *type);

  statement.take_one_of({"ca", "cg", "cs", "lu", "cv", "wb", "wt"});  // Hints for the caches.
  made.is_noncoherent = statement.take("nc");
  made.mode = 1 << (1 + statement.take_one_of({"v2", "v4"}));
  made.polls = order != none && op == "ld";
  if ((op != "ld" && op != "st") || !statement.has_operands(made.mode + 1)) return nullptr;
  if (type->is_float()) type->kind = 'b';
  return for_integer(*type, [&]<class T>(T) -> Execute { return op == "ld" ? load<T> : store<T>; });
}

Instruction runtime_call(std::string_view name, const std::vector<int>& arguments) {
  if (name != "cudaGraphSetConditional" || arguments.size() != 2) {
    throw Fault(fmt::format("unknown function {}", name));
  }
  return {
      .execute = set_conditional, .space = Space::param, .operands = {arguments[0], arguments[1]}};
}

}  // namespace standin::ptx
