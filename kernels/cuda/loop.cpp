#include "kernels/cuda/loop.hpp"

#include "kernels/cuda/check.hpp"
#include "kernels/cuda/resources.hpp"
#include "kernels/cuda/versions.hpp"

namespace throng::kernels::gpu {
namespace {

constexpr const char* doing = "recording a loop";

/// The graph that a stream is recording, and the nodes that its next work will follow.
struct Recording {
  explicit Recording(cudaStream_t stream) {
    check(cudaStreamGetCaptureInfo(stream, &status, nullptr, &graph, &last, &edges, &count), doing);
  }

  cudaStreamCaptureStatus status = cudaStreamCaptureStatusNone;
  cudaGraph_t graph = nullptr;
  const cudaGraphNode_t* last = nullptr;
  const cudaGraphEdgeData* edges = nullptr;
  std::size_t count = 0;
};

/// Returns the node's body, which is empty, and belongs to the node.
cudaGraph_t add_while_node(cudaStream_t stream, cudaGraphConditionalHandle condition) {
  const Recording recording(stream);
  cudaGraphNodeParams parameters = {};
  parameters.type = cudaGraphNodeTypeConditional;
  parameters.conditional.handle = condition;
  parameters.conditional.type = cudaGraphCondTypeWhile;
  parameters.conditional.size = 1;
  cudaGraphNode_t node = nullptr;
  check(cudaGraphAddNode(&node, recording.graph, recording.last, recording.edges, recording.count,
                         &parameters),
        doing);
  check(cudaStreamUpdateCaptureDependencies(stream, &node, nullptr, 1,
                                            cudaStreamSetCaptureDependencies),
        doing);
  return parameters.conditional.phGraph_out[0];
}

}  // namespace

bool is_recording(cudaStream_t stream) {
  return Recording(stream).status != cudaStreamCaptureStatusNone;
}

bool is_set(const int* flag, cudaStream_t stream) {
  int value = 0;
  check(cudaMemcpyAsync(&value, flag, sizeof value, cudaMemcpyDeviceToHost, stream),
        "reading the condition of a loop");
  check(cudaStreamSynchronize(stream), "running a loop");
  return value != 0;
}

void record_loop(cudaStream_t stream, const SetCondition& decide,
                 const std::function<void(cudaStream_t)>& body) {
  cudaGraphConditionalHandle condition = 0;
  check(cudaGraphConditionalHandleCreate(&condition, Recording(stream).graph, 0, 0), doing);
  decide(stream, condition, 0);
  cudaGraph_t graph = add_while_node(stream, condition);

  const Stream inner;
  check(cudaStreamBeginCaptureToGraph(inner.get(), graph, nullptr, nullptr, 0,
                                      cudaStreamCaptureModeThreadLocal),
        doing);
  try {
    body(inner.get());
    decide(inner.get(), condition, 1);
  } catch (...) {
    ignore(cudaStreamEndCapture(inner.get(), &graph));
    throw;
  }
  check(cudaStreamEndCapture(inner.get(), &graph), doing);
}

}  // namespace throng::kernels::gpu
