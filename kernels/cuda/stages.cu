// The kernels of a step. Only the device knows how many agents there are, so a launch has a thread
// for every slot, and those past the count return at once.
#include "kernels/cuda/block.cuh"
#include "kernels/cuda/launch.cuh"
#include "kernels/cuda/lists.cuh"
#include "kernels/cuda/loop.hpp"
#include "kernels/cuda/range.hpp"
#include "kernels/cuda/stages.hpp"
#include "kernels/fused.hpp"

// A body that can run in a block is `THRONG_HD`, so the launcher's calls that it makes must be too.
// Only the host makes them.
#ifdef __CUDACC__
#define THRONG_CALLED_ON_HOST _Pragma("nv_exec_check_disable")
#else
#define THRONG_CALLED_ON_HOST
#endif

namespace throng::kernels::gpu {
namespace {

// `__grid_constant__` lets a kernel take `step` by reference without a copy for each thread.

/// Eight blocks must fit a multiprocessor, which leaves a thread 64 registers.
constexpr int least_blocks = 8;

template <class Kernel>
__global__ void __launch_bounds__(block_threads, least_blocks)
    each_agent(const Step __grid_constant__ step, Kernel kernel) {
  if (element() < step.binned()) kernel(step, OneLane{element()});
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

/// A loop that the host drives has a kernel of its own, so that it uses nothing of graphs.
template <class Check>
__global__ void check_loop(const Step __grid_constant__ step, Check check, int passes) {
  if (element() == 0) check(step, passes);
}

template <class Check>
__global__ void check_and_set_condition(const Step __grid_constant__ step, Check check, int passes,
                                        const int* flag, cudaGraphConditionalHandle condition) {
  if (element() != 0) return;
  check(step, passes);
  cudaGraphSetConditional(condition, *flag != 0 ? 1 : 0);
}

__device__ __forceinline__ int cell_of_slot(const Step& step, int slot) {
  return slot < step.counters->filled ? cell_key(step, OneLane{slot}) : no_cell;
}

__global__ void count_cells(const Step __grid_constant__ step, BinSpace space) {
  const int cell = cell_of_slot(step, element());
  if (cell != no_cell) space.ranks[element()] = atomicAdd(&space.counts[cell], 1);
}

template <class Move>
__global__ void __launch_bounds__(block_threads, least_blocks)
    scatter_agents(const Step __grid_constant__ step, BinSpace space, Move move) {
  const int cell = cell_of_slot(step, element());
  if (cell == no_cell) return;
  const int rank = space.ranks[element()];
  move(step, element(), step.grid.start[cell] + rank);
  if (rank == 0) space.counts[cell] = 0;
}

/// See pipeline.hpp.
class Launcher {
 public:
  static constexpr bool costly_launches = true;

  Launcher(const Step& step, const BinSpace& space, cudaStream_t stream)
      : step_(step), space_(space), stream_(stream) {}

  template <class Kernel>
  void over_agents(Kernel kernel) const {
    launch(Kernel::name, each_agent<Kernel>, step_.slots, stream_, step_, kernel);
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

  THRONG_CALLED_ON_HOST
  template <class Kernel>
  THRONG_HD void over_items(int count, Kernel kernel) const {
    launch(Kernel::name, each_item<Kernel>, count, stream_, step_, count, kernel);
  }

  THRONG_CALLED_ON_HOST
  template <class Kernel>
  THRONG_HD void over_strips(const StripList& list, Kernel kernel) const {
    launch(Kernel::name, each_node<Kernel>, threads_for(list), stream_, step_, list, kernel);
  }

  THRONG_CALLED_ON_HOST
  template <class Kernel, class Then>
  THRONG_HD void over_strips(const StripList& list, Kernel kernel, Then then) const {
    launch_in_blocks(wide_block_threads, Kernel::name, each_node_then_batch<Kernel, Then>,
                     threads_for(list), stream_, step_, list, kernel, then);
  }

  template <class Kernel>
  void over_batches(const int* count, int most, Kernel kernel) const {
    launch(Kernel::name, each_batch<Kernel>,
           min(most / Kernel::items_per_thread + 1, most_striding_threads), stream_, step_, count,
           kernel);
  }

  THRONG_CALLED_ON_HOST
  template <class Body>
  THRONG_HD void in_block(Body body) const {
    launch_in_blocks(wide_block_threads, Body::name, one_block<Body>, 1, stream_, step_, body);
  }

  THRONG_CALLED_ON_HOST
  template <class Check, class Body>
  THRONG_HD void repeat_while(const int* flag, Check check, Body body) {
    if (is_recording(stream_)) {
      record_while(flag, check, body);
    } else {
      drive_while(flag, check, body);
    }
  }

  template <class Move = MoveAgent>
  void bin(Move move = {}) const {
    launch("count_cells", count_cells, step_.slots, stream_, step_, space_);
    queue_exclusive_sum(space_.counts, step_.grid.start, step_.grid.shape.cells() + 1, space_.scan,
                        stream_);
    launch(Move::name, scatter_agents<Move>, step_.slots, stream_, step_, space_, move);
  }

 private:
  static int threads_for(const StripList& list) {
    return min(list.capacity * strip_nodes, most_striding_threads);
  }

  template <class Check, class Body>
  void record_while(const int* flag, Check check, Body body) const {
    const auto decide = [&](cudaStream_t stream, cudaGraphConditionalHandle condition, int passes) {
      launch(Check::name, check_and_set_condition<Check>, 1, stream, step_, check, passes, flag,
             condition);
    };
    record_loop(stream_, decide, [&](cudaStream_t stream) {
      Launcher inner(step_, space_, stream);
      body(inner);
    });
  }

  template <class Check, class Body>
  void drive_while(const int* flag, Check check, Body body) {
    for (int passes = 0;; passes = 1) {
      launch(Check::name, check_loop<Check>, 1, stream_, step_, check, passes);
      if (!is_set(flag, stream_)) return;
      body(*this);
    }
  }

  const Step& step_;
  const BinSpace& space_;
  cudaStream_t stream_;
};

void queue_plain_stages(const Step& step, const BinSpace& space, cudaStream_t stream) {
  const Binned binned(space.binned);
  Step view = step;
  view.work = binned.work;
  {
    const Range range("bin and decide");
    view.agents = step.previous;
    Launcher(view, space, stream).bin(BinAndDecide{binned});
  }
  const Range range("steer to retire");
  view.agents = step.agents;
  view.agents.position = binned.position;
  view.agents.leg = binned.leg;
  Models::for_each_of(step.models, [&]<class Model>(Model) {
    if constexpr (!std::is_void_v<typename Model::Steering>) {
      Launcher(view, space, stream)
          .over_agents(SteerAndEnd<typename Model::Steering>{binned.source, step.agents.position,
                                                             step.agents.leg});
    }
  });
}

}  // namespace

int binned_words(const Step& step) { return is_plain(step) ? Binned::words : 0; }

void queue_step(const Step& step, const BinSpace& space, cudaStream_t stream) {
  const auto queue_stages = [&](Stage first, Stage last) {
    for (const Stage stage : all_stages) {
      if (first <= stage && stage <= last) queue_stage(stage, step, space, stream);
    }
  };
  if (!can_fuse_end(step)) return queue_stages(all_stages.front(), all_stages.back());
  Launcher launcher(step, space, stream);
  if (is_plain(step)) {
    queue_stage(Stage::spawn, step, space, stream);
    queue_plain_stages(step, space, stream);
  } else {
    queue_stages(Stage::spawn, Stage::separate);
    const Range range("walls to retire");
    launch_before_walls(launcher, step);
    launcher.over_agents(EndStep{});
  }
  // This reads nothing that retiring writes, but for the clock.
  queue_stage(Stage::reroute, step, space, stream);
  const Range range(Tick::name);
  launcher.over_items(1, Tick{});
}

void queue_stage(Stage stage, const Step& step, const BinSpace& space, cudaStream_t stream) {
  const Range range(name_of(stage));
  Launcher launcher(step, space, stream);
  launch_stage(launcher, stage, step);
}

void load_kernels() {
  cudaFuncAttributes attributes{};
  check(cudaFuncGetAttributes(&attributes, count_cells), "loading the kernels");
}

}  // namespace throng::kernels::gpu
