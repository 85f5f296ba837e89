// WHILE nodes. A graph here is a chain, so a node must follow the last work that was captured, and
// the stream must be told to follow the node before it goes on.
#include <utility>

#include "kernels/cuda/versions.hpp"
#include "tests/standin/fatal.hpp"
#include "tests/standin/runtime.hpp"

namespace standin {
namespace {

Capture* capture_of(Runtime& state, cudaGraph_t graph) {
  for (auto& [handle, stream] : state.streams.objects) {
    if (stream.capture && stream.capture->graph == graph && graph != nullptr) {
      return &*stream.capture;
    }
  }
  return nullptr;
}

void repeat(Runtime& state, cudaGraphConditionalHandle condition, const WorkList& body) {
  for (;;) {
    // Hardware would go on with the last value, or with junk.
    const std::optional<unsigned> value = std::exchange(state.conditions.at(condition).value, {});
    if (!value) fatal("no kernel has set the condition of a loop");
    if (*value == 0) return;
    for (const auto& work : body) {
      if (work->counter != nullptr) ++(state.counts.*work->counter);
      work->run();
    }
  }
}

}  // namespace
}  // namespace standin

using standin::call;
using standin::Capture;
using standin::Runtime;

cudaError_t cudaStreamGetCaptureInfo(cudaStream_t stream, cudaStreamCaptureStatus* status,
                                     unsigned long long* /*id*/, cudaGraph_t* graph,
                                     const cudaGraphNode_t** dependencies,
                                     const cudaGraphEdgeData** edges, std::size_t* count) {
  return call("cudaStreamGetCaptureInfo", [&](Runtime& state) {
    standin::Stream* found = state.find(stream);
    if (found == nullptr) return cudaErrorInvalidResourceHandle;
    *status = cudaStreamCaptureStatusNone;
    if (!found->capture) return cudaSuccess;
    Capture& capture = *found->capture;
    *status =
        capture.invalidated ? cudaStreamCaptureStatusInvalidated : cudaStreamCaptureStatusActive;
    if (capture.graph == nullptr) capture.graph = state.graphs.reserve();
    capture.last = reinterpret_cast<cudaGraphNode_t>(capture.work.size());
    *graph = capture.graph;
    *dependencies = &capture.last;
    *edges = nullptr;
    *count = capture.work.empty() ? 0 : 1;
    return cudaSuccess;
  });
}

cudaError_t cudaGraphConditionalHandleCreate(cudaGraphConditionalHandle* handle, cudaGraph_t graph,
                                             unsigned /*default_value*/, unsigned flags) {
  return call("cudaGraphConditionalHandleCreate", [&](Runtime& state) {
    if (standin::capture_of(state, graph) == nullptr) return cudaErrorInvalidValue;
    if (flags != 0) return cudaErrorNotSupported;
    *handle = state.conditions.size() + 1;
    state.conditions[*handle].graph = graph;
    return cudaSuccess;
  });
}

cudaError_t cudaGraphAddNode(cudaGraphNode_t* node, cudaGraph_t graph,
                             const cudaGraphNode_t* dependencies,
                             const cudaGraphEdgeData* /*edges*/, std::size_t count,
                             cudaGraphNodeParams* parameters) {
  return call("cudaGraphAddNode", [&](Runtime& state) {
    Capture* capture = standin::capture_of(state, graph);
    cudaConditionalNodeParams& loop = parameters->conditional;
    const auto condition = state.conditions.find(loop.handle);
    if (capture == nullptr || parameters->type != cudaGraphNodeTypeConditional ||
        loop.type != cudaGraphCondTypeWhile || loop.size != 1 ||
        condition == state.conditions.end() || condition->second.graph != graph ||
        condition->second.body) {
      return cudaErrorInvalidValue;
    }
    const std::size_t captured = capture->work.size();
    const bool follows_last =
        captured == 0
            ? count == 0
            : count == 1 && dependencies[0] == reinterpret_cast<cudaGraphNode_t>(captured);
    if (!follows_last || capture->loose) return cudaErrorNotSupported;
    const auto body = condition->second.body = std::make_shared<standin::WorkList>();
    condition->second.body_graph = state.graphs.reserve();
    loop.phGraph_out = &condition->second.body_graph;
    capture->loose = std::make_shared<const standin::Work>(standin::Work{
        nullptr, [&state, handle = loop.handle, body] { standin::repeat(state, handle, *body); }});
    *node = reinterpret_cast<cudaGraphNode_t>(captured + 1);
    return cudaSuccess;
  });
}

cudaError_t cudaStreamUpdateCaptureDependencies(cudaStream_t stream, cudaGraphNode_t* dependencies,
                                                const cudaGraphEdgeData* /*edges*/,
                                                std::size_t count, unsigned flags) {
  return call("cudaStreamUpdateCaptureDependencies", [&](Runtime& state) {
    standin::Stream* found = state.find(stream);
    if (found == nullptr || !found->capture) return cudaErrorIllegalState;
    Capture& capture = *found->capture;
    if (!capture.loose || flags != cudaStreamSetCaptureDependencies || count != 1 ||
        dependencies[0] != reinterpret_cast<cudaGraphNode_t>(capture.work.size() + 1)) {
      return cudaErrorNotSupported;
    }
    capture.work.push_back(std::exchange(capture.loose, nullptr));
    return cudaSuccess;
  });
}

cudaError_t cudaStreamBeginCaptureToGraph(cudaStream_t stream, cudaGraph_t graph,
                                          const cudaGraphNode_t* /*dependencies*/,
                                          const cudaGraphEdgeData* /*edges*/, std::size_t count,
                                          cudaStreamCaptureMode /*mode*/) {
  return call("cudaStreamBeginCaptureToGraph", [&](Runtime& state) {
    if (stream == nullptr) return cudaErrorStreamCaptureUnsupported;
    standin::Stream* found = state.find(stream);
    if (found == nullptr) return cudaErrorInvalidResourceHandle;
    if (found->capture) return cudaErrorIllegalState;
    for (const auto& [handle, condition] : state.conditions) {
      if (condition.body && condition.body_graph == graph && count == 0) {
        found->capture = Capture{.graph = graph, .into = condition.body};
        return cudaSuccess;
      }
    }
    return cudaErrorInvalidValue;
  });
}

// Kernels run under the lock of the call that waits for them.
void standin::set_condition(cudaGraphConditionalHandle handle, unsigned value) {
  const auto condition = standin::runtime().conditions.find(handle);
  if (condition == standin::runtime().conditions.end()) {
    standin::fatal("a kernel set a condition that no graph has");
  }
  condition->second.value = value;
}
