// The tests look for the lines that end in a comment.
#include <cuda_runtime.h>

#include "tests/ptx/planted.hpp"

namespace standin::ptx {
namespace {

__global__ void atomic_sum(const int* from, int* to) { atomicAdd(to, from[threadIdx.x]); }

__global__ void plain_sum(const int* from, int* to) {
  *to += from[threadIdx.x];  // plain sum
}

template <bool waits, int shift>
__global__ void reversal(const int* from, int* to) {
  __shared__ int values[planted_threads];
  const int own = static_cast<int>(threadIdx.x);
  values[own + shift] = from[own];  // shared write
  if (waits) __syncthreads();
  to[own] = values[own ^ 31];  // shared read
}

template <int shift>
__global__ void copy(const int* from, int* to) {
  const int own = static_cast<int>(threadIdx.x);
  to[own] = from[own + shift];  // copy
}

__global__ void unwritten_shared(const int* from, int* to) {
  __shared__ int values[2 * planted_threads];
  values[threadIdx.x] = from[threadIdx.x];
  __syncthreads();
  to[threadIdx.x] = values[threadIdx.x + 1];  // unwritten shared
}

__global__ void unwritten_local(const int* from, int* to) {
  int values[planted_threads];
  for (int k = 0; k < from[0]; ++k) values[k] = from[k];
  to[threadIdx.x] = values[threadIdx.x];  // unwritten local
}

}  // namespace

void launch_planted(Planted which, const int* from, int* to) {
  using Kernel = void (*)(const int*, int*);
  const Kernel kernels[] = {atomic_sum,       plain_sum,      reversal<true, 0>, reversal<false, 0>,
                            copy<0>,          copy<1>,        copy<-1>,          reversal<true, 1>,
                            unwritten_shared, unwritten_local};
  void* arguments[] = {&from, &to};
  cudaLaunchKernel(kernels[static_cast<int>(which)], dim3(1), dim3(planted_threads), arguments, 0,
                   nullptr);
}

}  // namespace standin::ptx
