#include "verify/verify.hpp"

#include <optional>

#include "api/backends.hpp"
#include "api/baked_scene.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "kernels/cuda/cuda_device.hpp"

namespace throng {

Verdict verify(const Scene& scene, const BackendOptions& options,
               const std::function<void(std::int64_t)>& on_step) {
  if (options.backend == Backend::cuda) {
    api::require_cuda(options);
  }
  const auto baked = api::BakedScene::of(scene);
  const kernels::CudaProbe probe = kernels::probe_cuda(options.device);
  engine::DeviceEngine cpu(*baked, kernels::make_cpu_device(options.threads, options.simd), true);
  std::optional<engine::DeviceEngine> cuda;
  std::optional<engine::DeviceEngine> whole;
  if (probe.usable) {
    cuda.emplace(*baked, kernels::make_cuda_device(options.cuda_graph, probe.ordinal), true);
    whole.emplace(*baked, kernels::make_cuda_device(options.cuda_graph, probe.ordinal), true);
  }
  Verdict verdict = verification::verify_engines(*baked, cpu, cuda ? &*cuda : nullptr, on_step,
                                                 whole ? &*whole : nullptr);
  verdict.cuda_note = probe.note;
  return verdict;
}

}  // namespace throng
