// Which block and warp runs when. Each runs as far ahead of the others as it can, and a block is
// put aside only while it polls memory, as those of CUB's scan and sort do.
#include "tests/ptx/scheduler.hpp"

#include <fmt/core.h>

#include <list>

#include "tests/ptx/lanewise.hpp"
#include "tests/ptx/warp_runner.hpp"

namespace standin::ptx {
namespace {

std::uint32_t size_of(dim3 shape) { return shape.x * shape.y * shape.z; }

class Scheduler {
 public:
  Scheduler(Grid& grid, const Configuration& configuration, Shuffler& shuffler)
      : grid_(grid), configuration_(configuration), shuffler_(shuffler) {}

  void run() {
    std::vector<std::uint32_t> order;
    shuffler_.arrange(order, size_of(configuration_.grid));
    shuffler_.arrange(grid_.lane_order, warp_size);
    const auto give_turns = [&] {
      resident_.remove_if([&](Resident& block) { return advance(block); });
    };
    for (const std::uint32_t index : order) {
      resident_.push_front({{&grid_, index, std::vector<Time>(grid_.block_threads)}});
      resident_.front().runners.resize((grid_.block_threads - 1) / warp_size + 1);
      resident_.front().is_started.resize(resident_.front().runners.size());
      give_turns();
    }
    constexpr int patience = 10000;
    for (int idle = 0; !resident_.empty(); ++idle) {
      const std::int64_t writes = grid_.writes;
      give_turns();
      if (grid_.writes != writes) idle = 0;
      if (idle == patience) throw Fault("threads poll memory that nobody is left to write");
    }
  }

 private:
  using Runner = std::unique_ptr<WarpRunner>;

  struct Resident {
    Block block;
    std::vector<Runner> runners = {};  ///< Null before a warp has started, and after it has ended.
    std::vector<bool> is_started = {};
  };

  /// In the order of `special_names`.
  [[nodiscard]] std::uint32_t special(int which, std::uint32_t block, std::uint32_t thread) const {
    const std::uint32_t lane = thread % warp_size;
    const Mask own = Mask{1} << lane;
    constexpr int of_shapes = 12;
    if (which >= of_shapes) {
      return std::array{lane, own, own - 1, own | (own - 1), ~(own | (own - 1)), ~(own - 1)}.at(
          which - of_shapes);
    }
    const dim3 shape = which < 6 ? configuration_.block : configuration_.grid;
    const std::uint32_t index = which < 6 ? thread : block;
    return std::array{
        index % shape.x, index / shape.x % shape.y, index / shape.x / shape.y, shape.x, shape.y,
        shape.z}
        .at(which % 6);
  }

  Runner start_warp(Block& block, std::uint32_t first) {
    if (spare_.empty()) spare_.push_back(std::make_unique<WarpRunner>(grid_.program));
    Runner runner = std::move(spare_.back());
    spare_.pop_back();
    const std::uint32_t left = grid_.block_threads - first;
    runner->start(block, block.index * grid_.block_threads + first,
                  left < warp_size ? (Mask{1} << left) - 1 : ~Mask{0});
    for (const auto& [number, which] : grid_.program.specials) {
      for (std::uint32_t lane = 0; lane < warp_size; ++lane) {
        runner->warp()[number][lane] = special(which, block.index, first + lane);
      }
    }
    return runner;
  }

  /// Returns whether the block has ended.
  bool advance(Resident& resident) {
    for (;;) {
      bool polls = false;
      bool waits = false;
      shuffler_.arrange(warp_order_, resident.runners.size());
      for (const std::uint32_t index : warp_order_) {
        Runner& runner = resident.runners[index];
        if (!resident.is_started[index]) runner = start_warp(resident.block, index * warp_size);
        resident.is_started[index] = true;
        if (!runner) continue;
        const WarpRunner::State state = runner->run();
        polls |= state == WarpRunner::State::polling;
        waits |= state == WarpRunner::State::at_barrier;
        if (state == WarpRunner::State::ended) spare_.push_back(std::move(runner));
      }
      if (polls || !waits) return !polls;
      pass_barrier(resident);
    }
  }

  /// Threads that have ended count as having arrived, but what they wrote is not ordered by it.
  static void pass_barrier(Resident& resident) {
    Block& block = resident.block;
    const Time time = next_time();
    block.arrived = block.ayes = 0;
    Mask barrier = 0;
    for (const Runner& runner : resident.runners) {
      if (!runner) continue;
      const Warp& warp = runner->warp();
      for_each_lane(warp.alive, [&](int lane) {
        block.barriers[(warp.first_thread + lane) % block.barriers.size()] = time;
        if (block.arrived++ == 0) barrier = warp.members[lane];
        if (warp.members[lane] != barrier)
          throw Fault("threads of a block wait at different barriers");
        block.ayes += unpack<bool>(warp.offered[lane]) ? 1 : 0;
      });
    }
    for (const Runner& runner : resident.runners) {
      if (runner) runner->pass_barrier();
    }
  }

  Grid& grid_;
  const Configuration& configuration_;
  Shuffler& shuffler_;
  std::list<Resident> resident_;
  std::vector<Runner> spare_;
  std::vector<std::uint32_t> warp_order_;
};

}  // namespace

Cost execute(const Program& program, const Configuration& configuration,
             std::vector<std::byte> parameters, Shuffler& shuffler) {
  forget_freed_arrays();
  Grid grid{program, std::move(parameters), configuration.shared_bytes,
            size_of(configuration.block)};
  grid.counts.launches = 1;
  try {
    Scheduler(grid, configuration, shuffler).run();
  } catch (const Fault& fault) {
    throw Fault(fmt::format("{}\n  in the kernel {}", fault.what(), program.name));
  }
  return grid.counts;
}

}  // namespace standin::ptx
