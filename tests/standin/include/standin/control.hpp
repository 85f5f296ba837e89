// What tests use to steer and watch the stand-in for the CUDA runtime.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace standin {

enum class Order { forward, reversed, random };

/// The order of a grid's blocks and of a block's threads. It applies when work runs, which is at
/// the next wait. Starts as THRONG_STANDIN_ORDER says: forward, reversed or random:SEED.
void set_order(Order order, std::uint64_t seed = 0);

/// The machine that the stand-in pretends to be.
struct Machine {
  int driver_version = 13000;  ///< 1000 * major + 10 * minor; 0 for no driver.
  int devices = 1;
  int compute_capability = 75;                       ///< 10 * major + minor.
  std::size_t memory_bytes = std::size_t{8} << 30U;  ///< Which the devices share.
  int drawing_device = 0;  ///< The one that OpenGL uses; -1 if it shares with none.
};

/// Starts as THRONG_STANDIN_DEVICES, THRONG_STANDIN_ARCHITECTURE, THRONG_STANDIN_MEMORY_MB and
/// THRONG_STANDIN_GPU say. The last is one of no-driver, old-driver, no-device, old-device,
/// no-interop and other-gpu-draws.
void set_machine(const Machine& machine);

/// Since `reset_counts`. Work counts when it is queued; work in a graph, at each launch of that.
struct Counts {
  std::int64_t calls = 0;     ///< Every call that `fail_call` can make fail.
  std::int64_t launches = 0;  ///< Of one kernel or one CUB or Thrust algorithm, outside graphs.
  std::int64_t graph_launches = 0;
  std::int64_t kernels = 0;  ///< As `launches`, with those inside graphs.
  std::int64_t memsets = 0;
  std::int64_t allocations = 0;  ///< Of device memory and of pinned memory.
  std::int64_t frees = 0;
  std::int64_t copies_to_device = 0;
  std::int64_t copies_to_host = 0;
  std::int64_t pinned_copies = 0;  ///< Those of the two above whose host memory is pinned.
  std::int64_t copies_on_device = 0;
  std::int64_t host_waits = 0;
};

Counts counts();
void reset_counts();
/// The kernels, fills and copies that are queued on any stream, and have yet to run.
Counts pending();

/// What has been created and not yet released.
struct Held {
  std::size_t bytes = 0;
  std::size_t allocations = 0;
  std::size_t handles = 0;  ///< Streams, events, graphs, their instances, and shared buffers.
  std::size_t pinned_bytes = 0;
  bool operator==(const Held&) const = default;
};

Held held();

/// Makes the `nth` call from now fail, once; 1 is the next. A wait or a release that is made to
/// fail still does its work.
void fail_call(std::int64_t nth);
/// The name of the call that `fail_call` hit; empty if it has not been reached.
std::string failed_call();

/// Returns the order, the machine, the counts, the failures and this thread's device to how the
/// process started.
void reset();

}  // namespace standin
