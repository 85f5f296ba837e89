#pragma once

#include <cuda_runtime.h>
#include <gtest/gtest.h>
#include <sys/resource.h>

#include <vector>

#include "standin/control.hpp"

namespace standin {

/// A fresh stand-in with one stream.
class Fixture : public testing::Test {
 protected:
  void SetUp() override {
    const rlimit no_core_files{0, 0};
    setrlimit(RLIMIT_CORE, &no_core_files);
    reset();
    set_order(Order::forward);
    ASSERT_EQ(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), cudaSuccess);
  }

  void TearDown() override {
    EXPECT_EQ(cudaStreamDestroy(stream), cudaSuccess);
    for (void* memory : allocations_) cudaFree(memory);
    reset();
  }

  int* allocate(std::size_t count) {
    void* memory = nullptr;
    EXPECT_EQ(cudaMalloc(&memory, count * sizeof(int)), cudaSuccess);
    return static_cast<int*>(allocations_.emplace_back(memory));
  }

  int* upload(const std::vector<int>& values) {
    int* memory = allocate(values.size());
    copy(memory, values.data(), values.size(), cudaMemcpyHostToDevice);
    return memory;
  }

  std::vector<int> download(const int* memory, std::size_t count) {
    std::vector<int> values(count);
    copy(values.data(), memory, count, cudaMemcpyDeviceToHost);
    return values;
  }

  template <class... Parameters>
  cudaError_t launch(void (*kernel)(Parameters...), dim3 grid, dim3 block,
                     std::type_identity_t<Parameters>... arguments) {
    std::vector<void*> addresses{&arguments...};
    return cudaLaunchKernel(kernel, grid, block, addresses.data(), 0, stream);
  }

  template <class... Parameters>
  void run(void (*kernel)(Parameters...), dim3 grid, dim3 block,
           std::type_identity_t<Parameters>... arguments) {
    EXPECT_EQ(launch(kernel, grid, block, arguments...), cudaSuccess);
    wait();
  }

  void wait() { EXPECT_EQ(cudaStreamSynchronize(stream), cudaSuccess); }

  cudaStream_t stream = nullptr;

 private:
  void copy(int* to, const int* from, std::size_t count, cudaMemcpyKind kind) {
    EXPECT_EQ(cudaMemcpyAsync(to, from, count * sizeof(int), kind, stream), cudaSuccess);
    wait();
  }

  std::vector<void*> allocations_;
};

}  // namespace standin
