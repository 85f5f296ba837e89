#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/checkpoint_file.hpp"
#include "kernels/state/stage.hpp"
#include "kernels/state/tables.hpp"
#include "reference/state.hpp"
#include "throng/simulation.hpp"

namespace throng::engine {

/// How someone who is present is getting on.
struct Progress {
  int id, leg;
  kernels::Float2 position;
  float stalled;
  int profile = 0;
};

/// A back end at work on one scene. Coordinates are local, and lists are in order of id.
class Engine {
 public:
  virtual ~Engine() = default;

  [[nodiscard]] virtual std::string description() const = 0;
  [[nodiscard]] virtual std::int64_t bytes_allocated() const = 0;

  /// May return before the step is done.
  virtual void queue_step() = 0;
  /// Stages must come in order. Returns the seconds taken.
  virtual double run_stage(kernels::Stage stage) = 0;

  /// The paint for the steps that are queued from now on. Only in a scene with markers.
  virtual void set_paint(const bake::Canvas& canvas) = 0;

  /// `by_id` has an entry for everyone, and differs from the last only from `first` to `last`.
  virtual void set_commands(const std::vector<kernels::Command>& by_id, int first, int last) = 0;
  /// The baked scene has a new time and place for those in the queues from `first` to `last`.
  virtual void reread_queues(int first, int last) = 0;

  /// Sets those two members of its `SwitchState`.
  virtual void throw_switch(int index, int wanted, int next_change) = 0;
  /// Call once. `room` is for the most entries between two calls of `take_log`.
  virtual void start_log(std::size_t room) = 0;
  [[nodiscard]] virtual std::vector<kernels::LogEntry> take_log() = 0;

  [[nodiscard]] virtual bake::Psyche psyche() = 0;
  [[nodiscard]] virtual std::vector<kernels::SwitchState> switches() = 0;
  [[nodiscard]] virtual kernels::Counters counters() = 0;
  [[nodiscard]] virtual std::vector<Person> people() = 0;
  virtual void write_instances(Instance* by_id) = 0;
  /// Room for everyone's instance, in the memory that `write_instances` writes. Call once.
  [[nodiscard]] virtual Instance* allocate_instances() = 0;
  [[nodiscard]] virtual std::vector<Progress> progress() = 0;
  [[nodiscard]] virtual std::vector<kernels::Headway> headways() = 0;
  [[nodiscard]] virtual reference::Jams jams() = 0;
  /// The nodes at which the last step ended with a pressure.
  [[nodiscard]] virtual reference::PressureField pressures() = 0;
  [[nodiscard]] virtual std::uint64_t state_hash() = 0;

  /// Between steps. Leaves out the paint.
  virtual void save(CheckpointWriter& file) = 0;
  /// Before the first step. After a failure the engine is of no use.
  virtual void restore(const CheckpointReader& file) = 0;
};

/// FNV-1a over whole words, with a fold so that high bits reach low ones.
class StateHash {
 public:
  void add(std::uint64_t word) {
    value_ = (value_ ^ word) * 0x100000001B3U;
    value_ ^= value_ >> 32U;
  }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0xCBF29CE484222325U;
};

}  // namespace throng::engine
