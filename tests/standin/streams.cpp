// Streams, events, capture and graphs.
#include <utility>

#include "tests/standin/heap.hpp"
#include "tests/standin/runtime.hpp"

namespace standin {
namespace {

void append(Stream& stream, const std::shared_ptr<const Work>& work, Counts& counts) {
  if (work->counter != nullptr) ++(counts.*work->counter);
  stream.queued.push_back(work);
}

/// Up to `end`; or if that is null, all.
void run_until(Stream& stream, const Mark* end) {  // NOLINT(misc-no-recursion)
  if (end != nullptr && end->reached) return;
  std::vector<std::shared_ptr<Mark>> awaited;
  for (const auto& work : stream.queued) {
    if (end != nullptr && work->reaches.get() == end) break;
    if (work->awaits) awaited.push_back(work->awaits);
  }
  for (const auto& mark : awaited) {
    if (!mark->reached) run_until(*mark->stream, mark.get());
  }
  while (end != nullptr ? !end->reached : !stream.queued.empty()) {
    const auto work = std::move(stream.queued.front());
    stream.queued.pop_front();
    if (work->run) work->run();
    if (work->reaches) work->reaches->reached = std::chrono::steady_clock::now();
  }
}

}  // namespace

void Stream::drain() {
  if (queued.empty()) return;
  const heap::Access access;
  run_until(*this, nullptr);
}

bool Runtime::breaks_capture() {
  bool broken = false;
  for (auto& [handle, stream] : streams.objects) {
    if (stream.capture && stream.capture->thread == std::this_thread::get_id()) {
      broken = stream.capture->invalidated = true;
    }
  }
  return broken;
}

cudaError_t Runtime::queue(cudaStream_t handle, Work work) {
  Stream* stream = find(handle);
  if (stream == nullptr) return cudaErrorInvalidResourceHandle;
  // Hardware allows this beside a non-blocking stream, but the work would be left out of the graph.
  if (stream == find(nullptr) && breaks_capture()) return cudaErrorStreamCaptureImplicit;
  auto shared = std::make_shared<const Work>(std::move(work));
  if (!stream->capture) {
    append(*stream, shared, counts);
  } else if (stream->capture->invalidated) {
    return cudaErrorStreamCaptureInvalidated;
  } else if (stream->capture->loose) {
    return cudaErrorNotSupported;
  } else {
    stream->capture->work.push_back(std::move(shared));
  }
  return cudaSuccess;
}

}  // namespace standin

using standin::call;
using standin::Kind;
using standin::Runtime;
using standin::Stream;

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags) {
  return call("cudaStreamCreateWithFlags", [&](Runtime& state) {
    if (flags != cudaStreamNonBlocking) return cudaErrorNotSupported;
    *stream = state.streams.add({});
    return cudaSuccess;
  });
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  const auto body = [&](Runtime& state) {
    if (Stream* found = state.streams.find(stream)) found->drain();
    return state.streams.remove(stream);
  };
  return call("cudaStreamDestroy", body, Kind::release);
}

cudaError_t cudaDeviceSynchronize() {
  return call("cudaDeviceSynchronize", [](Runtime& state) {
    if (state.breaks_capture()) return cudaErrorStreamCaptureUnsupported;
    ++state.counts.host_waits;
    state.find(nullptr)->drain();
    for (const auto& [handle, stream] : state.streams.objects) {
      if (Stream* own = state.find(handle)) own->drain();  // Null for those of other devices.
    }
    return cudaSuccess;
  });
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  const auto body = [&](Runtime& state) {
    Stream* found = state.find(stream);
    if (found == nullptr) return cudaErrorInvalidResourceHandle;
    if (found->capture) found->capture->invalidated = true;
    if (state.breaks_capture() || found->capture) return cudaErrorStreamCaptureUnsupported;
    ++state.counts.host_waits;
    found->drain();
    return cudaSuccess;
  };
  return call("cudaStreamSynchronize", body, Kind::release);
}

cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t event, unsigned flags) {
  return call("cudaStreamWaitEvent", [&](Runtime& state) {
    const standin::Event* found = state.events.find(event);
    if (found == nullptr) return cudaErrorInvalidResourceHandle;
    if (flags != 0) return cudaErrorNotSupported;
    if (state.breaks_capture()) return cudaErrorStreamCaptureUnsupported;
    return state.queue(stream, {nullptr, {}, found->mark});
  });
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned flags) {
  return call("cudaEventCreateWithFlags", [&](Runtime& state) {
    if (flags != 0 && flags != cudaEventDisableTiming) return cudaErrorNotSupported;
    *event = state.events.add({flags == 0});
    return cudaSuccess;
  });
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  const auto body = [&](Runtime& state) {
    const standin::Event* found = state.events.find(event);
    if (found == nullptr) return cudaErrorInvalidResourceHandle;
    if (state.breaks_capture()) return cudaErrorStreamCaptureUnsupported;
    ++state.counts.host_waits;
    if (found->mark && !found->mark->reached) {
      const standin::heap::Access access;
      standin::run_until(*found->mark->stream, found->mark.get());
    }
    return cudaSuccess;
  };
  return call("cudaEventSynchronize", body, Kind::release);
}

