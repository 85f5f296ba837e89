#pragma once

#include <array>
#include <optional>
#include <vector>

#include "bake/baked.hpp"
#include "engine/device_paint.hpp"
#include "kernels/device.hpp"

namespace throng::engine {

/// A scene on a device. The vectors are host copies of the device's tables of pointers.
struct DeviceScene {
  std::array<kernels::Step, 2> steps;
  std::vector<kernels::Graph> graphs;
  std::vector<kernels::Field> fields;
  std::optional<DevicePaint> paint;  ///< If the scene has markers.
  kernels::Command* commands = nullptr;
};

/// Allocates all that a run will need, and puts the starters into `steps[0].previous`.
/// `scene` must last as long as the run: the device may read its tables in place.
DeviceScene upload(const bake::Baked& scene, kernels::Device& device);

/// Adds the table of commands to both steps, and allows for the speeds that those can ask for.
void allow_commands(const bake::Baked& scene, kernels::Device& device, DeviceScene& resident);

}  // namespace throng::engine
