#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "engine/population.hpp"
#include "engine/records.hpp"
#include "engine/upload.hpp"

namespace throng::engine {

/// A scene on a device, with memory that follows those who are present.
class DeviceScene {
 public:
  /// Puts the starters into `steps()[0].previous`, and prepares the device. Both must outlive it.
  DeviceScene(const bake::Baked& scene, kernels::Device& device, bool keeps_departed = false,
              Slack slack = {});
  DeviceScene(const DeviceScene&) = delete;
  DeviceScene& operator=(const DeviceScene&) = delete;

  [[nodiscard]] const std::array<kernels::Step, 2>& steps() const { return storage.steps(); }

  /// Whether anyone has had to queue to enter.
  [[nodiscard]] bool has_sources() const { return steps()[0].sources.bidder != nullptr; }

  /// Between steps, with `filled` slots of the agents of `turn` in use. Makes room, deals rows, and
  /// uploads the queues. Calls `on_leave(id)` for those whose rows it takes back. If it throws,
  /// there are no queues, and all else is as good as it was.
  void set_window(const Window& window, int turn, int filled,
                  const std::function<void(int)>& on_leave);

  /// Makes room for `ids` in place of all who were there, and gives them their first entries.
  void replace_crowd(std::span<const int> ids);
  /// Puts `count` people into `steps()[0].previous`, in order of cell. `write(k, batch, agents,
  /// slot)` writes all columns of one; the agents are those of the batch.
  void put_crowd(
      int count, const std::function<kernels::Float2(int)>& place_of,
      const std::function<void(int, kernels::Buffer, const kernels::Agents&, int)>& write);

  Uploaded uploaded;
  Rows rows;
  Storage storage;
  Records records;

 private:
  void take_back_rows(const Window& window, int turn, int filled,
                      const std::function<void(int)>& on_leave);
  void resize(Capacity wanted, int turn, int filled);
  void add_sources();
  void put_queues(const Window& window);

  const bake::Baked& scene_;
  kernels::Device& device_;
  int fewest_;
  // These two outlast a failure to add the sources.
  const kernels::Float2* places_ = nullptr;
  int* bidder_ = nullptr;
};

}  // namespace throng::engine
