// The whole back end, in a build that has no CUDA Toolkit.
#include "kernels/cuda/cuda_device.hpp"
#include "throng/error.hpp"

namespace throng::kernels {

CudaProbe probe_cuda() {
  return {false, "this build has no CUDA back end, as " THRONG_NO_CUDA_REASON
                 "; build again with the CUDA Toolkit, 12.4 or later"};
}

std::unique_ptr<Device> make_cuda_device(bool /*graph*/) { throw Error(probe_cuda().note); }

}  // namespace throng::kernels
