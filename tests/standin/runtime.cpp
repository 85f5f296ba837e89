// The frame around every call, errors, and what the machine says about itself.
#include "tests/standin/runtime.hpp"

#include <cstring>
#include <utility>

namespace standin {
namespace {

thread_local cudaError_t last_error = cudaSuccess;

cudaError_t missing_gpu(const Machine& machine) {
  // A driver runs any runtime of its own major version.
  if (machine.driver_version / 1000 < CUDART_VERSION / 1000) return cudaErrorInsufficientDriver;
  return machine.devices == 0 ? cudaErrorNoDevice : cudaSuccess;
}

struct ErrorText {
  const char* name;
  const char* meaning;
};

ErrorText text_of(cudaError_t error) {
  switch (error) {
    case cudaSuccess:
      return {"cudaSuccess", "no error"};
    case cudaErrorInvalidValue:
      return {"cudaErrorInvalidValue", "an argument is not valid"};
    case cudaErrorMemoryAllocation:
      return {"cudaErrorMemoryAllocation", "out of memory"};
    case cudaErrorInvalidConfiguration:
      return {"cudaErrorInvalidConfiguration", "a launch is past the limits"};
    case cudaErrorInsufficientDriver:
      return {"cudaErrorInsufficientDriver", "the driver is missing or older than the runtime"};
    case cudaErrorNoDevice:
      return {"cudaErrorNoDevice", "there is no device"};
    case cudaErrorInvalidDevice:
      return {"cudaErrorInvalidDevice", "there is no such device"};
    case cudaErrorNoKernelImageForDevice:
      return {"cudaErrorNoKernelImageForDevice", "there is no code for this device"};
    case cudaErrorNotMapped:
      return {"cudaErrorNotMapped", "the resource is not mapped"};
    case cudaErrorInvalidGraphicsContext:
      return {"cudaErrorInvalidGraphicsContext", "there is no OpenGL context"};
    case cudaErrorInvalidResourceHandle:
      return {"cudaErrorInvalidResourceHandle", "a handle is not valid"};
    case cudaErrorIllegalState:
      return {"cudaErrorIllegalState", "the call does not fit the present state"};
    case cudaErrorNotReady:
      return {"cudaErrorNotReady", "the work has not been done yet"};
    case cudaErrorNotSupported:
      return {"cudaErrorNotSupported", "the stand-in does not model this"};
    case cudaErrorStreamCaptureUnsupported:
      return {"cudaErrorStreamCaptureUnsupported", "the call is not allowed during capture"};
    case cudaErrorStreamCaptureInvalidated:
      return {"cudaErrorStreamCaptureInvalidated", "an earlier error spoilt the capture"};
    case cudaErrorStreamCaptureImplicit:
      return {"cudaErrorStreamCaptureImplicit", "the legacy stream was used during capture"};
    case cudaErrorStreamCaptureWrongThread:
      return {"cudaErrorStreamCaptureWrongThread", "another thread began the capture"};
    default:
      break;
  }
  return {"cudaErrorUnknown", "the call was made to fail"};
}

}  // namespace

int& current_device() {
  thread_local int device = 0;
  return device;
}

Runtime& runtime() {
  static Runtime& state = *new Runtime;  // Never destroyed: static objects may still make calls.
  return state;
}

cudaError_t call(const char* name, const std::function<cudaError_t(Runtime&)>& body, Kind kind) {
  Runtime& state = runtime();
  const std::scoped_lock lock(state.mutex);
  ++state.counts.calls;
  cudaError_t status = kind == Kind::needs_no_gpu ? cudaSuccess : missing_gpu(state.machine);
  if (state.calls_to_failure > 0 && --state.calls_to_failure == 0) {
    state.failed_call = name;
    if (kind == Kind::release) body(state);
    status = cudaErrorUnknown;
  } else if (status == cudaSuccess) {
    status = body(state);
  }
  if (status != cudaSuccess && status != cudaErrorNotReady) last_error = status;
  return status;
}

}  // namespace standin

using standin::call;
using standin::Runtime;

const char* cudaGetErrorName(cudaError_t error) { return standin::text_of(error).name; }

const char* cudaGetErrorString(cudaError_t error) { return standin::text_of(error).meaning; }

cudaError_t cudaGetLastError() { return std::exchange(standin::last_error, cudaSuccess); }

cudaError_t cudaPeekAtLastError() { return standin::last_error; }

cudaError_t cudaDriverGetVersion(int* version) {
  const auto body = [&](Runtime& state) {
    *version = state.machine.driver_version;
    return cudaSuccess;
  };
  return call("cudaDriverGetVersion", body, standin::Kind::needs_no_gpu);
}

cudaError_t cudaGetDeviceCount(int* count) {
  return call("cudaGetDeviceCount", [&](Runtime& state) {
    *count = state.machine.devices;
    return cudaSuccess;
  });
}

cudaError_t cudaGetDevice(int* device) {
  return call("cudaGetDevice", [&](Runtime& /*state*/) {
    *device = standin::current_device();
    return cudaSuccess;
  });
}

cudaError_t cudaSetDevice(int device) {
  return call("cudaSetDevice", [&](Runtime& state) {
    if (device < 0 || device >= state.machine.devices) return cudaErrorInvalidDevice;
    standin::current_device() = device;
    return cudaSuccess;
  });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  return call("cudaGetDeviceProperties", [&](Runtime& state) {
    const standin::Machine& machine = state.machine;
    if (device < 0 || device >= machine.devices) return cudaErrorInvalidDevice;
    *properties = {};
    std::strcpy(properties->name, "Emulated GPU");
    properties->totalGlobalMem = machine.memory_bytes;
    properties->major = machine.compute_capability / 10;
    properties->minor = machine.compute_capability % 10;
    return cudaSuccess;
  });
}
