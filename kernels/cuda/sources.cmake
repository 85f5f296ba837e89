# Compiled twice: into `throng_cuda`, and against the stand-in into `throng_cuda_emulated`.
set(throng_cuda_host_sources check.cpp cuda_device.cpp frame_copy.cpp id_order.cpp loop.cpp
  probe.cpp resources.cpp)
set(throng_cuda_kernel_sources scan.cu sort.cu stages.cu transfers.cu)
list(TRANSFORM throng_cuda_host_sources PREPEND ${CMAKE_CURRENT_LIST_DIR}/)
list(TRANSFORM throng_cuda_kernel_sources PREPEND ${CMAKE_CURRENT_LIST_DIR}/)
