#pragma once

#include <optional>
#include <string>
#include <vector>

namespace throng {

enum class Backend { automatic, cuda, cpu, reference };

/// Where and how to compute. Nothing here but `Backend::reference` changes a result.
struct BackendOptions {
  /// `automatic` takes `cuda` if it is usable and the run starts on it, else `cpu`.
  Backend backend = Backend::automatic;
  int threads = 0;         ///< For `cpu`; 0 means every core.
  std::string simd;        ///< For `cpu`: one of `Machine::simd`; empty for the best.
  bool cuda_graph = true;  ///< For `cuda`: false launches the kernels one by one.
  /// For `cuda` and `automatic`: an index into `Machine::gpus`, and any other is an `InputError`.
  /// By default, the current CUDA device of the thread that starts the run. Every later call
  /// switches to that GPU, and back.
  std::optional<int> device = {};
};

/// What this build can use on this machine.
struct Machine {
  std::string version;
  int threads = 0;
  std::vector<std::string> simd;  ///< Usable instruction sets, best first; "scalar" comes last.
  bool cuda_usable = false;
  std::string cuda;  ///< CUDA's current device, or what is missing.
  std::vector<std::string> models;
  std::vector<std::string> gpus = {};  ///< By CUDA's ordinal, usable or not.
};

Machine inspect_machine();

}  // namespace throng
