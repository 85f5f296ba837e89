#pragma once

#include <cuda_runtime.h>

#include <cstddef>
#include <string>

namespace throng::kernels::gpu {

/// Throws `Error` unless `status` is success. `doing` and `subject` complete "CUDA failed while".
void check(cudaError_t status, const char* doing, const char* subject = "");

/// For destructors, which cannot throw. An error that matters stays, and fails the next call.
void ignore(cudaError_t status) noexcept;

/// Such as "12.5 MB".
std::string in_words(std::size_t bytes);

}  // namespace throng::kernels::gpu
