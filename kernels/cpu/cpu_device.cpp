#include "kernels/cpu/cpu_device.hpp"

#include <fmt/format.h>
#include <hwy/targets.h>
#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <map>
#include <numeric>
#include <utility>

#include "kernels/cpu/targets.hpp"
#include "kernels/frame_order.hpp"
#include "throng/error.hpp"

namespace throng::kernels {
namespace {

struct Target {
  const char* name;
  RunStage* run;
};

std::vector<Target> usable_targets() {
  std::vector<Target> targets;
#if HWY_ARCH_X86_64
  const auto supported = hwy::SupportedTargets();
  if ((supported & HWY_AVX3) != 0) {
    targets.push_back({"avx512", run_avx512});
  }
  if ((supported & HWY_AVX2) != 0) {
    targets.push_back({"avx2", run_avx2});
  }
  if ((supported & HWY_SSE4) != 0) {
    targets.push_back({"sse4", run_sse4});
  }
#endif
  targets.push_back({"scalar", run_scalar});
  return targets;
}

/// The slots of distinct ids, in the order of those.
std::vector<int> slots_by_id(std::span<const std::int32_t> ids) {
  if (ids.empty()) return {};
  const auto [low, high] = std::ranges::minmax(ids);
  const auto range = static_cast<std::size_t>(high - low) + 1;
  // Dealing them out is several times faster than sorting, but takes memory for every id between.
  if (constexpr std::size_t sparsest = 4; range > sparsest * ids.size()) {
    std::vector<int> slots(ids.size());
    std::iota(slots.begin(), slots.end(), 0);
    std::ranges::sort(slots, {}, [&](int slot) { return ids[static_cast<std::size_t>(slot)]; });
    return slots;
  }
  std::vector<int> slots(range, -1);
  for (std::size_t slot = 0; slot < ids.size(); ++slot) {
    slots[static_cast<std::size_t>(ids[slot] - low)] = static_cast<int>(slot);
  }
  std::erase(slots, -1);
  return slots;
}

struct OnWorkers {
  Workers& workers;

  template <class Body>
  void operator()(int tasks, const Body& body) const {
    workers.run(tasks, body);
  }
};

class CpuDevice final : public Device {
 public:
  CpuDevice(int threads, Target target) : workers_(threads), target_(target) {}

  [[nodiscard]] std::string description() const override {
    const int threads = workers_.threads();
    return fmt::format("{} thread{}, {}", threads, threads == 1 ? "" : "s", target_.name);
  }

  void* allocate(std::size_t bytes, const char* purpose) override {
    constexpr std::size_t huge_page = 2U << 20U;
    const bool wastes_little = huge_page - bytes % huge_page < bytes / 3;
    const std::size_t alignment = wastes_little ? huge_page : 64;
    // With a margin for `gather_within` and `gather_among`.
    const std::size_t size = ((bytes + sizeof(int) * window_rows) / alignment + 1) * alignment;
    Block block(std::aligned_alloc(alignment, size), std::free);
    if (!block) {
      throw Error(fmt::format("out of memory: {} MB for {}", bytes >> 20U, purpose));
    }
#ifdef MADV_HUGEPAGE
    if (alignment == huge_page) {
      madvise(block.get(), size, MADV_HUGEPAGE);  // Only a hint: refusal is harmless.
    }
#endif
    std::memset(block.get(), 0, size);
    void* const memory = block.get();
    blocks_.emplace(memory, std::pair(std::move(block), size));
    bytes_ += size;
    return memory;
  }

  void release(void* memory) noexcept override {
    if (const auto found = blocks_.find(memory); found != blocks_.end()) {
      bytes_ -= found->second.second;
      blocks_.erase(found);
    }
  }

  const void* share(const void* table, std::size_t bytes, const char* /*purpose*/) override {
    bytes_ += bytes;
    return table;
  }

  [[nodiscard]] std::size_t bytes_allocated() const override { return bytes_; }
  [[nodiscard]] bool bins_in_place() const override { return true; }

  void upload(void* to, const void* from, std::size_t bytes) override {
    std::copy_n(static_cast<const char*>(from), bytes, static_cast<char*>(to));
  }
  void download(void* to, const void* from, std::size_t bytes) override { upload(to, from, bytes); }
  void copy(void* to, const void* from, std::size_t bytes) override { upload(to, from, bytes); }

