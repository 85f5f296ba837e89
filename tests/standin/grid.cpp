#include "tests/standin/grid.hpp"

#include <algorithm>
#include <deque>

#include "tests/standin/fatal.hpp"
#include "tests/standin/fiber.hpp"
#include "tests/standin/heap.hpp"

// CUDA and the linker choose these names.
// NOLINTBEGIN(readability-identifier-naming)
uint3 threadIdx, blockIdx;
dim3 blockDim, gridDim;
extern "C" [[gnu::weak]] char __start_standin_shared[], __stop_standin_shared[];
// NOLINTEND(readability-identifier-naming)

namespace standin {
namespace {

uint3 position_in(dim3 shape, std::uint32_t index) {
  if (index < shape.x) return {index, 0, 0};
  return {index % shape.x, index / shape.x % shape.y, index / shape.x / shape.y};
}

enum class State { running, at_barrier, at_warp, done };

struct Thread {
  State state = State::running;
  Fiber* fiber = nullptr;
  int barrier = 0;
  WarpOperation operation = WarpOperation::sync;
  unsigned mask = 0;
  int source = 0;
  std::uint64_t value = 0, result = 0;
};

/// The scheduler of one block. A fiber runs thread after thread until one of them has to wait, and
/// only then is another fiber taken. So a kernel that never waits costs two switches a block.
class Block {
 public:
  void run(const Kernel& kernel, Shuffler& shuffler) {
    const std::size_t size = std::size_t{blockDim.x} * blockDim.y * blockDim.z;
    fill_with_junk(__start_standin_shared,
                   static_cast<std::size_t>(__stop_standin_shared - __start_standin_shared));
    kernel_ = &kernel;
    threads_.resize(size);
    shuffler.arrange(order_, size);
    started_ = finished_ = 0;
    while (started_ < size) idle_fiber().resume();
    while (finished_ < size) {
      if (!release_a_warp()) release_barrier(shuffler);
    }
    kernel_ = nullptr;
  }

  Thread& current() {
    if (kernel_ == nullptr) fatal("host code called a function that is for kernels");
    return threads_[current_];
  }

  [[nodiscard]] int lane() const { return static_cast<int>(current_ % warpSize); }

  void wait(State state) {
    Thread& thread = current();
    thread.state = state;
    thread.fiber->suspend();
  }

 private:
  static void work(Fiber& fiber);

  Fiber& idle_fiber() {
    if (idle_.empty()) return fibers_.emplace_back(work);
    Fiber* fiber = idle_.back();
    idle_.pop_back();
    return *fiber;
  }

  Thread& select(std::uint32_t index) {
    current_ = index;
    threadIdx = position_in(blockDim, index);
    threads_[index].state = State::running;
    return threads_[index];
  }

  /// Whether every lane of `one`'s mask has either ended or reached the same operation.
  [[nodiscard]] bool lanes_have_met(const Thread& one, std::size_t warp) const {
    for (std::size_t lane = 0; lane < warpSize && warp + lane < threads_.size(); ++lane) {
      const Thread& other = threads_[warp + lane];
      if ((one.mask >> lane & 1U) == 0 || other.state == State::done) continue;
      if (other.state != State::at_warp || other.mask != one.mask ||
          other.operation != one.operation) {
        return false;
      }
    }
    return true;
  }

  /// Gives the lanes of `mask` their results, and returns those that have not ended.
  unsigned exchange(unsigned mask, std::size_t warp) {
    unsigned present = 0;
    unsigned votes = 0;
    for (std::size_t lane = 0; lane < warpSize && warp + lane < threads_.size(); ++lane) {
      const Thread& thread = threads_[warp + lane];
      if ((mask >> lane & 1U) == 0 || thread.state == State::done) continue;
      present |= 1U << lane;
      if (thread.value != 0) votes |= 1U << lane;
    }
    for (std::size_t lane = 0; lane < warpSize; ++lane) {
      if ((present >> lane & 1U) == 0) continue;
      Thread& thread = threads_[warp + lane];
      if (thread.operation != WarpOperation::shuffle) {
        thread.result = votes;
      } else if ((present >> thread.source & 1U) != 0) {
        thread.result = threads_[warp + thread.source].value;
      } else {
        fill_with_junk(&thread.result, sizeof thread.result);
      }
    }
    return present;
  }

  // One warp at a time, so that it runs as far ahead of the others as barriers allow.
  bool release_a_warp() {
    for (const std::uint32_t index : order_) {
      const std::uint32_t warp = index - index % warpSize;
      const Thread& thread = threads_[index];
      if (thread.state != State::at_warp || !lanes_have_met(thread, warp)) continue;
      const unsigned present = exchange(thread.mask, warp);
      for (const std::uint32_t other : order_) {
        const std::uint32_t lane = other - warp;
        if (lane < warpSize && (present >> lane & 1U) != 0) select(other).fiber->resume();
      }
      return true;
    }
    return false;
  }

  void release_barrier(Shuffler& shuffler) {
    if (std::ranges::find(threads_, State::at_warp, &Thread::state) != threads_.end()) {
      fatal("a warp operation waits for a lane of its mask that never joins it");
    }
    const int line = std::ranges::find(threads_, State::at_barrier, &Thread::state)->barrier;
    for (std::size_t index = 0; index < threads_.size(); ++index) {
      if (threads_[index].state != State::at_barrier || threads_[index].barrier != line) {
        fatal("divergent barrier: thread {} of block {} misses the __syncthreads on line {}", index,
              blockIdx.x, line);
      }
    }
    shuffler.arrange(order_, threads_.size());
    for (const std::uint32_t index : order_) select(index).fiber->resume();
  }

  const Kernel* kernel_ = nullptr;
  std::vector<Thread> threads_;
  std::vector<std::uint32_t> order_;
  std::size_t started_ = 0, finished_ = 0;
  std::uint32_t current_ = 0;
  std::deque<Fiber> fibers_;
  std::vector<Fiber*> idle_;
};

Block& the_block() {
  static Block& block = *new Block;  // Never destroyed: static objects may still wait for work.
  return block;
}

void Block::work(Fiber& fiber) {
  Block& block = the_block();
  for (;;) {
    while (block.started_ < block.order_.size()) {
      Thread& thread = block.select(block.order_[block.started_++]);
      thread.fiber = &fiber;
      block.kernel_->thread();
      thread.state = State::done;
      ++block.finished_;
    }
    block.idle_.push_back(&fiber);
    fiber.suspend();
  }
}

}  // namespace

void run_grid(const Kernel& kernel, dim3 grid, dim3 block, Shuffler& shuffler) {
  gridDim = grid;
  blockDim = block;
  std::vector<std::uint32_t> blocks;
  shuffler.arrange(blocks, std::size_t{grid.x} * grid.y * grid.z);
  for (const std::uint32_t index : blocks) {
    blockIdx = position_in(grid, index);
    the_block().run(kernel, shuffler);
  }
}

int lane() { return the_block().lane(); }

std::uint64_t meet_warp(WarpOperation operation, unsigned mask, std::uint64_t value, int source) {
  Thread& thread = the_block().current();
  if ((mask >> lane() & 1U) == 0) fatal("lane {} is not in its own mask {:#x}", lane(), mask);
  thread.operation = operation;
  thread.mask = mask;
  thread.value = value;
  thread.source = source;
  the_block().wait(State::at_warp);
  return thread.result;
}

}  // namespace standin

void __syncthreads(int line) {
  standin::the_block().current().barrier = line;
  standin::the_block().wait(standin::State::at_barrier);
}
