#include "kernels/cuda/cuda_device.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "kernels/cuda/check.hpp"
#include "kernels/cuda/id_order.hpp"
#include "kernels/cuda/resources.hpp"
#include "kernels/cuda/stages.hpp"
#include "throng/error.hpp"

namespace throng::kernels {
namespace {

class CudaDevice final : public Device {
 public:
  CudaDevice(std::string gpu, bool graph) : gpu_(std::move(gpu)), graph_(graph) {}
  CudaDevice(const CudaDevice&) = delete;
  CudaDevice& operator=(const CudaDevice&) = delete;
  // Queued work must end before the members free its memory.
  ~CudaDevice() override { gpu::ignore(cudaStreamSynchronize(stream_.get())); }

  [[nodiscard]] std::string description() const override {
    return graph_ ? gpu_ : gpu_ + ", plain launches";
  }

  void* allocate(std::size_t bytes, const char* purpose) override {
    const std::size_t size = std::max<std::size_t>(bytes, 1);  // cudaMalloc gives null for 0.
    void* memory = blocks_.emplace_back(gpu::allocate(size, purpose)).get();
    bytes_ += size;
    gpu::check(cudaMemsetAsync(memory, 0, size, stream_.get()), "clearing memory for", purpose);
    return memory;
  }

  [[nodiscard]] std::size_t bytes_allocated() const override { return bytes_ + id_order_.bytes(); }

  void upload(void* to, const void* from, std::size_t bytes) override {
    stream_.copy(to, from, bytes, cudaMemcpyHostToDevice);
  }

  void download(void* to, const void* from, std::size_t bytes) override {
    stream_.copy(to, from, bytes, cudaMemcpyDeviceToHost);
  }

  void download_by_id(const std::int32_t* ids, int count,
                      std::span<const ColumnCopy> columns) override {
    id_order_.download(ids, count, columns);
  }

  void prepare(const std::array<Step, 2>& steps) override {
    const bool is_first = std::exchange(steps_, steps)[0].counters == nullptr;
    if (is_first) {
      const std::size_t rank_bytes = sizeof(int) * static_cast<std::size_t>(steps[0].people);
      const int entries = steps[0].grid.shape.cells() + 1;
      const std::size_t scan_bytes = gpu::scan_bytes(entries);
      space_ = {
          static_cast<int*>(allocate(rank_bytes, "binning")),
          static_cast<int*>(allocate(sizeof(int) * static_cast<std::size_t>(entries), "binning")),
          {allocate(scan_bytes, "binning"), scan_bytes}};
    }
    for (const int turn : {0, 1}) {
      if (graph_) {
        graphs_.at(turn) = record(all_stages, turn);
      }
      if (steps[0].pressure.used()) {
        pressure_graphs_.at(turn) = record(std::array{Stage::pressure}, turn);
      }
    }
  }

  void queue_step(int turn) override {
    if (graph_) {
      gpu::check(cudaGraphLaunch(graphs_.at(turn).get(), stream_.get()), "launching a step");
    } else {
      for (const Stage stage : all_stages) queue_stage(stage, turn);
    }
  }

  double run_stage(Stage stage, int turn) override {
    return stopwatch_.time(stream_, [&] { queue_stage(stage, turn); });
  }

  void write_instances(Instance* by_id, int turn) override {
    try {
      gpu::queue_instances(steps_.at(turn), by_id, stream_.get());
    } catch (...) {
      // The memory is only lent, so nothing that writes it may stay queued.
      gpu::ignore(cudaStreamSynchronize(stream_.get()));
      throw;
    }
    stream_.wait();
  }

 private:
  void queue_stage(Stage stage, int turn) const {
    if (stage == Stage::pressure && pressure_graphs_.at(turn)) {
      gpu::check(cudaGraphLaunch(pressure_graphs_.at(turn).get(), stream_.get()),
                 "launching the pressure stage");
    } else {
      gpu::queue_stage(stage, steps_.at(turn), space_, stream_.get());
    }
  }

  [[nodiscard]] gpu::Owned<cudaGraphExec_t> record(std::span<const Stage> stages, int turn) const {
    return gpu::record_graph(stream_, [&] {
      for (const Stage stage : stages)
        gpu::queue_stage(stage, steps_.at(turn), space_, stream_.get());
    });
  }

  std::string gpu_;
  bool graph_;
  gpu::Stream stream_;
  gpu::Stopwatch stopwatch_;
  gpu::IdOrder id_order_{stream_};
  std::vector<gpu::Owned<void*>> blocks_;
  std::size_t bytes_ = 0;
  std::array<Step, 2> steps_{};
  gpu::BinSpace space_{};
  std::array<gpu::Owned<cudaGraphExec_t>, 2> graphs_;
  /// For when stages are launched one by one: the loops of this one need a graph.
  std::array<gpu::Owned<cudaGraphExec_t>, 2> pressure_graphs_;
};

}  // namespace

std::unique_ptr<Device> make_cuda_device(bool graph) {
  CudaProbe probe = probe_cuda();
  if (!probe.usable) throw Error(probe.note);
  return std::make_unique<CudaDevice>(std::move(probe.note), graph);
}

}  // namespace throng::kernels
