#include "standin/control.hpp"

#include <charconv>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "tests/standin/fatal.hpp"
#include "tests/standin/heap.hpp"
#include "tests/standin/runtime.hpp"

namespace standin {
namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

template <class Number>
std::optional<Number> whole_number(std::string_view text) {
  Number value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<std::uint32_t> number_from_environment(const char* name) {
  const std::string_view text = environment(name);
  const auto number = whole_number<std::uint32_t>(text);
  if (!number && !text.empty()) fatal("{} is \"{}\"; use a whole number", name, text);
  return number;
}

}  // namespace

Shuffler shuffler_from_environment() {
  const std::string_view order = environment("THRONG_STANDIN_ORDER");
  constexpr std::string_view random = "random:";
  if (order.empty() || order == "forward") return Shuffler(Order::forward);
  if (order == "reversed") return Shuffler(Order::reversed);
  if (order.starts_with(random)) {
    if (const auto seed = whole_number<std::uint64_t>(order.substr(random.size()))) {
      return Shuffler(Order::random, *seed);
    }
  }
  fatal("THRONG_STANDIN_ORDER is \"{}\"; use forward, reversed or random:SEED", order);
}

Machine machine_from_environment() {
  Machine machine;
  if (const auto megabytes = number_from_environment("THRONG_STANDIN_MEMORY_MB")) {
    machine.memory_bytes = std::size_t{*megabytes} << 20U;
  }
  if (const auto devices = number_from_environment("THRONG_STANDIN_DEVICES")) {
    machine.devices = static_cast<int>(*devices);
  }
#ifdef THRONG_STANDIN_FIRST_ARCHITECTURE
  machine.compute_capability = THRONG_STANDIN_FIRST_ARCHITECTURE;  // The oldest that has PTX.
#endif
  if (const auto architecture = number_from_environment("THRONG_STANDIN_ARCHITECTURE")) {
    machine.compute_capability = static_cast<int>(*architecture);
  }
  const std::string_view gpu = environment("THRONG_STANDIN_GPU");
  if (gpu == "no-driver") {
    machine.driver_version = 0;
  } else if (gpu == "old-driver") {
    machine.driver_version = 11040;
  } else if (gpu == "no-device") {
    machine.devices = 0;
  } else if (gpu == "old-device") {
    machine.compute_capability = 61;
  } else if (gpu == "no-interop") {
    machine.drawing_device = -1;
  } else if (gpu == "other-gpu-draws") {
    machine.drawing_device = 1;
  } else if (!gpu.empty()) {
    fatal(
        "THRONG_STANDIN_GPU is \"{}\"; use no-driver, old-driver, no-device, old-device, "
        "no-interop or other-gpu-draws",
        gpu);
  }
  return machine;
}

void set_order(Order order, std::uint64_t seed) {
  const std::scoped_lock lock(runtime().mutex);
  runtime().shuffler = Shuffler(order, seed);
}

void set_machine(const Machine& machine) {
  const std::scoped_lock lock(runtime().mutex);
  runtime().machine = machine;
}

Counts counts() {
  const std::scoped_lock lock(runtime().mutex);
  return runtime().counts;
}

void reset_counts() {
  const std::scoped_lock lock(runtime().mutex);
  runtime().counts = {};
}

Counts pending() {
  Runtime& state = runtime();
  const std::scoped_lock lock(state.mutex);
  Counts counts;
  const auto add = [&](const Stream& stream) {
    for (const auto& work : stream.queued) {
      if (work->counter != nullptr) ++(counts.*work->counter);
    }
  };
  for (const auto& [handle, stream] : state.streams.objects) add(stream);
  for (const auto& [device, stream] : state.legacy_streams) add(stream);
  return counts;
}

Held held() {
  Runtime& state = runtime();
  const std::scoped_lock lock(state.mutex);
  std::size_t pinned_bytes = 0;
  for (const auto& [first, block] : state.pinned) pinned_bytes += block->size();
  return {heap::bytes_in_use(), heap::allocations(),
          state.streams.objects.size() + state.events.objects.size() + state.graphs.objects.size() +
              state.instances.objects.size() + state.shared_buffers.objects.size(),
          pinned_bytes};
}

void fail_call(std::int64_t nth) {
  const std::scoped_lock lock(runtime().mutex);
  runtime().calls_to_failure = nth;
  runtime().failed_call.clear();
}

std::string failed_call() {
  const std::scoped_lock lock(runtime().mutex);
  return runtime().failed_call;
}

void reset() {
  set_machine(machine_from_environment());
  reset_counts();
  fail_call(0);
  cudaGetLastError();
  current_device() = 0;
  const std::scoped_lock lock(runtime().mutex);
  runtime().shuffler = shuffler_from_environment();
}

}  // namespace standin
