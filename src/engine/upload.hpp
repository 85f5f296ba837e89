#pragma once

#include <optional>
#include <vector>

#include "bake/baked.hpp"
#include "engine/device_paint.hpp"
#include "kernels/device.hpp"

namespace throng::engine {

/// The vectors are host copies of the device's tables of pointers.
struct Uploaded {
  std::vector<kernels::Graph> graphs;
  std::vector<kernels::Field> fields;
  std::optional<DevicePaint> paint;  ///< If the scene has markers.
};

/// Allocates all whose size does not follow the crowd, and returns a step that points to it.
/// `scene` must last as long as the run: the device may read its tables in place.
kernels::Step upload(const bake::Baked& scene, kernels::Device& device, Uploaded& uploaded);

}  // namespace throng::engine
