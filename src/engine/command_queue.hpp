#pragma once

#include <map>
#include <vector>

#include "bake/baked.hpp"
#include "engine/checkpoint_file.hpp"
#include "engine/engine.hpp"

namespace throng::engine {

/// What a program does to the people of a run: whom it adds, and whom it steers. Members that throw
/// `InputError` have changed nothing.
class CommandQueue {
 public:
  /// `engine` must outlive it.
  explicit CommandQueue(Engine& engine) : engine_(&engine), scene_(&engine.scene()) {}

  std::vector<std::int32_t> add(std::size_t crowd, const std::vector<Point>& places, int step);
  void steer(const std::vector<Steering>& orders);
  void release(const std::vector<std::int32_t>& ids);

  /// A release takes one step, after which `end_releases` must be called.
  [[nodiscard]] bool is_releasing() const { return !released_.empty(); }
  void end_releases();

  void save(CheckpointWriter& file) const;
  /// Before the engine is restored.
  void restore(const CheckpointReader& file);

 private:
  [[nodiscard]] kernels::Float2 place_for(const kernels::Arrival& who, Point place) const;
  [[nodiscard]] float pace_of(std::int32_t id) const;
  [[nodiscard]] int kind_for(std::int32_t id) const;
  void send(const std::map<std::int32_t, kernels::Command>& changes);

  Engine* engine_;
  const bake::Baked* scene_;
  bool has_sent_ = false;
  std::vector<std::int32_t> released_;
};

}  // namespace throng::engine
