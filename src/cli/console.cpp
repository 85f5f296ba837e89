#include "cli/console.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "base/output_file.hpp"
#include "cli/words.hpp"
#include "throng/error.hpp"

namespace throng::cli {

void print_result(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) < text.size() || std::fflush(stdout) != 0) {
    throw Error("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

void print_report(std::string_view text, const std::vector<std::filesystem::path>& files) {
  if (std::ranges::any_of(files, is_standard_output)) {
    print_aside(text);
  } else {
    print_result(text);
  }
}

void print_aside(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void print_warning(std::string_view message) { print_aside(fmt::format("warning: {}\n", message)); }

void print_error(std::string_view message) { print_aside(fmt::format("error: {}\n", message)); }

void print_warnings(const SceneInfo& scene) {
  for (const std::string& warning : scene.warnings) print_warning(warning);
}

void print_warnings(const Simulation& simulation) {
  if (const std::string warning = simulation.backend_warning(); !warning.empty()) {
    print_warning(warning);
  }
}

void print_backend(const Simulation& simulation) {
  print_warnings(simulation);
  print_aside(
      fmt::format("back end {}: {}\n", name_of(simulation.backend()), simulation.backend_note()));
}

}  // namespace throng::cli
