#pragma once

// Results go to standard output; notes, warnings and errors go to standard error.

#include <filesystem>
#include <string_view>
#include <vector>

#include "throng/simulation.hpp"

namespace throng::cli {

/// `text` brings its own line ends. Throws `Error` if it cannot be written.
void print_result(std::string_view text);

/// As `print_result`, unless one of the command's `files` has taken standard output: the report
/// then goes to standard error, so that whatever reads that file gets nothing else.
void print_report(std::string_view text, const std::vector<std::filesystem::path>& files);

/// Writes `text` to standard error as it is. Failure is ignored: there is nowhere to report it.
void print_aside(std::string_view text);

/// These print one line each.
void print_warning(std::string_view message);
void print_error(std::string_view message);

void print_warnings(const SceneInfo& scene);
void print_warnings(const Simulation& simulation);
/// With its warnings.
void print_backend(const Simulation& simulation);

}  // namespace throng::cli
