// Kernels that break each rule of assembly.hpp, when compiled with fast maths. They never run.

extern "C" __global__ void inexact(float* values) {
  values[0] = __expf(values[1]) / values[2] + values[3];
  values[4] = fminf(values[5], 0.0F);
}

// Full blocks leave each thread 64 registers at most, and this needs twice as many values at once.
extern "C" __global__ void __launch_bounds__(1024) spills(volatile int* values) {
  constexpr int count = 128;
  int held[count];
#pragma unroll
  for (int i = 0; i < count; ++i) held[i] = values[i];
#pragma unroll
  for (int i = 0; i < count; ++i) values[i] = held[count - 1 - i];
}

// An array with a variable index lies on the stack, though nothing spills. This is a word too long.
extern "C" __global__ void hoards(int* values) {
  constexpr int count = 65;
  int held[count];
#pragma unroll 1
  for (int i = 0; i < count; ++i) held[i] = values[i];
  values[0] = held[values[count]];
}
