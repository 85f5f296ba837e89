#pragma once

#include <map>
#include <memory>
#include <vector>

#include "bake/baked.hpp"
#include "engine/checkpoint_file.hpp"
#include "engine/engine.hpp"

namespace throng::engine {

/// What a program has done to the people of a run: whom it added, and whom it steers. Members that
/// throw `InputError` have changed nothing.
class CommandQueue {
 public:
  /// A scene with a reserve is copied, since adding people changes it.
  explicit CommandQueue(std::shared_ptr<const bake::Baked> scene);

  /// For the engine.
  [[nodiscard]] const std::shared_ptr<const bake::Baked>& scene() const { return scene_; }

  std::vector<std::int32_t> add(std::size_t crowd, const std::vector<Point>& places, int step,
                                Engine& engine);
  void steer(const std::vector<Steering>& orders, Engine& engine);
  void release(const std::vector<std::int32_t>& ids, Engine& engine);

  /// A release takes one step, after which `end_releases` must be called.
  [[nodiscard]] bool is_releasing() const { return !released_.empty(); }
  void end_releases(Engine& engine);

  void save(CheckpointWriter& file) const;
  /// Before the engine is restored.
  void restore(const CheckpointReader& file, Engine& engine);

 private:
  [[nodiscard]] kernels::Float2 place_for(const kernels::Arrival& who, Point place) const;
  [[nodiscard]] float pace_of(std::int32_t id);
  void send(const std::map<std::int32_t, kernels::Command>& changes, Engine& engine);

  std::shared_ptr<bake::Baked> copy_;
  std::shared_ptr<const bake::Baked> scene_;
  std::map<std::size_t, int> added_;        ///< By crowd.
  std::vector<double> additions_;           ///< The crowd, step, x and y of each.
  std::vector<kernels::Command> commands_;  ///< By id, once there are any.
  std::vector<float> paces_;                ///< As are these.
  std::vector<std::int32_t> released_;
};

}  // namespace throng::engine
