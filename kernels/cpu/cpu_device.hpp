#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kernels/device.hpp"

namespace throng::kernels {

/// The instruction sets that this build has and this processor runs, best first.
std::vector<std::string> usable_simd();

/// `threads` may be 0 for every core, and `simd` empty for the best. Throws `InputError`.
std::unique_ptr<Device> make_cpu_device(int threads, const std::string& simd);

}  // namespace throng::kernels
