// The rules of a launch, however its kernel is run.
#pragma once

#include "tests/standin/runtime.hpp"

namespace standin {

inline constexpr unsigned most_threads = 1024;

struct Launch {
  dim3 grid, block;
  std::size_t shared_bytes, parameter_bytes;
  std::vector<const void*> words;  ///< Every part of the arguments that may be a pointer.
  std::function<void(Shuffler&)> run;
};

cudaError_t queue_launch(Launch launch, cudaStream_t stream);

// These two are for the body of a `call`.
bool has_code_for(const Runtime& state);
cudaError_t queue_kernel(Runtime& state, cudaStream_t stream, std::function<void()> body);

}  // namespace standin
