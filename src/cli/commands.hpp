#pragma once

// One request type and one `execute` for each command. Each throws `InputError` or `Error`.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "cli/output_choice.hpp"
#include "throng/backend.hpp"
#include "throng/scene.hpp"
#include "viewer/options.hpp"

namespace throng::cli {

enum class ExitStatus { done = 0, failed = 1, bad_input = 2 };

struct RunRequest {
  std::filesystem::path scene;
  SceneOverrides overrides;
  BackendOptions backend;
  OutputChoice output;
  std::optional<std::filesystem::path> summary;
  std::optional<std::filesystem::path> grids;
  double grids_every = 1;  ///< Seconds.
  std::optional<std::filesystem::path> counts, events, exposure;
  double counts_every = 1;  ///< Seconds.
  std::optional<std::filesystem::path> checkpoint, resume;
  double checkpoint_every = 60;  ///< Seconds.

  [[nodiscard]] std::vector<std::filesystem::path> outputs() const;
};

struct ExportRequest {
  std::filesystem::path cache;
  CacheOptions reading;
  OutputChoice output;
};

struct ViewRequest {
  viewer::Subject subject;
  viewer::WindowOptions window;
};

struct RenderRequest {
  viewer::Subject subject;
  viewer::ShotOptions shot;
  std::filesystem::path output;
  std::optional<viewer::Plot> plot;
  std::optional<double> fps;
  WantedFrames frames;
};

struct InitRequest {
  std::filesystem::path plan;
  std::optional<std::filesystem::path> scene;
  std::optional<double> scale;

  [[nodiscard]] std::filesystem::path output() const;
};

struct CheckRequest {
  std::filesystem::path scene;
  std::optional<std::filesystem::path> plot, streets, districts;
  viewer::Size size;

  [[nodiscard]] std::vector<std::filesystem::path> outputs() const;
};

struct VerifyRequest {
  std::filesystem::path scene;
  SceneOverrides overrides;
  BackendOptions backend;
};

/// Enough to start the threads, touch every page and sort the crowd by cell.
inline constexpr std::int64_t warm_up_steps = 10;

struct BenchRequest {
  std::optional<std::filesystem::path> scene;  ///< Without one, the plaza.
  std::int64_t people = 200'000;               ///< On the plaza.
  std::int64_t steps = 100;
  SceneOverrides overrides;
  BackendOptions backend;
  std::optional<std::filesystem::path> json, record;

  [[nodiscard]] std::vector<std::filesystem::path> outputs() const;
};

struct InfoRequest {};

/// For --help and --version.
struct PrintRequest {
  std::string text;
};

using Request = std::variant<RunRequest, ExportRequest, ViewRequest, RenderRequest, InitRequest,
                             CheckRequest, VerifyRequest, BenchRequest, InfoRequest, PrintRequest>;

/// Throws `InputError` for bad usage.
Request parse_arguments(int argc, const char* const* argv, const BenchRequest& bench_defaults);

ExitStatus execute(const RunRequest& request);
ExitStatus execute(const ExportRequest& request);
ExitStatus execute(const ViewRequest& request);
ExitStatus execute(const RenderRequest& request);
ExitStatus execute(const InitRequest& request);
ExitStatus execute(const CheckRequest& request);
ExitStatus execute(const VerifyRequest& request);
ExitStatus execute(const BenchRequest& request);
ExitStatus execute(const InfoRequest& request);

}  // namespace throng::cli
