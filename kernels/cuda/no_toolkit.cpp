// The whole back end, in a build that has no CUDA Toolkit.
#include "kernels/cuda/cuda_device.hpp"
#include "throng/error.hpp"

namespace throng::kernels {

CudaProbe probe_cuda(std::optional<int> ordinal) {
  const std::string note = "this build has no CUDA back end, as " THRONG_NO_CUDA_REASON
                           "; build again with the CUDA Toolkit, 12.4 or later";
  if (ordinal) throw InputError("there is no GPU " + std::to_string(*ordinal) + ": " + note);
  return {false, note};
}

std::unique_ptr<Device> make_cuda_device(bool /*graph*/, std::optional<int> ordinal) {
  throw Error(probe_cuda(ordinal).note);
}

void prefer_gpu(int ordinal) { probe_cuda(ordinal); }

std::vector<std::string> list_gpus() { return {}; }

}  // namespace throng::kernels
