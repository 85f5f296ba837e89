// What nvcc's objects call to register and launch their kernels, and what CUB and Thrust ask about
// the device. All else is the stand-in's.
#include <algorithm>
#include <cstring>
#include <list>
#include <map>
#include <span>
#include <utility>

#include "tests/ptx/fatbin.hpp"
#include "tests/ptx/module.hpp"
#include "tests/ptx/ranges.hpp"
#include "tests/ptx/registered.hpp"
#include "tests/ptx/scheduler.hpp"
#include "tests/standin/fatal.hpp"
#include "tests/standin/launch.hpp"

namespace standin::ptx {
namespace {

struct Object {
  Fatbin fatbin;
  std::map<int, Module> modules = {};  ///< By architecture.
};

struct Entry {
  Object* object;
  std::string name;
};

struct Registered {
  std::list<Object> objects;
  std::map<const void*, Entry> kernels;  ///< By the function that stands for each on the host.
  std::vector<std::pair<std::string, Cost>> costs;
};

Registered& registered() {
  static Registered& all = *new Registered;  // Objects register before other statics are made.
  return all;
}

Cost& cost_of(const std::string& range) {
  auto& costs = registered().costs;
  const auto known = std::ranges::find(costs, range, [](const auto& cost) { return cost.first; });
  return known != costs.end() ? known->second : costs.emplace_back(range, Cost{}).second;
}

struct Loaded {
  const Program* program = nullptr;
  int architecture = 0;
};

/// The runtime's lock must be held. Null if there is no code for the stand-in's machine.
Loaded load(const Runtime& state, const void* kernel) {
  const auto entry = registered().kernels.find(kernel);
  if (entry == registered().kernels.end()) fatal("no kernel is registered at {}", kernel);
  Object& object = *entry->second.object;
  const int architecture = object.fatbin.architecture_for(state.machine.compute_capability);
  if (architecture == 0) return {};
  try {
    if (!object.modules.contains(architecture)) {
      object.modules.try_emplace(architecture, object.fatbin.ptx(architecture));
    }
    return {&object.modules.at(architecture).kernel(entry->second.name), architecture};
  } catch (const Fault& fault) {
    fatal("{}", fault.what());
  }
}

cudaError_t launch(const void* kernel, const Configuration& configuration, void** arguments,
                   cudaStream_t stream) {
  const Program* const program = [&] {
    const std::scoped_lock lock(runtime().mutex);
    return load(runtime(), kernel).program;
  }();
  if (program == nullptr) {
    return call("cudaLaunchKernel", [](Runtime&) { return cudaErrorNoKernelImageForDevice; });
  }
  std::vector<std::byte> parameters(program->parameter_bytes);
  for (std::size_t k = 0; k < program->parameters; ++k) {
    const Variable& parameter = program->variables[k];
    std::memcpy(&parameters[parameter.start], arguments[k], parameter.bytes);
  }
  const auto run = [=, range = outermost_range()](Shuffler& shuffler) {
    try {
      cost_of(range) += execute(*program, configuration, parameters, shuffler);
    } catch (const Fault& fault) {
      fatal("{}", fault.what());
    }
  };
  // No words: a pointer to the host is caught where it is used.
  return queue_launch({configuration.grid,
                       configuration.block,
                       configuration.shared_bytes,
                       parameters.size(),
                       {},
                       run},
                      stream);
}

/// Between the two halves of a launch that is written with chevrons.
thread_local std::vector<std::pair<Configuration, cudaStream_t>> pushed;

}  // namespace

std::vector<std::pair<std::string, Cost>> take_costs() {
  const std::scoped_lock lock(runtime().mutex);
  return std::exchange(registered().costs, {});
}

std::vector<int> registered_architectures() {
  return registered().objects.front().fatbin.architectures();
}

int decode_registered_kernels() {
  const std::scoped_lock lock(runtime().mutex);
  int count = 0;
  for (const auto& [kernel, entry] : registered().kernels)
    count += load(runtime(), kernel).program != nullptr ? 1 : 0;
  return count;
}

}  // namespace standin::ptx

using standin::call;
using standin::Runtime;
namespace ptx = standin::ptx;

// The names and parameters are the toolkit's; see its crt/host_runtime.h.
// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" {

