#pragma once

#include <memory>

#include "engine/engine.hpp"
#include "engine/upload.hpp"
#include "reference/state.hpp"

namespace throng::engine {

/// The `cuda` or the `cpu` back end, according to its device.
class DeviceEngine final : public Engine {
 public:
  /// `scene` must outlive the engine.
  DeviceEngine(const bake::Baked& scene, std::unique_ptr<kernels::Device> device);

  [[nodiscard]] std::string description() const override { return device_->description(); }
  [[nodiscard]] std::int64_t bytes_allocated() const override {
    return static_cast<std::int64_t>(device_->bytes_allocated());
  }
  void queue_step() override;
  double run_stage(kernels::Stage stage) override;
  void set_paint(const bake::Canvas& canvas) override { resident_.paint.value().show(canvas); }
  void set_commands(const std::vector<kernels::Command>& by_id, int first, int last) override;
  void reread_queues(int first, int last) override;
  [[nodiscard]] Instance* allocate_instances() override;
  void throw_switch(int index, int wanted, int next_change) override;
  void start_log(std::size_t room) override;
  [[nodiscard]] std::vector<kernels::LogEntry> take_log() override;
  [[nodiscard]] bake::Psyche psyche() override;
  [[nodiscard]] std::vector<kernels::Headway> headways() override;
  [[nodiscard]] std::vector<kernels::SwitchState> switches() override {
    return download(step().minds.switched, step().minds.switch_count);
  }
  [[nodiscard]] kernels::Counters counters() override;
  [[nodiscard]] std::vector<Person> people() override;
  [[nodiscard]] std::vector<Progress> progress() override;
  void write_instances(Instance* by_id) override { device_->write_instances(by_id, turn_); }
  [[nodiscard]] reference::Jams jams() override;
  [[nodiscard]] reference::PressureField pressures() override {
    return field(kernels::pressure::outer);
  }
  [[nodiscard]] std::uint64_t state_hash() override;
  void save(CheckpointWriter& file) override;
  void restore(const CheckpointReader& file) override;

  /// Copies of the state as the last stage left it.
  [[nodiscard]] reference::Crowd crowd();
  [[nodiscard]] reference::Pressures solved();

 private:
  class Table;

  [[nodiscard]] const kernels::Step& step() const {
    return resident_.steps.at(static_cast<std::size_t>(turn_));
  }
  /// The buffer that holds the crowd now.
  [[nodiscard]] const kernels::Agents& agents() const;
  [[nodiscard]] reference::PressureField field(kernels::pressure::Pass pass);
  [[nodiscard]] Table table(std::vector<const void*> columns);
  template <class T>
  [[nodiscard]] std::vector<T> download(const T* from, int count) {
    std::vector<T> values(static_cast<std::size_t>(count));
    if (count > 0) {
      device_->download(values.data(), from, values.size() * sizeof(T));
    }
    return values;
  }

  const bake::Baked& scene_;
  std::unique_ptr<kernels::Device> device_;
  DeviceScene resident_;
  int turn_ = 0;  ///< Of the step under way, or of the last one.
  kernels::Stage last_stage_ = kernels::Stage::retire;
};

}  // namespace throng::engine
