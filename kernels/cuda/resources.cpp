#include "kernels/cuda/resources.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kernels/cuda/check.hpp"
#include "throng/error.hpp"

namespace throng::kernels::gpu {
namespace {

[[noreturn]] void report_out_of_memory(std::size_t bytes, const char* purpose) {
  std::size_t free = 0;
  std::size_t total = 0;
  const cudaError_t status = cudaMemGetInfo(&free, &total);
  ignore(status);
  const std::string room =
      status == cudaSuccess ? fmt::format(", with {} of {} free", in_words(free), in_words(total))
                            : "";
  throw Error(
      fmt::format("the GPU is out of memory: asked for {} for {}{}; close other programs that use "
                  "it, or run with --backend cpu",
                  in_words(bytes), purpose, room));
}

void check_allocation(cudaError_t status, std::size_t bytes, const char* purpose) {
  if (status == cudaErrorMemoryAllocation) {
    ignore(status);
    report_out_of_memory(bytes, purpose);
  }
  check(status, "allocating memory for", purpose);
}

Owned<cudaEvent_t> create_event() {
  cudaEvent_t event = nullptr;
  check(cudaEventCreate(&event), "creating an event");
  return Owned<cudaEvent_t>(event);
}

Owned<cudaGraph_t> capture(const Stream& stream, const std::function<void()>& queue) {
  // Thread-local, so that other threads of the process may go on allocating and waiting.
  check(cudaStreamBeginCapture(stream.get(), cudaStreamCaptureModeThreadLocal),
        "starting to record a graph");
  cudaGraph_t graph = nullptr;
  try {
    queue();
  } catch (...) {
    // A capture left open would make this thread's every later allocation and release fail.
    ignore(cudaStreamEndCapture(stream.get(), &graph));
    const Owned<cudaGraph_t> unfinished(graph);
    throw;
  }
  check(cudaStreamEndCapture(stream.get(), &graph), "recording a graph");
  return Owned<cudaGraph_t>(graph);
}

}  // namespace

CurrentDevice::CurrentDevice(int ordinal) { check(enter(ordinal), "switching to the GPU"); }

CurrentDevice::~CurrentDevice() {
  if (earlier_) ignore(cudaSetDevice(*earlier_));
}

cudaError_t CurrentDevice::enter(int ordinal) noexcept {
  int current = 0;
  cudaError_t status = cudaGetDevice(&current);
  if (status == cudaSuccess && current != ordinal) {
    status = cudaSetDevice(ordinal);
    if (status == cudaSuccess) earlier_ = current;
  }
  return status;
}

void Release::operator()(void* memory) const noexcept { ignore(cudaFree(memory)); }
void Release::operator()(cudaStream_t stream) const noexcept { ignore(cudaStreamDestroy(stream)); }
void Release::operator()(cudaEvent_t event) const noexcept { ignore(cudaEventDestroy(event)); }
void Release::operator()(cudaGraph_t graph) const noexcept { ignore(cudaGraphDestroy(graph)); }
void Release::operator()(cudaGraphExec_t instance) const noexcept {
  ignore(cudaGraphExecDestroy(instance));
}

Owned<void*> allocate(std::size_t bytes, const char* purpose) {
  void* memory = nullptr;
  check_allocation(cudaMalloc(&memory, bytes), bytes, purpose);
  return Owned<void*>(memory);
}

Owned<void*> allocate_pitched(std::size_t width, std::size_t height, std::size_t& pitch,
                              const char* purpose) {
  void* memory = nullptr;
  check_allocation(cudaMallocPitch(&memory, &pitch, width, height), width * height, purpose);
  return Owned<void*>(memory);
}

void ReleasePinned::operator()(void* memory) const noexcept { ignore(cudaFreeHost(memory)); }

Pinned allocate_pinned(std::size_t bytes, const char* purpose) {
  void* memory = nullptr;
  check(cudaHostAlloc(&memory, bytes, cudaHostAllocDefault), "pinning host memory for", purpose);
  return Pinned(memory);
}

Stream::Stream() {
  cudaStream_t stream = nullptr;
  check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "creating a stream");
  stream_.reset(stream);
}

void Stream::wait() const { check(cudaStreamSynchronize(get()), "running queued work"); }

void Stream::copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) const {
  if (bytes > 0) {
    check(cudaMemcpyAsync(to, from, bytes, kind, get()),
          kind == cudaMemcpyHostToDevice ? "copying to the GPU" : "copying from the GPU");
  }
  wait();
}

Event::Event() {
  cudaEvent_t event = nullptr;
  check(cudaEventCreateWithFlags(&event, cudaEventDisableTiming), "creating an event");
  event_.reset(event);
}

void Event::record(cudaStream_t stream) const {
  check(cudaEventRecord(event_.get(), stream), "marking the work of a stream");
}

void Event::precede(cudaStream_t stream) const {
  check(cudaStreamWaitEvent(stream, event_.get(), 0), "making one stream wait for another");
}

void Event::wait() const { check(cudaEventSynchronize(event_.get()), "running queued work"); }

void* Scratch::reserve(std::size_t bytes, const Stream& stream, const char* purpose) {
  if (bytes > bytes_) {
    // With room to spare, so that a crowd that keeps growing does not allocate every time.
    const std::size_t size = std::max(bytes, bytes_ + bytes_ / 2);
    constexpr std::size_t grain = 256;
    const std::size_t rounded = (size + grain - 1) / grain * grain;
    if (memory_) {
      stream.wait();
      bytes_ = 0;
      check(cudaFree(memory_.release()), "freeing memory for", purpose);
    }
    memory_ = allocate(rounded, purpose);
    bytes_ = rounded;
  }
  return memory_.get();
}

Stopwatch::Stopwatch() : start_(create_event()), end_(create_event()) {}

double Stopwatch::time(const Stream& stream, const std::function<void()>& queue) const {
  check(cudaEventRecord(start_.get(), stream.get()), "starting a timer");
  queue();
  check(cudaEventRecord(end_.get(), stream.get()), "stopping a timer");
  stream.wait();
  float milliseconds = 0;
  check(cudaEventElapsedTime(&milliseconds, start_.get(), end_.get()), "reading a timer");
  return static_cast<double>(milliseconds) / 1000;
}

Owned<cudaGraphExec_t> record_graph(const Stream& stream, const std::function<void()>& queue) {
  Owned<cudaGraph_t> graph = capture(stream, queue);
  cudaGraphExec_t handle = nullptr;
  check(cudaGraphInstantiateWithFlags(&handle, graph.get(), 0), "instantiating a graph");
  Owned<cudaGraphExec_t> instance(handle);
  check(cudaGraphDestroy(graph.release()), "releasing a graph");
  // Otherwise the first launch would do this, and the first step would pay for it.
  check(cudaGraphUpload(handle, stream.get()), "uploading a graph");
  return instance;
}

}  // namespace throng::kernels::gpu
