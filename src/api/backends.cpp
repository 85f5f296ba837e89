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
  return {THRONG_VERSION, Workers::cores(), kernels::usable_simd(),
          cuda.usable,    cuda.note,        scene::model_names()};
}

namespace api {

void require_cuda() {
  if (const kernels::CudaProbe cuda = kernels::probe_cuda(); !cuda.usable) {
    throw Error("the cuda back end cannot run: " + cuda.note);
  }
}

EngineChoice start_engine(const bake::Baked& scene, const BackendOptions& options) {
  EngineChoice started{nullptr, options.backend, ""};
  if (options.backend == Backend::automatic) {
    const kernels::CudaProbe cuda = kernels::probe_cuda();
    started.backend = cuda.usable ? Backend::cuda : Backend::cpu;
    started.note = cuda.usable ? "; chosen because it is a usable GPU"
                               : "; chosen because cuda cannot run: " + cuda.note;
  }
  if (started.backend == Backend::reference) {
    started.engine = make_reference_engine(scene);
  } else if (started.backend == Backend::cuda) {
    require_cuda();
    started.engine = std::make_unique<engine::DeviceEngine>(
        scene, kernels::make_cuda_device(options.cuda_graph));
  } else {
    started.engine = std::make_unique<engine::DeviceEngine>(
        scene, kernels::make_cpu_device(options.threads, options.simd));
  }
  started.note = started.engine->description() + started.note;
  return started;
}

}  // namespace api
}  // namespace throng