  void upload_rows(int* table, int words, std::span<const int> rows, const int* values) override {
    for (const std::ptrdiff_t row : rows) {
      upload(table + row * words, values, static_cast<std::size_t>(words) * sizeof(int));
      values += words;
    }
  }

  void download_by_id(const std::int32_t* ids, int count,
                      std::span<const ColumnCopy> columns) override {
    const std::vector<int> slots = slots_by_id({ids, static_cast<std::size_t>(count)});
    workers_.run(static_cast<int>(columns.size()), [&](int index) {
      const ColumnCopy& column = columns[static_cast<std::size_t>(index)];
      auto* to = static_cast<char*>(column.to);
      for (const int slot : slots) {
        std::memcpy(to, static_cast<const std::int32_t*>(column.from) + slot, 4);
        to += 4;
      }
    });
  }

  void prepare(const std::array<Step, 2>& steps) override {
    if (const int slots = steps[0].buffer.stride; slots != steps_[0].buffer.stride) {
      // One block, so that a failure changes nothing. Each part starts on a cache line.
      const auto lines = [](int words) { return static_cast<std::size_t>(words / 16 + 1) * 16; };
      const std::size_t column = lines(slots + window_rows);
      const std::size_t spans = lines(2 * (slots / chunk_slots + 1));
      int* const words = static_cast<int*>(
          allocate((2 * column + spans + SortSpace::most_bands + 1) * sizeof(int), "binning"));
      release(space_.keys);
      space_ = {words, words + column, reinterpret_cast<KeySpan*>(words + 2 * column),
                words + 2 * column + spans};
    }
    steps_ = steps;
  }

  void queue_step(int turn) override {
    for (const Stage stage : all_stages) {
      launch(stage, turn);
    }
  }

  double run_stage(Stage stage, int turn) override {
    const auto start = std::chrono::steady_clock::now();
    launch(stage, turn);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  PendingFrame take_frame(const FrameRequest& request, int turn, Frame spare) override {
    const LiveFrame live{steps_.at(static_cast<std::size_t>(turn)), request.attributes};
    fill_frame(spare, live, request, OnWorkers{workers_});
    return ready(std::move(spare));
  }

  void write_instances(Instance* by_id, int turn, CallerStream /*stream*/) override {
    const Step& step = steps_.at(static_cast<std::size_t>(turn));
    std::fill_n(by_id, step.people, Instance{});
    for_each_slot(OnWorkers{workers_}, step.binned(),
                  [&](int slot) { write_instance(step, slot, by_id); });
  }

  void write_rows(Instance* by_row, std::int32_t* ids, int turn, CallerStream /*stream*/) override {
    const Step& step = steps_.at(static_cast<std::size_t>(turn));
    std::fill_n(by_row, step.rows, Instance{});
    std::fill_n(ids, step.rows, -1);
    for_each_slot(OnWorkers{workers_}, step.binned(),
                  [&](int slot) { write_row(step, slot, by_row, ids); });
  }

 private:
  using Block = std::unique_ptr<void, void (*)(void*)>;

  void launch(Stage stage, int turn) {
    target_.run(workers_, space_, stage, steps_.at(static_cast<std::size_t>(turn)));
  }

  Workers workers_;
  Target target_;
  std::map<void*, std::pair<Block, std::size_t>> blocks_;  ///< With their sizes.
  std::size_t bytes_ = 0;
  std::array<Step, 2> steps_{};
  SortSpace space_{};
};

}  // namespace

std::vector<std::string> usable_simd() {
  std::vector<std::string> names;
  for (const Target& target : usable_targets()) {
    names.emplace_back(target.name);
  }
  return names;
}

std::unique_ptr<Device> make_cpu_device(int threads, const std::string& simd) {
  constexpr int most_threads = 1024;
  if (threads < 0 || threads > most_threads) {
    throw InputError(fmt::format("{} threads: use 1 to {}", threads, most_threads));
  }
  for (const Target& target : usable_targets()) {
    if (simd.empty() || simd == target.name) {
      return std::make_unique<CpuDevice>(threads, target);
    }
  }
  throw InputError(fmt::format("instruction set \"{}\" is not usable here; these are: {}", simd,
                               fmt::join(usable_simd(), ", ")));
}

}  // namespace throng::kernels
