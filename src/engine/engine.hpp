#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "bake/baked.hpp"
#include "engine/checkpoint_file.hpp"
#include "engine/population.hpp"
#include "kernels/device.hpp"
#include "kernels/state/log.hpp"
#include "kernels/state/stage.hpp"
#include "throng/simulation.hpp"

namespace throng::engine {

/// How someone who is present is getting on.
struct Progress {
  int id, leg;
  kernels::Float2 position;
  float stalled;
  int profile = 0;
};

std::vector<int> ids_of(const std::vector<Progress>& people);

/// What `reroute` changes. Graphs and fields that are not rerouted have empty vectors here.
struct Jams {
  struct Graph {
    std::vector<float> held_up;  ///< People.
    std::array<std::vector<float>, 2> load;
  };
  struct Field {
    std::array<std::vector<float>, 2> distance;
    std::vector<float> x, y;
  };

  std::vector<Graph> graphs;
  std::vector<Field> fields;
};

/// The pressures that are not zero, by the row and the column of their node.
using PressureField = std::map<std::pair<int, int>, double>;

struct Resumption;

/// A back end at work on one scene. Coordinates are local, and lists are in order of id.
class Engine {
 public:
  /// `scene` must outlive the engine.
  explicit Engine(const bake::Baked& scene, Slack slack = {})
      : scene_(scene), population_(scene, slack) {}
  virtual ~Engine() = default;

  [[nodiscard]] const bake::Baked& scene() const { return scene_; }
  [[nodiscard]] virtual std::string description() const = 0;
  [[nodiscard]] virtual std::int64_t bytes_allocated() const = 0;

  /// Between steps. Makes room for those who may enter in the next, if that has yet to be done, and
  /// then returns true. It waits for the device once in a window. If it throws for want of memory,
  /// the run is as it was. The next two begin a step with it.
  bool open_window();
  /// May return before the step is done.
  void queue_step();
  /// Stages must come in order. Returns the seconds taken.
  double run_stage(kernels::Stage stage);

  [[nodiscard]] const Population& population() const { return population_; }
  /// Those in the back end's queues.
  [[nodiscard]] const Window& window() const { return window_; }
  /// By queue of the window: the arrival whose turn it is.
  [[nodiscard]] virtual std::vector<int> heads() = 0;
  /// See `Population::add`.
  int add(std::size_t crowd, kernels::Float2 place, int step);

  /// The paint for the steps that are queued from now on. Only in a scene with markers.
  virtual void set_paint(const bake::Canvas& canvas) = 0;

  /// By id, without those whose command is `none`. Those who have left may be missing.
  [[nodiscard]] const std::map<int, kernels::Command>& commands() const { return commands_; }
  void command(const std::map<int, kernels::Command>& changes);

  /// Sets those two members of its `SwitchState`.
  virtual void throw_switch(int index, int wanted, int next_change) = 0;
  /// Call once. In a scene with minds, `log` is then due once in `Minds::period` steps.
  virtual void start_log() = 0;
  /// The entries so far. The caller clears those that it has taken.
  [[nodiscard]] virtual std::vector<kernels::LogEntry>& log() = 0;

  /// The personal tables are those of `ids`. Of people who have left they are known only if the
  /// scene `keeps_departed`.
  [[nodiscard]] virtual bake::FeatureState features(std::span<const int> ids) = 0;
  [[nodiscard]] virtual std::vector<kernels::Order> orders(std::span<const int> ids) = 0;
  [[nodiscard]] virtual std::vector<kernels::Headway> headways(std::span<const int> ids) = 0;
  [[nodiscard]] virtual kernels::Counters counters() = 0;
  [[nodiscard]] virtual std::vector<kernels::SwitchState> switches() = 0;
  /// A frame with only those switches.
  [[nodiscard]] Frame switch_frame(double time);
  /// Between steps. See `Device::take_frame`. Positions have `origin` added.
  [[nodiscard]] virtual kernels::PendingFrame take_frame(Point origin, Frame spare) = 0;
  [[nodiscard]] std::vector<Person> people() { return take_frame({}, {})().people; }
  [[nodiscard]] virtual int rows() const = 0;
  /// See `Device::write_instances` and `write_rows`.
  virtual void write_instances(Instance* by_id, kernels::CallerStream stream) = 0;
  virtual void write_rows(Instance* by_row, std::int32_t* ids, kernels::CallerStream stream) = 0;
  /// Room for everyone's instance, in the memory that `write_instances` writes. Call once.
  [[nodiscard]] virtual Instance* allocate_instances() = 0;
  [[nodiscard]] virtual std::vector<Progress> progress() = 0;
  [[nodiscard]] virtual Jams jams() = 0;
  /// As the last step ended.
  [[nodiscard]] virtual PressureField pressures() = 0;
  [[nodiscard]] virtual std::uint64_t state_hash() = 0;

  /// Between steps. Leaves out the paint and the commands.
  void save(CheckpointWriter& file);
  /// Before the first step. After a failure the engine is of no use.
  void restore(const CheckpointReader& file);

 protected:
  /// Those whose personal tables are in the hash and in checkpoints.
  [[nodiscard]] std::vector<int> recorded_ids();
  void forget_command(int id) { commands_.erase(id); }

 private:
  virtual void set_window(const Window& window) = 0;
  virtual void queue_stages() = 0;
  virtual double time_stage(kernels::Stage stage) = 0;
  virtual void send(const std::map<int, kernels::Command>& changes) = 0;
  /// What not all back ends save alike.
  virtual void save_own(CheckpointWriter& file) = 0;
  virtual void restore_own(const CheckpointReader& file, const Resumption& resumption) = 0;

  void close_window();

  const bake::Baked& scene_;
  Population population_;
  Window window_;
  int step_ = 0;        ///< Those begun.
  int window_end_ = 0;  ///< The first step that needs another window.
  std::map<int, kernels::Command> commands_;
};

/// FNV-1a over whole words, with a fold so that high bits reach low ones.
class StateHash {
 public:
  void add(std::uint64_t word) {
    value_ = (value_ ^ word) * 0x100000001B3U;
    value_ ^= value_ >> 32U;
  }
  /// `T` is made of 32-bit words.
  template <class T>
  void add_words(const std::vector<T>& values) {
    for (const int word : words_of(values)) add(static_cast<std::uint32_t>(word));
  }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0xCBF29CE484222325U;
};

}  // namespace throng::engine