cudaError_t cudaEventCreate(cudaEvent_t* event) {
  return call("cudaEventCreate", [&](Runtime& state) {
    *event = state.events.add({});
    return cudaSuccess;
  });
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  const auto body = [&](Runtime& state) { return state.events.remove(event); };
  return call("cudaEventDestroy", body, Kind::release);
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  return call("cudaEventRecord", [&](Runtime& state) {
    standin::Event* found = state.events.find(event);
    if (found == nullptr) return cudaErrorInvalidResourceHandle;
    // A captured event only orders streams, and holds no time.
    if (state.breaks_capture()) return cudaErrorStreamCaptureUnsupported;
    const auto mark = std::make_shared<standin::Mark>(standin::Mark{state.find(stream)});
    const cudaError_t status = state.queue(stream, {nullptr, {}, {}, mark});
    if (status == cudaSuccess) found->mark = mark;
    return status;
  });
}

cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t start, cudaEvent_t end) {
  return call("cudaEventElapsedTime", [&](Runtime& state) {
    const standin::Event* first = state.events.find(start);
    const standin::Event* last = state.events.find(end);
    if (first == nullptr || last == nullptr || !first->mark || !last->mark || !first->is_timed ||
        !last->is_timed) {
      return cudaErrorInvalidResourceHandle;
    }
    const auto from = first->mark->reached;
    const auto to = last->mark->reached;
    if (!from || !to) return cudaErrorNotReady;
    *milliseconds = std::chrono::duration<float, std::milli>(*to - *from).count();
    return cudaSuccess;
  });
}

cudaError_t cudaStreamBeginCapture(cudaStream_t stream, cudaStreamCaptureMode /*mode*/) {
  return call("cudaStreamBeginCapture", [&](Runtime& state) {
    if (stream == nullptr) return cudaErrorStreamCaptureUnsupported;
    Stream* found = state.find(stream);
    if (found == nullptr) return cudaErrorInvalidResourceHandle;
    if (found->capture) return cudaErrorIllegalState;
    found->capture = standin::Capture{};
    return cudaSuccess;
  });
}

cudaError_t cudaStreamEndCapture(cudaStream_t stream, cudaGraph_t* graph) {
  *graph = nullptr;
  std::optional<standin::Capture> capture;
  const auto body = [&](Runtime& state) {
    Stream* found = state.find(stream);
    if (found == nullptr) return cudaErrorInvalidResourceHandle;
    if (!found->capture) return cudaErrorIllegalState;
    if (found->capture->thread != std::this_thread::get_id()) {
      return cudaErrorStreamCaptureWrongThread;
    }
    capture.swap(found->capture);
    return capture->invalidated || capture->loose ? cudaErrorStreamCaptureInvalidated : cudaSuccess;
  };
  const cudaError_t status = call("cudaStreamEndCapture", body, Kind::release);
  if (status == cudaSuccess && capture->into) {
    *capture->into = std::move(capture->work);
    *graph = capture->graph;
  } else if (status == cudaSuccess) {
    const std::scoped_lock lock(standin::runtime().mutex);
    *graph = standin::runtime().graphs.add(std::move(capture->work));
  }
  return status;
}

cudaError_t cudaGraphDestroy(cudaGraph_t graph) {
  const auto body = [&](Runtime& state) { return state.graphs.remove(graph); };
  return call("cudaGraphDestroy", body, Kind::release);
}

cudaError_t cudaGraphInstantiateWithFlags(cudaGraphExec_t* instance, cudaGraph_t graph,
                                          unsigned long long flags) {
  return call("cudaGraphInstantiateWithFlags", [&](Runtime& state) {
    const standin::WorkList* work = state.graphs.find(graph);
    if (work == nullptr) return cudaErrorInvalidValue;
    if (flags != 0) return cudaErrorNotSupported;
    *instance = state.instances.add(*work);
    return cudaSuccess;
  });
}

cudaError_t cudaGraphUpload(cudaGraphExec_t instance, cudaStream_t stream) {
  return call("cudaGraphUpload", [&](Runtime& state) {
    if (state.instances.find(instance) == nullptr || state.find(stream) == nullptr) {
      return cudaErrorInvalidValue;
    }
    return state.breaks_capture() ? cudaErrorStreamCaptureUnsupported : cudaSuccess;
  });
}

cudaError_t cudaGraphLaunch(cudaGraphExec_t instance, cudaStream_t stream) {
  return call("cudaGraphLaunch", [&](Runtime& state) {
    const standin::WorkList* graph = state.instances.find(instance);
    Stream* found = state.find(stream);
    if (graph == nullptr || found == nullptr) return cudaErrorInvalidValue;
    if (state.breaks_capture()) return cudaErrorStreamCaptureUnsupported;
    ++state.counts.graph_launches;
    for (const auto& work : *graph) standin::append(*found, work, state.counts);
    return cudaSuccess;
  });
}

cudaError_t cudaGraphExecDestroy(cudaGraphExec_t instance) {
  const auto body = [&](Runtime& state) { return state.instances.remove(instance); };
  return call("cudaGraphExecDestroy", body, Kind::release);
}
