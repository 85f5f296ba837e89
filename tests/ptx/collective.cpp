// What the lanes of a warp, or the threads of a block, do together. The scheduler has gathered
// them, and what they offer, before any of this runs.
#include "tests/ptx/decode.hpp"
#include "tests/ptx/lanewise.hpp"
#include "tests/standin/heap.hpp"

namespace standin::ptx {
namespace {

enum Shuffle { up, down, butterfly, by_index };

/// The operands are d, p, a, b, c and the member mask.
void shuffle(const Instruction& instruction, Warp& warp, Mask lanes) {
  const auto& operands = instruction.operands;
  for_each_lane(lanes, [&](int lane) {
    const int step = unpack<int>(warp[operands[3]][lane]) & 31;
    const int bounds = unpack<int>(warp[operands[4]][lane]);
    const int segment = bounds >> 8 & 31;
    const int first = lane & segment;
    const int limit = first | (bounds & 31 & ~segment);
    const int wanted =
        std::array{lane - step, lane + step, lane ^ step, first | (step & ~segment)}.at(
            instruction.mode);
    const bool is_in_range = instruction.mode == up ? wanted >= limit : wanted <= limit;
    const int source = is_in_range ? wanted : lane;
    std::uint64_t value = warp.offered[source];
    if ((warp.present_with(lane) >> source & 1U) == 0) fill_with_junk(&value, sizeof value);
    warp[operands[1]][lane] = is_in_range ? 1 : 0;
    warp[operands[0]][lane] = value;
  });
}

enum Vote { all, any, uniform, ballot };

void vote(const Instruction& instruction, Warp& warp, Mask lanes) {
  Mask ayes = 0;
  for (int lane = 0; lane < warp_size; ++lane)
    ayes |= Mask{unpack<bool>(warp.offered[lane])} << lane;
  for_each_lane(lanes, [&](int lane) {
    const Mask voters = warp.present_with(lane);
    const Mask votes = ayes & voters;
    warp[instruction.operands[0]][lane] =
        std::array<Mask, 4>{votes == voters, votes != 0, votes == voters || votes == 0, votes}.at(
            instruction.mode);
  });
}

void order_lanes(const Instruction& /*instruction*/, Warp& warp, Mask lanes) {
  for (Mask left = lanes; left != 0;) {
    const Mask members = warp.present_with(std::countr_zero(left));
    warp.meetings[members] = next_time();
    left &= ~members;
  }
}

void pass_barrier(const Instruction& /*instruction*/, Warp& /*warp*/, Mask /*lanes*/) {}

void reduce_block(const Instruction& instruction, Warp& warp, Mask lanes) {
  const Block& block = *warp.block;
  const int result = std::array<int, 3>{block.ayes == block.arrived, block.ayes > 0, block.ayes}.at(
      instruction.mode);
  for_each_lane(lanes, [&](int lane) { warp[instruction.operands[0]][lane] = pack(result); });
}

void active_mask(const Instruction& instruction, Warp& warp, Mask lanes) {
  for_each_lane(lanes, [&](int lane) { warp[instruction.operands[0]][lane] = lanes; });
}

/// Barriers for part of a block are not known.
Execute decode_barrier(Statement& statement) {
  Instruction& made = statement.made;
  made.flow = Flow::barrier;
  statement.take("cta");
  statement.take("aligned");
  if (statement.take("sync")) {
    if (!statement.has_operands(1)) return nullptr;
    made.members = statement.operands[0];
    return pass_barrier;
  }
  made.mode = statement.take_one_of({"and", "or", "popc"});
  if (!statement.take("red") || made.mode == none || !statement.has_operands(3)) return nullptr;
  made.members = statement.operands[1];
  made.offered = statement.operands[2];
  return reduce_block;
}

}  // namespace

Execute decode_collective(Statement& statement) {
  const std::string_view op = statement.opcode;
  std::vector<int>& operands = statement.operands;
  Instruction& made = statement.made;
  statement.take_type();
  if (op == "activemask") return statement.has_operands(1) ? active_mask : nullptr;
  if ((op == "bar" || op == "barrier") && !statement.take("warp")) return decode_barrier(statement);
  if (!statement.take("sync") || operands.empty()) return nullptr;
  made.flow = Flow::warp_meeting;
  made.members = operands.back();
  if (op == "bar" && statement.has_operands(1)) return order_lanes;
  if (op == "vote" && statement.has_operands(3)) {
    made.offered = operands[1];
    made.mode = statement.take_one_of({"all", "any", "uni", "ballot"});
    return made.mode == none ? nullptr : vote;
  }
  // With no p, it goes to d, which then gets its own value.
  if (statement.has_operands(5)) operands.insert(operands.begin(), operands[0]);
  if (op != "shfl" || !statement.has_operands(6)) return nullptr;
  made.offered = operands[2];
  made.mode = statement.take_one_of({"up", "down", "bfly", "idx"});
  return made.mode == none ? nullptr : shuffle;
}

}  // namespace standin::ptx
