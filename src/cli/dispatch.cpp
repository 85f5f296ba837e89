#include "cli/dispatch.hpp"

#include <csignal>
#include <exception>
#include <new>

#include "cli/console.hpp"
#include "cli/guard.hpp"
#include "kernels/cuda/cuda_device.hpp"
#include "throng/error.hpp"

namespace throng::cli {
namespace {

ExitStatus execute(const PrintRequest& request) {
  print_result(request.text);
  return ExitStatus::done;
}

template <class Command>
BackendOptions backend_for(const Command& command) {
  if constexpr (requires { command.backend; }) {
    return command.backend;
  } else if constexpr (requires { command.subject; }) {
    return command.subject.backend;
  } else {
    return {};
  }
}

ExitStatus dispatch(int argc, const char* const* argv, const Benchmark& benchmark) {
  try {
    const Request request = parse_arguments(argc, argv, benchmark.defaults);
    OutputGuard guard = guard_for(request);
    const BackendOptions options =
        std::visit([](const auto& command) { return backend_for(command); }, request);
    const bool may_use_gpu =
        options.backend == Backend::automatic || options.backend == Backend::cuda;
    if (options.device && may_use_gpu) kernels::prefer_gpu(*options.device);
    if (const auto* bench = std::get_if<BenchRequest>(&request)) return benchmark.run(*bench);
    return std::visit([](const auto& command) { return execute(command); }, request);
  } catch (const InputError& error) {
    print_error(error.what());
    return ExitStatus::bad_input;
  } catch (const std::bad_alloc&) {
    print_error("out of memory");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return ExitStatus::failed;
}

}  // namespace

int run_command(int argc, const char* const* argv, const Benchmark& benchmark) {
  // A closed pipe or a limit on file size then fails the write, and drafts are cleared away.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return static_cast<int>(dispatch(argc, argv, benchmark));
}

}  // namespace throng::cli
