#include "api/backends.hpp"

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
  if (options.backend == Backend::automatic) {
    const kernels::CudaProbe cuda = kernels::probe_cuda(options.device);
    started.backend = cuda.usable ? Backend::cuda : Backend::cpu;
    started.note = cuda.usable ? "; chosen because it is a usable GPU"
                               : "; chosen because cuda cannot run: " + cuda.note;
  }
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
  started.note = started.engine->description() + started.note;
  return started;
}

}  // namespace api
}  // namespace throng
