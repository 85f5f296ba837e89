#pragma once

#include <memory>

#include "engine/column_copies.hpp"
#include "engine/device_scene.hpp"
#include "engine/engine.hpp"
#include "engine/uploader.hpp"

namespace throng::engine {

/// The `cuda` or the `cpu` back end, according to its device.
class DeviceEngine final : public Engine {
 public:
  /// With `keeps_departed` it does so, whatever the scene says.
  DeviceEngine(const bake::Baked& scene, std::unique_ptr<kernels::Device> device,
               bool keeps_departed = false, Slack slack = {});

  [[nodiscard]] std::string description() const override { return device_->description(); }
  [[nodiscard]] std::int64_t bytes_allocated() const override {
    return static_cast<std::int64_t>(device_->bytes_allocated());
  }
  [[nodiscard]] std::vector<int> heads() override;
  void set_paint(const bake::Canvas& canvas) override { held_.uploaded.paint.value().show(canvas); }
  void throw_switch(int index, int wanted, int next_change) override;
  void start_log() override;
  [[nodiscard]] std::vector<kernels::LogEntry>& log() override;
  [[nodiscard]] bake::FeatureState features(std::span<const int> ids) override;
  [[nodiscard]] std::vector<kernels::Order> orders(std::span<const int> ids) override {
    return held_.records.read<kernels::Order>("orders", ids);
  }
  [[nodiscard]] std::vector<kernels::Headway> headways(std::span<const int> ids) override {
    return held_.records.read<kernels::Headway>("headways", ids);
  }
  [[nodiscard]] std::vector<kernels::SwitchState> switches() override {
    return download(step().switches.states, step().switches.count);
  }
  [[nodiscard]] kernels::Counters counters() override;
  [[nodiscard]] kernels::PendingFrame take_frame(Point origin, Frame spare) override;
  [[nodiscard]] int rows() const override { return step().rows; }
  void write_instances(Instance* by_id, kernels::CallerStream stream) override {
    device_->write_instances(by_id, turn_, stream);
  }
  void write_rows(Instance* by_row, std::int32_t* ids, kernels::CallerStream stream) override {
    if (rows() > 0) device_->write_rows(by_row, ids, turn_, stream);
  }
  [[nodiscard]] Instance* allocate_instances() override;
  [[nodiscard]] std::vector<Progress> progress() override;
  [[nodiscard]] Jams jams() override;
  [[nodiscard]] PressureField pressures() override { return pressures(kernels::pressure::outer); }
  [[nodiscard]] std::uint64_t state_hash() override;

  // The state as the last stage left it.
  [[nodiscard]] kernels::Stage last_stage() const { return last_stage_; }
  [[nodiscard]] const kernels::Step& step() const {
    return held_.steps().at(static_cast<std::size_t>(turn_));
  }
  /// The columns that hold the crowd now.
  [[nodiscard]] const kernels::Agents& agents() const;
  [[nodiscard]] kernels::Buffer buffer() const;
  /// Of all slots in use, the `gone` included.
  [[nodiscard]] ColumnCopies copies(std::vector<const void*> columns);
  [[nodiscard]] std::vector<kernels::MoverMemory> memories(std::span<const int> ids) const {
    return held_.records.read<kernels::MoverMemory>("mover_memories", ids);
  }
  [[nodiscard]] PressureField pressures(kernels::pressure::Pass pass);

 private:
  void set_window(const Window& window) override;
  void queue_stages() override;
  double time_stage(kernels::Stage stage) override;
  void send(const std::map<int, kernels::Command>& changes) override;
  void save_own(CheckpointWriter& file) override;
  void restore_own(const CheckpointReader& file, const Resumption& resumption) override;

  void restore_columns(const CheckpointReader& file, const Resumption& resumption);
  void empty_log();
  template <class T>
  [[nodiscard]] std::vector<T> download(const T* from, int count) {
    return engine::download(*device_, from, count);
  }

  std::unique_ptr<kernels::Device> device_;
  DeviceScene held_;
  std::vector<kernels::AttributeColumn> attributes_;
  const kernels::AttributeColumn* attributes_on_device_;
  int turn_ = 0;  ///< Of the step under way, or of the last one.
  kernels::Stage last_stage_ = kernels::Stage::retire;
  int last_filled_ = 0;       ///< As of the last look at the counters.
  bool has_stepped_ = false;  ///< Since then.
  std::vector<kernels::LogEntry> log_;
};

}  // namespace throng::engine