void** __cudaRegisterFatBinary(void* wrapper) {
  return reinterpret_cast<void**>(
      &ptx::registered().objects.emplace_back(ptx::Object{ptx::Fatbin(wrapper)}));
}

void __cudaRegisterFatBinaryEnd(void** /*object*/) {}

void __cudaUnregisterFatBinary(void** /*object*/) {}

void __cudaRegisterFunction(void** object, const char* kernel, char* /*name*/, const char* name,
                            int /*threads*/, uint3* /*tid*/, uint3* /*bid*/, dim3* /*block*/,
                            dim3* /*grid*/, int* /*warp*/) {
  ptx::registered().kernels[kernel] = {reinterpret_cast<ptx::Object*>(object), name};
}

// The host never touches a variable of the device's, and kernels find theirs in the PTX.
void __cudaRegisterVar(void** /*object*/, char* /*host*/, char* /*device*/, const char* /*name*/,
                       int /*external*/, std::size_t /*bytes*/, int /*constant*/, int /*global*/) {}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t shared,
                                     cudaStream_t stream) {
  ptx::pushed.push_back({{grid, block, shared}, stream});
  return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared, void* stream) {
  const auto [configuration, chosen] = ptx::pushed.back();
  ptx::pushed.pop_back();
  *grid = configuration.grid;
  *block = configuration.block;
  *shared = configuration.shared_bytes;
  *static_cast<cudaStream_t*>(stream) = chosen;
  return cudaSuccess;
}

cudaError_t __cudaGetKernel(cudaKernel_t* handle, const void* kernel) {
  *handle = static_cast<cudaKernel_t>(const_cast<void*>(kernel));
  return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(cudaKernel_t kernel, dim3 grid, dim3 block, void** arguments,
                               std::size_t shared, cudaStream_t stream) {
  return ptx::launch(kernel, {grid, block, shared}, arguments, stream);
}

cudaError_t cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments,
                             std::size_t shared, cudaStream_t stream) {
  return ptx::launch(kernel, {grid, block, shared}, arguments, stream);
}

// CUB's one attribute lets a kernel start early. It never has to.
cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* config, const void* kernel,
                                void** arguments) {
  for (const cudaLaunchAttribute& attribute : std::span(config->attrs, config->numAttrs)) {
    if (attribute.id != cudaLaunchAttributeProgrammaticStreamSerialization) {
      return call("cudaLaunchKernelExC", [](Runtime&) { return cudaErrorNotSupported; });
    }
  }
  return ptx::launch(kernel, {config->gridDim, config->blockDim, config->dynamicSmemBytes},
                     arguments, config->stream);
}

// CUB chooses its algorithms by `ptxVersion`.
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* kernel) {
  return call("cudaFuncGetAttributes", [&](Runtime& state) {
    const ptx::Loaded loaded = ptx::load(state, kernel);
    if (loaded.program == nullptr || !standin::has_code_for(state))
      return cudaErrorNoKernelImageForDevice;
    *attributes = {};
    attributes->maxThreadsPerBlock = standin::most_threads;
    attributes->ptxVersion = attributes->binaryVersion = loaded.architecture;
    return cudaSuccess;
  });
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int device) {
  return call("cudaDeviceGetAttribute", [&](Runtime& state) {
    if (device < 0 || device >= state.machine.devices) return cudaErrorInvalidDevice;
    const std::map<cudaDeviceAttr, int> known{
        {cudaDevAttrComputeCapabilityMajor, state.machine.compute_capability / 10},
        {cudaDevAttrComputeCapabilityMinor, state.machine.compute_capability % 10},
        {cudaDevAttrMaxGridDimX, 0x7FFFFFFF},
        {cudaDevAttrMaxSharedMemoryPerBlock, 48 * 1024},
        {cudaDevAttrMultiProcessorCount, 40}};
    if (!known.contains(attribute)) return cudaErrorNotSupported;
    *value = known.at(attribute);
    return cudaSuccess;
  });
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(
    int* blocks, const void* /*kernel*/, int threads, std::size_t /*shared*/, unsigned /*flags*/) {
  return call("cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags", [&](Runtime& /*state*/) {
    if (threads <= 0) return cudaErrorInvalidValue;
    *blocks = static_cast<int>(standin::most_threads) / threads;
    return cudaSuccess;
  });
}
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
