#include "kernels/cuda/cuda_device.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include "kernels/cuda/check.hpp"
#include "kernels/cuda/frame_copy.hpp"
#include "kernels/cuda/id_order.hpp"
#include "kernels/cuda/resources.hpp"
#include "kernels/cuda/stages.hpp"
#include "kernels/cuda/transfers.hpp"
#include "throng/error.hpp"

namespace throng::kernels {
namespace {

class CudaDevice final : public Device {
 public:
  /// That GPU must be the current device.
  CudaDevice(int ordinal, std::string gpu, bool graph)
      : ordinal_(ordinal), gpu_(std::move(gpu)), graph_(graph) {}
  CudaDevice(const CudaDevice&) = delete;
  CudaDevice& operator=(const CudaDevice&) = delete;
  ~CudaDevice() override {
    closing_.emplace(ordinal_, std::nothrow);
    // Queued work must end before the members free its memory.
    gpu::ignore(cudaStreamSynchronize(stream_.get()));
  }

  [[nodiscard]] std::string description() const override {
    return graph_ ? gpu_ : gpu_ + ", plain launches";
  }

  /// A multiprocessor holds 1,024, and a large GPU has 128 of those.
  [[nodiscard]] int threads_to_fill() const override { return 1 << 17; }

  void* allocate(std::size_t bytes, const char* purpose) override {
    const gpu::CurrentDevice current(ordinal_);
    const std::size_t size = std::max<std::size_t>(bytes, 1);  // cudaMalloc gives null for 0.
    gpu::Owned<void*> block = gpu::allocate(size, purpose);
    void* const memory = block.get();
    gpu::check(cudaMemsetAsync(memory, 0, size, stream_.get()), "clearing memory for", purpose);
    keep(std::move(block), size);
    return memory;
  }

  Buffer allocate_columns(int columns, int words, Fill fill, const char* purpose) override {
    const gpu::CurrentDevice current(ordinal_);
    const std::size_t width = sizeof(int) * static_cast<std::size_t>(std::max(words, 1));
    const auto height = static_cast<std::size_t>(columns);
    std::size_t pitch = 0;
    gpu::Owned<void*> block = gpu::allocate_pitched(width, height, pitch, purpose);
    void* const memory = block.get();
    if (fill == Fill::zeros) {
      gpu::check(cudaMemset2DAsync(memory, pitch, 0, width, height, stream_.get()),
                 "clearing memory for", purpose);
    }
    keep(std::move(block), width * height);
    return {static_cast<int*>(memory), static_cast<int>(pitch / sizeof(int))};
  }

  void release(void* memory) noexcept override {
    if (const auto found = blocks_.find(memory); found != blocks_.end()) {
      const gpu::CurrentDevice current(ordinal_, std::nothrow);
      gpu::ignore(cudaStreamSynchronize(stream_.get()));
      bytes_ -= found->second.second;
      blocks_.erase(found);
    }
  }

  [[nodiscard]] std::size_t bytes_allocated() const override {
    return bytes_ + id_order_.bytes() + staging_.bytes() + frames_.bytes();
  }

  void upload(void* to, const void* from, std::size_t bytes) override {
    const gpu::CurrentDevice current(ordinal_);
    stream_.copy(to, from, bytes, cudaMemcpyHostToDevice);
  }

  void download(void* to, const void* from, std::size_t bytes) override {
    const gpu::CurrentDevice current(ordinal_);
    stream_.copy(to, from, bytes, cudaMemcpyDeviceToHost);
  }

  void copy(void* to, const void* from, std::size_t bytes) override {
    const gpu::CurrentDevice current(ordinal_);
    stream_.copy(to, from, bytes, cudaMemcpyDeviceToDevice);
  }

  void upload_rows(int* table, int words, std::span<const int> rows, const int* values) override {
    const gpu::CurrentDevice current(ordinal_);
    if (rows.empty()) return;
    const std::size_t bytes = rows.size_bytes() * static_cast<std::size_t>(words);
    // In powers of two, so that a run soon stops allocating.
    auto* const staged = static_cast<int*>(
        staging_.reserve(std::bit_ceil(rows.size_bytes() + bytes), stream_, "newcomers"));
    upload(staged, rows.data(), rows.size_bytes());
    upload(staged + rows.size(), values, bytes);
    gpu::queue_scatter(table, words, staged, static_cast<int>(rows.size()), staged + rows.size(),
                       stream_.get());
    stream_.wait();
  }

  void download_by_id(const std::int32_t* ids, int count,
                      std::span<const ColumnCopy> columns) override {
    const gpu::CurrentDevice current(ordinal_);
    id_order_.download(ids, count, columns);
  }

