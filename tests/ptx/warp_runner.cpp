#include "tests/ptx/warp_runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "tests/ptx/lanewise.hpp"
#include "tests/standin/heap.hpp"

namespace standin::ptx {

WarpRunner::WarpRunner(const Program& program) : program_(program) {
  warp_.registers.resize(program.registers + 1);
  warp_.own.resize(warp_size * program.thread_bytes);
}

void WarpRunner::start(Block& block, std::uint32_t first_thread, Mask lanes) {
  // What a thread has not set must not look like the last thread's value.
  std::uint64_t junk = 0;
  fill_with_junk(&junk, sizeof junk);
  for (Lanes& unset : warp_.registers) unset.fill(junk);
  for (const auto& [number, value] : program_.constants) warp_[number].fill(value);
  warp_.block = &block;
  warp_.first_thread = first_thread;
  warp_.alive = lanes;
  warp_.meetings.clear();
  warp_.is_own_written.assign(warp_.own.size(), 0);
  paths_ = {{0, lanes}};
  has_polled_ = false;
}

void WarpRunner::add(Path path) {
  if (path.lanes == 0) return;
  for (Path& other : paths_) {
    if (other.at == path.at && other.wait == path.wait) {
      other.lanes |= path.lanes;
      return;
    }
  }
  paths_.push_back(path);
}

WarpRunner::State WarpRunner::run() {
  const auto rank = [](const Path& path) {
    return path.wait == Path::no ? path.at : std::numeric_limits<int>::max();
  };
  for (const Path& path : std::exchange(paths_, {})) {
    add({path.at, path.lanes, path.wait == Path::for_its_turn ? Path::no : path.wait});
  }
  while (!paths_.empty()) {
    const auto earliest = std::ranges::min_element(paths_, {}, rank);
    const Path path = *earliest;
    if (path.wait != Path::no) break;
    paths_.erase(earliest);
    int until = std::numeric_limits<int>::max();
    for (const Path& other : paths_) until = std::min(until, rank(other));
    follow(path, until);
  }
  const auto waiting = [&](Path::Wait wait) {
    return std::ranges::find(paths_, wait, &Path::wait);
  };
  if (waiting(Path::for_its_turn) != paths_.end()) return State::polling;
  if (const auto path = waiting(Path::for_lanes); path != paths_.end()) {
    throw Fault("a warp operation waits for a lane of its mask that never joins it\n  at " +
                program_.place_of(program_.code[path->at]));
  }
  return paths_.empty() ? State::ended : State::at_barrier;
}

Mask WarpRunner::guarded(const Instruction& instruction, Mask lanes) {
  if (instruction.guard == none) return lanes;
  const Lanes& guard = warp_[instruction.guard];
  Mask set = 0;
  for_each_lane(lanes, [&](int lane) { set |= Mask{unpack<bool>(guard[lane])} << lane; });
  return instruction.is_guard_negated ? lanes & ~set : set;
}

/// Runs a path until it parts, waits, ends or catches up with the next.
void WarpRunner::follow(Path path, int until) {
  Cost& counts = warp_.block->grid->counts;
  const int width = std::popcount(path.lanes);
  try {
    while (path.at < until) {
      const Instruction& instruction = program_.code[path.at];
      if (instruction.flow == Flow::latch) {
        path.at = instruction.next;
        if (std::exchange(has_polled_, false))
          return add({path.at, path.lanes, Path::for_its_turn});
        continue;
      }
      ++counts.warp_instructions;
      counts.active_lanes += width;
      const Mask lanes = guarded(instruction, path.lanes);
      if (instruction.flow == Flow::plain || lanes == 0) {
        if (lanes != 0) instruction.execute(instruction, warp_, lanes);
        has_polled_ |= instruction.polls;
        path.at = instruction.next;
      } else if (instruction.flow == Flow::branch && lanes == path.lanes) {
        path.at = instruction.target;
      } else {
        add({instruction.next, path.lanes & ~lanes});
        return arrive(instruction, lanes);
      }
    }
  } catch (const Fault& fault) {
    throw Fault(
        fmt::format("{}\n  at {}", fault.what(), program_.place_of(program_.code[path.at])));
  }
  add(path);
}

void WarpRunner::arrive(const Instruction& instruction, Mask lanes) {
  if (instruction.flow == Flow::branch) return add({instruction.target, lanes});
  if (instruction.flow == Flow::exit) {
    warp_.alive &= ~lanes;
    return end_meetings();
  }
  const bool is_meeting = instruction.flow == Flow::warp_meeting;
  for_each_lane(lanes, [&](int lane) {
    const Mask members = warp_.members[lane] = unpack<Mask>(warp_[instruction.members][lane]);
    if (is_meeting && (members >> lane & 1U) == 0) {
      throw Fault(fmt::format("lane {} is not in its own mask {:#x}", lane, members));
    }
    warp_.offered[lane] = instruction.offered == none ? 0 : warp_[instruction.offered][lane];
    if (instruction.is_source_negated) warp_.offered[lane] ^= 1U;
  });
  add({static_cast<int>(&instruction - program_.code.data()), lanes,
       is_meeting ? Path::for_lanes : Path::for_block});
  end_meetings();
}

/// Lanes meet at like instructions, which need not be the same one.
void WarpRunner::end_meetings() {
  Mask met = 0;
  for (const Path& path : paths_) {
    if (path.wait != Path::for_lanes) continue;
    const Instruction& own = program_.code[path.at];
    Mask alike = 0;
    for (const Path& other : paths_) {
      const Instruction& theirs = program_.code[other.at];
      if (other.wait == Path::for_lanes && theirs.execute == own.execute && theirs.mode == own.mode)
        alike |= other.lanes;
    }
    for (Mask left = path.lanes; left != 0;) {
      const int first = std::countr_zero(left);
      Mask agreeing = 0;
      for_each_lane(alike, [&](int lane) {
        agreeing |= Mask{warp_.members[lane] == warp_.members[first]} << lane;
      });
      if (agreeing == warp_.present_with(first)) met |= agreeing;
      left &= ~agreeing;
    }
  }
  if (met != 0) release(Path::for_lanes, met);
}

void WarpRunner::release(Path::Wait wait, Mask lanes) {
  for (const Path& path : std::exchange(paths_, {})) {
    const Instruction& instruction = program_.code[path.at];
    const Mask going = path.wait == wait ? path.lanes & lanes : 0;
    if (going != 0) instruction.execute(instruction, warp_, going);
    add({instruction.next, going});
    add({path.at, path.lanes & ~going, path.wait});
  }
}

void WarpRunner::pass_barrier() {
  if (paths_.size() > 1) {
    throw Fault(fmt::format("the lanes of a warp wait at different barriers\n  at {}\n  and at {}",
                            program_.place_of(program_.code[paths_[0].at]),
                            program_.place_of(program_.code[paths_[1].at])));
  }
  release(Path::for_block, warp_.alive);
}

}  // namespace standin::ptx
