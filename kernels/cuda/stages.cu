// The kernels of a step. Only the device knows how many agents there are, so a launch has a thread
// for every slot, and those past the count return at once.
#include "kernels/cuda/launch.cuh"
#include "kernels/cuda/loop.hpp"
#include "kernels/cuda/stages.hpp"
#include "kernels/pipeline.hpp"

namespace throng::kernels::gpu {
namespace {

// `__grid_constant__` lets a kernel take `step` by reference without a copy for each thread.

/// Eight blocks must fit a multiprocessor, which leaves a thread 64 registers.
constexpr int least_blocks = 8;

template <class Kernel>
__global__ void __launch_bounds__(block_threads, least_blocks)
    each_agent(const Step __grid_constant__ step) {
  if (element() < step.binned()) Kernel{}(step, OneLane{element()});
}

template <class Kernel>
__global__ void each_lane(const Step __grid_constant__ step, int count) {
  if (element() < count) Kernel{}(step, OneLane{element()});
}

template <class Kernel>
__global__ void each_item(const Step __grid_constant__ step, int count, Kernel kernel) {
  if (element() < count) kernel(step, element());
}

/// A team is a warp, and takes about as many people as share a cell in a crowd.
constexpr int team_threads = 32, team_slots = 4;

template <class Kernel>
__global__ void __launch_bounds__(block_threads, least_blocks)
    each_team(const Step __grid_constant__ step) {
  const int first = element() / team_threads * team_slots;
  Kernel{}(step, first, min(first + team_slots, step.binned()),
           Team<OneLane>{element() % team_threads, team_threads, false});
}

// Lists are mostly far shorter than the world allows, so their launches have no more threads than
// fill a large GPU, and those stride through them.
constexpr int most_striding_threads = 1 << 17;

__device__ __forceinline__ int threads() { return static_cast<int>(gridDim.x * block_threads); }

template <class Kernel>
__global__ void each_node(const Step __grid_constant__ step, StripList list, Kernel kernel) {
  const int count = *list.count * strip_nodes;
  for (int at = element(); at < count; at += threads()) {
    kernel(step, OneLane{list.strips[at / strip_nodes] * strip_nodes + at % strip_nodes});
  }
}

template <class Kernel>
__global__ void each_batch(const Step __grid_constant__ step, const int* count, Kernel kernel) {
  constexpr int batch_size = Kernel::items_per_thread;
  for (int first = element() * batch_size; first < *count; first += threads() * batch_size) {
    kernel(step, first, min(first + batch_size, *count));
  }
}

__global__ void set_condition(cudaGraphConditionalHandle condition, const int* flag) {
  if (element() == 0) cudaGraphSetConditional(condition, *flag != 0 ? 1 : 0);
}

__device__ __forceinline__ int cell_of_slot(const Step& step, int slot) {
  return slot < step.counters->filled ? cell_key(step, OneLane{slot}) : no_cell;
}

__global__ void count_cells(const Step __grid_constant__ step, BinSpace space) {
  const int cell = cell_of_slot(step, element());
  if (cell != no_cell) space.ranks[element()] = atomicAdd(&space.counts[cell], 1);
}

__global__ void scatter_agents(const Step __grid_constant__ step, BinSpace space) {
  const int cell = cell_of_slot(step, element());
  if (cell == no_cell) return;
  const int rank = space.ranks[element()];
  move_agent(step, element(), step.grid.start[cell] + rank);
  if (rank == 0) space.counts[cell] = 0;
}

/// See pipeline.hpp.
class Launcher {
 public:
  Launcher(const Step& step, const BinSpace& space, cudaStream_t stream)
      : step_(step), space_(space), stream_(stream) {}

  template <class Kernel>
  void over_agents(Kernel /*kernel*/) const {
    launch(Kernel::name, each_agent<Kernel>, step_.slots, stream_, step_);
  }

  template <class Kernel>
  void over_lanes(int count, Kernel /*kernel*/) const {
    launch(Kernel::name, each_lane<Kernel>, count, stream_, step_, count);
  }

  template <class Kernel>
  void in_teams(Kernel /*kernel*/) const {
    const int teams = (step_.slots + team_slots - 1) / team_slots;
    launch(Kernel::name, each_team<Kernel>, teams * team_threads, stream_, step_);
  }

  template <class Kernel>
  void over_items(int count, Kernel kernel) const {
    launch(Kernel::name, each_item<Kernel>, count, stream_, step_, count, kernel);
  }

  template <class Kernel>
  void over_strips(const StripList& list, Kernel kernel) const {
    launch(Kernel::name, each_node<Kernel>, min(list.capacity * strip_nodes, most_striding_threads),
           stream_, step_, list, kernel);
  }

  template <class Kernel>
  void over_batches(const int* count, int most, Kernel kernel) const {
    launch(Kernel::name, each_batch<Kernel>,
           min(most / Kernel::items_per_thread + 1, most_striding_threads), stream_, step_, count,
           kernel);
  }

  template <class Body>
  void repeat_while(const int* flag, Body body) {
    if (!is_recording(stream_)) {
      while (is_set(flag, stream_)) body(*this);
      return;
    }
    const auto decide = [flag](cudaStream_t stream, cudaGraphConditionalHandle condition) {
      launch("set_condition", set_condition, 1, stream, condition, flag);
    };
    record_loop(stream_, decide, [&](cudaStream_t stream) {
      Launcher inner(step_, space_, stream);
      body(inner);
    });
  }

  void bin() const {
    launch("count_cells", count_cells, step_.slots, stream_, step_, space_);
    queue_exclusive_sum(space_.counts, step_.grid.start, step_.grid.shape.cells() + 1, space_.scan,
                        stream_);
    launch("scatter_agents", scatter_agents, step_.slots, stream_, step_, space_);
  }

 private:
  const Step& step_;
  const BinSpace& space_;
  cudaStream_t stream_;
};

}  // namespace

void queue_stage(Stage stage, const Step& step, const BinSpace& space, cudaStream_t stream) {
  Launcher launcher(step, space, stream);
  launch_stage(launcher, stage, step);
}

void load_kernels() {
  cudaFuncAttributes attributes{};
  check(cudaFuncGetAttributes(&attributes, count_cells), "loading the kernels");
}

}  // namespace throng::kernels::gpu
