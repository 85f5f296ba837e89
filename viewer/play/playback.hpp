#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "throng/cache.hpp"
#include "throng/simulation.hpp"
#include "viewer/options.hpp"

namespace throng::viewer {

/// What reading a subject gives. That can take long, and needs no particular thread.
using Loaded = std::variant<Scene, Cache>;
Loaded load(const Subject& subject);

/// A run or a cache, as numbered states at even times: steps of the one, frames of the other.
class Playback {
 public:
  Playback(Loaded loaded, const BackendOptions& backend);
  explicit Playback(const Subject& subject) : Playback(load(subject), subject.backend) {}

  [[nodiscard]] const SceneInfo& info() const;
  /// Null for a cache.
  [[nodiscard]] const Scene* scene() const { return std::get_if<Scene>(&loaded_); }
  /// Exactly one of these is null.
  [[nodiscard]] Simulation* simulation() { return simulation_ ? &*simulation_ : nullptr; }
  [[nodiscard]] Cache* cache() { return std::get_if<Cache>(&loaded_); }

  /// Seconds from one state to the next.
  [[nodiscard]] double interval() const { return interval_; }
  [[nodiscard]] double start_time() const { return static_cast<double>(first_) * interval_; }
  /// For a run, this comes sooner once everyone has left.
  [[nodiscard]] double end_time() const { return static_cast<double>(last_) * interval_; }

  /// The two states round a time, which are one if it falls on that, and how far between it lies.
  struct Bracket {
    std::int64_t before, after;
    float blend;
  };
  [[nodiscard]] Bracket bracket(double time) const;

  /// A run cannot go back, nor past its end. Returns the state that it got to.
  std::int64_t seek(std::int64_t state);
  [[nodiscard]] std::int64_t state() const { return state_; }
  [[nodiscard]] Frame frame();

  /// Has the next step timed a stage at a time.
  void time_next_step() { wants_timing_ = true; }
  [[nodiscard]] const std::vector<StageTime>& stage_times() const { return stage_times_; }

 private:
  Loaded loaded_;
  std::optional<Simulation> simulation_;
  double interval_ = 0;
  std::int64_t first_ = 0, last_ = 0, state_ = 0;
  bool wants_timing_ = false;
  std::vector<StageTime> stage_times_;
};

}  // namespace throng::viewer
