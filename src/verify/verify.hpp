#pragma once

#include <functional>

#include "engine/device_engine.hpp"
#include "throng/verify.hpp"

namespace throng::verification {

/// `throng::verify` on engines that have not stepped yet. `cuda` goes a stage at a time, and
/// `whole` a step at a time. Either may be null.
Verdict verify_engines(const bake::Baked& scene, engine::DeviceEngine& cpu,
                       engine::DeviceEngine* cuda, const std::function<void(std::int64_t)>& on_step,
                       engine::DeviceEngine* whole = nullptr);

}  // namespace throng::verification