  void prepare(const std::array<Step, 2>& steps) override {
    const gpu::CurrentDevice current(ordinal_);
    if (space_.counts == nullptr) {
      const int entries = steps[0].grid.shape.cells() + 1;
      const std::size_t scan_bytes = gpu::scan_bytes(entries);
      space_.scan = {allocate(scan_bytes, "binning"), scan_bytes};
      space_.counts =
          static_cast<int*>(allocate(sizeof(int) * static_cast<std::size_t>(entries), "binning"));
    }
    gpu::BinSpace space = space_;
    const int words = gpu::binned_words(steps[0]);
    if (space.ranks == nullptr || steps[0].slots != steps_[0].slots ||
        words != gpu::binned_words(steps_[0])) {
      const Buffer by_slot =
          allocate_columns(1 + words, steps[0].slots, Fill::anything, "the crowd");
      space.ranks = by_slot.words;
      space.binned = {by_slot.ints(1), by_slot.stride};
    }
    const auto release_unless_kept = [&](int* ranks, const int* kept) {
      if (ranks != kept) release(ranks);
    };
    Graphs graphs;
    Graphs pressure_graphs;
    try {
      for (const int turn : {0, 1}) {
        if (graph_) {
          graphs.at(turn) = gpu::record_graph(
              stream_, [&] { gpu::queue_step(steps.at(turn), space, stream_.get()); });
        }
        if (graph_ && steps[0].pressure.used()) {
          pressure_graphs.at(turn) = gpu::record_graph(stream_, [&] {
            gpu::queue_stage(Stage::pressure, steps.at(turn), space, stream_.get());
          });
        }
      }
    } catch (...) {
      release_unless_kept(space.ranks, space_.ranks);
      throw;
    }
    release_unless_kept(space_.ranks, space.ranks);
    steps_ = steps;
    space_ = space;
    graphs_ = std::move(graphs);
    pressure_graphs_ = std::move(pressure_graphs);
  }

  void queue_step(int turn) override {
    const gpu::CurrentDevice current(ordinal_);
    if (graph_) {
      gpu::check(cudaGraphLaunch(graphs_.at(turn).get(), stream_.get()), "launching a step");
    } else {
      gpu::queue_step(steps_.at(turn), space_, stream_.get());
    }
  }

  double run_stage(Stage stage, int turn) override {
    const gpu::CurrentDevice current(ordinal_);
    return stopwatch_.time(stream_, [&] { queue_stage(stage, turn); });
  }

  PendingFrame take_frame(const FrameRequest& request, int turn, Frame spare) override {
    const gpu::CurrentDevice current(ordinal_);
    return frames_.take(ordinal_, stream_, steps_.at(turn), request, std::move(spare));
  }

  void write_instances(Instance* by_id, int turn, CallerStream stream) override {
    write_for(stream, [&] { gpu::queue_instances(steps_.at(turn), by_id, stream_.get()); });
  }

  void write_rows(Instance* by_row, std::int32_t* ids, int turn, CallerStream stream) override {
    write_for(stream, [&] { gpu::queue_rows(steps_.at(turn), by_row, ids, stream_.get()); });
  }

  void wait_for_everyone() override {
    const gpu::CurrentDevice current(ordinal_);
    gpu::check(cudaDeviceSynchronize(), "waiting for the GPU");
  }

 private:
  using Graphs = std::array<gpu::Owned<cudaGraphExec_t>, 2>;

  /// Until it is released.
  void keep(gpu::Owned<void*> block, std::size_t bytes) {
    void* const memory = block.get();
    blocks_.emplace(memory, std::pair(std::move(block), bytes));
    bytes_ += bytes;
  }

  /// The work goes on the steps' own stream, so that the next of them cannot overtake it.
  void write_for(CallerStream caller, const std::function<void()>& queue) {
    const gpu::CurrentDevice current(ordinal_);
    try {
      if (caller) handover_.order(*caller, stream_.get());
      queue();
      if (caller) handover_.order(stream_.get(), *caller);
    } catch (...) {
      // The memory is only lent, so nothing that writes it may stay queued.
      gpu::ignore(cudaStreamSynchronize(stream_.get()));
      throw;
    }
    if (!caller) stream_.wait();
  }

  void queue_stage(Stage stage, int turn) const {
    if (stage == Stage::pressure && pressure_graphs_.at(turn)) {
      gpu::check(cudaGraphLaunch(pressure_graphs_.at(turn).get(), stream_.get()),
                 "launching the pressure stage");
    } else {
      gpu::queue_stage(stage, steps_.at(turn), space_, stream_.get());
    }
  }

  int ordinal_;
  std::optional<gpu::CurrentDevice> closing_;  ///< Outlasts the members below.
  std::string gpu_;
  bool graph_;
  gpu::Stream stream_;
  gpu::Event handover_;
  gpu::Stopwatch stopwatch_;
  gpu::IdOrder id_order_{stream_};
  gpu::Scratch staging_;
  gpu::FrameCopies frames_;
  std::map<void*, std::pair<gpu::Owned<void*>, std::size_t>> blocks_;  ///< With their sizes.
  std::size_t bytes_ = 0;
  std::array<Step, 2> steps_{};
  gpu::BinSpace space_{};
  Graphs graphs_;
  /// For timing that stage as a whole step runs it, with no host in its loops.
  Graphs pressure_graphs_;
};

}  // namespace

std::unique_ptr<Device> make_cuda_device(bool graph, std::optional<int> ordinal) {
  CudaProbe probe = probe_cuda(ordinal);
  if (!probe.usable) throw Error(probe.note);
  const gpu::CurrentDevice current(probe.ordinal);
  return std::make_unique<CudaDevice>(probe.ordinal, std::move(probe.note), graph);
}

}  // namespace throng::kernels
