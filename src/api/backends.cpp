#include "api/backends.hpp"

#include <utility>

#include "api/reference_engine.hpp"
#include "base/workers.hpp"
#include "engine/device_engine.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "kernels/cuda/cuda_device.hpp"
#include "scene/read.hpp"
#include "throng/error.hpp"

namespace throng {

Machine inspect_machine() {
  const kernels::CudaProbe cuda = kernels::probe_cuda();
  return {THRONG_VERSION, Workers::cores(),     kernels::usable_simd(), cuda.usable,
          cuda.note,      scene::model_names(), kernels::list_gpus()};
}

namespace api {

int require_cuda(const BackendOptions& options) {
  const kernels::CudaProbe cuda = kernels::probe_cuda(options.device);
  if (!cuda.usable) {
    throw Error("the cuda back end cannot run: " + cuda.note);
  }
  return cuda.ordinal;
}

EngineChoice start_engine(const bake::Baked& scene, const BackendOptions& options) {
  EngineChoice started{nullptr, options.backend, ""};
  if (started.backend == Backend::reference) {
    started.engine = make_reference_engine(scene);
  } else if (started.backend == Backend::cuda) {
    started.device = require_cuda(options);
    started.engine = std::make_unique<engine::DeviceEngine>(
        scene, kernels::make_cuda_device(options.cuda_graph, started.device));
  } else {
    started.engine = std::make_unique<engine::DeviceEngine>(
        scene, kernels::make_cpu_device(options.threads, options.simd));
  }
  started.note = started.engine->description();
  return started;
}

void choose_and_start(const bake::Baked& scene, const BackendOptions& options,
                      const std::function<void(EngineChoice)>& finish_starting) {
  if (options.backend != Backend::automatic) {
    finish_starting(start_engine(scene, options));
    return;
  }
  const auto start_on = [&](Backend backend, const std::string& reason, std::string warning) {
    BackendOptions chosen = options;
    chosen.backend = backend;
    EngineChoice started = start_engine(scene, chosen);
    started.note += "; chosen because " + reason;
    started.warning = std::move(warning);
    finish_starting(std::move(started));
  };
  kernels::CudaProbe cuda = kernels::probe_cuda(options.device);
  if (cuda.usable) {
    try {
      start_on(Backend::cuda, "it is a usable GPU", "");
      return;
    } catch (const InputError&) {
      throw;
    } catch (const Error& failure) {
      cuda = {false, failure.what(), 0, true};
    }
  }
  start_on(Backend::cpu, "cuda cannot run: " + cuda.note,
           cuda.has_failed ? "cuda failed to start, so this run is on cpu: " + cuda.note : "");
}

}  // namespace api
}  // namespace throng
