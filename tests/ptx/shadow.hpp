// Who last touched each part of an array, to find races.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>

namespace standin::ptx {

/// It moves on at each launch, barrier and `__syncwarp`. 0 is before all.
using Time = std::uint64_t;
inline Time now = 0;
inline Time next_time() { return ++now; }

struct Access {
  Time time;
  std::uint32_t thread;  ///< Within its launch.
  std::uint32_t instruction : 31;
  std::uint32_t is_strong : 1;  ///< Atomic or volatile, for the whole device.
};

/// Two of each are kept, so that a thread's own access cannot hide all those of others.
struct History {
  std::array<Access, 2> writes, reads;
};

/// A history for each word, or for each byte once anything less than a word has been touched.
class Shadow {
 public:
  explicit Shadow(std::size_t bytes) : bytes_(bytes), histories_(zeroed(bytes / word + 1)) {}

  /// The bytes that one history covers.
  [[nodiscard]] std::size_t grain() const { return is_by_byte_ ? 1 : word; }

  std::span<History> of(std::size_t offset, std::size_t bytes) {
    if (!is_by_byte_ && (offset | bytes) % word != 0) split_words();
    if (is_by_byte_) return {&histories_[offset], bytes};
    return {&histories_[offset / word], bytes / word};
  }

 private:
  static constexpr std::size_t word = 4;
  using Histories = std::unique_ptr<History[], void (*)(void*)>;

  /// The pages that are never touched take no memory.
  static Histories zeroed(std::size_t count) {
    void* const memory = std::calloc(count, sizeof(History));
    if (memory == nullptr) throw std::bad_alloc();
    return {static_cast<History*>(memory), std::free};
  }

  [[gnu::noinline]] void split_words() {
    Histories bytes = zeroed(bytes_);
    for (std::size_t at = 0; at < bytes_; ++at) {
      const History& history = histories_[at / word];
      if (history.writes[0].time + history.reads[0].time > 0) bytes[at] = history;
    }
    histories_ = std::move(bytes);
    is_by_byte_ = true;
  }

  std::size_t bytes_;
  Histories histories_;
  bool is_by_byte_ = false;
};

}  // namespace standin::ptx
