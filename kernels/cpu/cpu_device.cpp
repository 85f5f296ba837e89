#include "kernels/cpu/cpu_device.hpp"

#include <fmt/format.h>
#include <hwy/targets.h>
#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "kernels/cpu/targets.hpp"
#include "kernels/instances.hpp"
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
    bytes_ += size;
    return blocks_.emplace_back(std::move(block)).get();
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

  void download_by_id(const std::int32_t* ids, int count,
                      std::span<const ColumnCopy> columns) override {
    const int id_end = count == 0 ? 0 : *std::max_element(ids, ids + count) + 1;
    std::vector<int> slots(static_cast<std::size_t>(id_end), -1);
    for (int slot = 0; slot < count; ++slot) {
      slots[static_cast<std::size_t>(ids[slot])] = slot;
    }
    std::erase(slots, -1);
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
    if (std::exchange(steps_, steps)[0].counters != nullptr) {
      return;
    }
    const auto slots = static_cast<std::size_t>(steps[0].buffer.stride);
    space_ = {scratch<int>(slots), scratch<int>(slots), scratch<KeySpan>(slots / chunk_slots + 1),
              scratch<int>(SortSpace::most_bands + 1)};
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

  void write_instances(Instance* by_id, int turn) override {
    const Step& step = steps_.at(static_cast<std::size_t>(turn));
    std::fill_n(by_id, step.people, Instance{});
    constexpr int task = 16384;
    const int slots = step.binned();
    workers_.run(slots / task + 1, [&](int index) {
      for (int slot = index * task; slot < std::min(slots, (index + 1) * task); ++slot) {
        write_instance(step, slot, by_id);
      }
    });
  }

 private:
  using Block = std::unique_ptr<void, void (*)(void*)>;

  template <class T>
  T* scratch(std::size_t count) {
    return static_cast<T*>(allocate(count * sizeof(T), "binning"));
  }

  void launch(Stage stage, int turn) {
    target_.run(workers_, space_, stage, steps_.at(static_cast<std::size_t>(turn)));
  }

  Workers workers_;
  Target target_;
  std::vector<Block> blocks_;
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
