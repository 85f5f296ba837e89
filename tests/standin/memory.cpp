// Allocation, copies and fills.
#include <algorithm>
#include <cstring>

#include "standin/algorithm.h"
#include "tests/standin/fatal.hpp"
#include "tests/standin/heap.hpp"
#include "tests/standin/runtime.hpp"

using standin::call;
using standin::Counts;
using standin::Runtime;
namespace heap = standin::heap;

namespace {

std::size_t free_bytes(const Runtime& state) {
  return state.machine.memory_bytes - std::min(state.machine.memory_bytes, heap::bytes_in_use());
}

bool is_on_host(const void* first) { return first != nullptr && !heap::is_device_address(first); }

bool lies_on(const Runtime& state, bool device, const void* first, std::size_t bytes) {
  return device ? state.holds(first, bytes) : is_on_host(first);
}

/// The block of pinned memory that holds `pointer`, if any does.
std::shared_ptr<std::vector<char>> pinned_at(const Runtime& state, const void* pointer) {
  const auto after = state.pinned.upper_bound(pointer);
  if (after == state.pinned.begin()) return nullptr;
  const auto& [first, block] = *std::prev(after);
  return standin::Range{first, block->size()}.overlaps({pointer, 1}) ? block : nullptr;
}

std::int64_t Counts::*counter_of(cudaMemcpyKind kind) {
  if (kind == cudaMemcpyHostToDevice) return &Counts::copies_to_device;
  return kind == cudaMemcpyDeviceToHost ? &Counts::copies_to_host : &Counts::copies_on_device;
}

cudaError_t allocate(Runtime& state, void** pointer, std::size_t width, std::size_t height) {
  if (state.breaks_capture()) return cudaErrorStreamCaptureUnsupported;
  ++state.counts.allocations;
  const std::size_t bytes = width * height;
  *pointer = bytes == 0 || bytes > free_bytes(state) ? nullptr : heap::allocate(width, height);
  if (*pointer == nullptr) return bytes == 0 ? cudaSuccess : cudaErrorMemoryAllocation;
  state.residence.add(*pointer, (height - 1) * heap::pitch_for(width) + width);
  return cudaSuccess;
}

}  // namespace

void standin::Residence::add(const void* first, std::size_t bytes) {
  spans_[reinterpret_cast<std::uintptr_t>(first)] = {bytes, current_device()};
}

bool standin::Residence::is_foreign(const void* pointer) const {
  const auto address = reinterpret_cast<std::uintptr_t>(pointer);
  const auto after = spans_.upper_bound(address);
  if (after == spans_.begin()) return false;
  const auto& [first, span] = *std::prev(after);
  return address - first < span.bytes && span.device != current_device();
}

bool Runtime::holds(const void* first, std::size_t bytes) const {
  return heap::holds(first, bytes) && !residence.is_foreign(first);
}

cudaError_t cudaMalloc(void** pointer, std::size_t bytes) {
  return call("cudaMalloc", [&](Runtime& state) { return allocate(state, pointer, bytes, 1); });
}

cudaError_t cudaMallocPitch(void** pointer, std::size_t* pitch, std::size_t width,
                            std::size_t height) {
  return call("cudaMallocPitch", [&](Runtime& state) {
    *pitch = heap::pitch_for(width);
    return allocate(state, pointer, width, height);
  });
}

// It does not wait, as CUDA only says that it may: queued work that needs the memory will fault.
cudaError_t cudaFree(void* pointer) {
  const auto body = [&](Runtime& state) {
    if (state.breaks_capture()) return cudaErrorStreamCaptureUnsupported;
    if (pointer == nullptr) return cudaSuccess;
    ++state.counts.frees;
    if (state.residence.is_foreign(pointer) || !heap::release(pointer))
      return cudaErrorInvalidValue;
    state.residence.remove(pointer);
    return cudaSuccess;
  };
  return call("cudaFree", body, standin::Kind::release);
}

cudaError_t cudaHostAlloc(void** pointer, std::size_t bytes, unsigned flags) {
  return call("cudaHostAlloc", [&](Runtime& state) {
    if (state.breaks_capture()) return cudaErrorStreamCaptureUnsupported;
    if (flags != cudaHostAllocDefault || bytes == 0) return cudaErrorNotSupported;
    ++state.counts.allocations;
    const auto block = std::make_shared<std::vector<char>>(bytes);
    standin::fill_with_junk(block->data(), bytes);
    state.pinned.emplace(block->data(), block);
    *pointer = block->data();
    return cudaSuccess;
  });
}

cudaError_t cudaFreeHost(void* pointer) {
  const auto body = [&](Runtime& state) {
    if (state.breaks_capture()) return cudaErrorStreamCaptureUnsupported;
    ++state.counts.frees;
    return state.pinned.erase(pointer) == 1 ? cudaSuccess : cudaErrorInvalidValue;
  };
  return call("cudaFreeHost", body, standin::Kind::release);
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  return call("cudaMemGetInfo", [&](Runtime& state) {
    *free = free_bytes(state);
    *total = state.machine.memory_bytes;
    return cudaSuccess;
  });
}

cudaError_t cudaMemsetAsync(void* to, int value, std::size_t bytes, cudaStream_t stream) {
  return call("cudaMemsetAsync", [&](Runtime& state) {
    if (!state.holds(to, bytes)) return cudaErrorInvalidValue;
    return state.queue(stream, {&Counts::memsets, [=] { std::memset(to, value, bytes); }});
  });
}

cudaError_t cudaMemset2DAsync(void* to, std::size_t pitch, int value, std::size_t width,
                              std::size_t height, cudaStream_t stream) {
  return call("cudaMemset2DAsync", [&](Runtime& state) {
    char* const first = static_cast<char*>(to);
    for (std::size_t row = 0; row < height; ++row) {
      if (!state.holds(first + row * pitch, width)) return cudaErrorInvalidValue;
    }
    const auto fill = [=] {
      for (std::size_t row = 0; row < height; ++row) std::memset(first + row * pitch, value, width);
    };
    return state.queue(stream, {&Counts::memsets, fill});
  });
}

// The host's side is touched at the wait too: nothing is promised about it any sooner.
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  return call("cudaMemcpyAsync", [&](Runtime& state) {
    if (!lies_on(state, kind != cudaMemcpyDeviceToHost, to, bytes) ||
        !lies_on(state, kind != cudaMemcpyHostToDevice, from, bytes) ||
        standin::Range{to, bytes}.overlaps({from, bytes})) {
      return cudaErrorInvalidValue;
    }
    const void* const host = kind == cudaMemcpyHostToDevice ? from : to;
    const auto block = pinned_at(state, host);
    if (!block)
      return state.queue(stream, {counter_of(kind), [=] { std::memcpy(to, from, bytes); }});
    const auto offset = static_cast<std::size_t>(static_cast<const char*>(host) - block->data());
    if (bytes > block->size() - offset) return cudaErrorInvalidValue;
    ++state.counts.pinned_copies;
    const auto copy = [to, from, bytes, memory = std::weak_ptr(block)] {
      if (memory.expired()) standin::fatal("pinned memory was used after cudaFreeHost");
      std::memcpy(to, from, bytes);
    };
    return state.queue(stream, {counter_of(kind), copy});
  });
}
