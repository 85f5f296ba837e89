#pragma once

#include "tests/ptx/machine.hpp"

namespace standin::ptx {

/// Runs one warp. Lanes that part at a branch are paths of their own, and the earliest runs first.
class WarpRunner {
 public:
  enum class State { ended, at_barrier, polling };

  explicit WarpRunner(const Program& program);

  /// The caller then fills the special registers.
  void start(Block& block, std::uint32_t first_thread, Mask lanes);
  /// Until it can go no further by itself.
  State run();
  /// Once the whole block is there.
  void pass_barrier();

  [[nodiscard]] Warp& warp() { return warp_; }

 private:
  struct Path {
    enum Wait { no, for_lanes, for_block, for_its_turn };

    int at;
    Mask lanes;
    Wait wait = no;
  };

  void add(Path path);
  void follow(Path path, int until);
  [[nodiscard]] Mask guarded(const Instruction& instruction, Mask lanes);
  void arrive(const Instruction& instruction, Mask lanes);
  void release(Path::Wait wait, Mask lanes);
  void end_meetings();

  const Program& program_;
  Warp warp_;
  std::vector<Path> paths_;
  bool has_polled_ = false;
};

}  // namespace standin::ptx
