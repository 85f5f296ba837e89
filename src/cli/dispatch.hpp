#pragma once

#include "cli/commands.hpp"

namespace throng::cli {

/// What `bench` does. A build for tests may measure something other than time.
struct Benchmark {
  BenchRequest defaults;
  ExitStatus (*run)(const BenchRequest&) = execute;
};

/// Runs a command line, prints any error, and returns the exit status.
int run_command(int argc, const char* const* argv, const Benchmark& benchmark = {});

}  // namespace throng::cli
