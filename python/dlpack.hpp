#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <optional>

#include "throng/frame.hpp"

namespace throng::python {

/// An `Instance` for each id, which lasts as long as `owner`.
struct Instances {
  std::shared_ptr<void> owner;
  Instance* first;
  std::int64_t count;
  std::optional<int> gpu;
};

/// DLPack's type and number of their device.
std::pair<int, int> device_of(const Instances& instances);

/// A DLPack capsule that views one member of every instance. Throws `std::out_of_range` for others
/// than position, velocity, facing, gait_phase and activity.
pybind11::object to_dlpack(const Instances& instances, const std::string& member);

}  // namespace throng::python
