#pragma once

// The CSV files of a run, but for its grids, and those of a survey. docs/command.md gives their
// columns.

#include <string>
#include <vector>

#include "base/output_file.hpp"
#include "throng/simulation.hpp"
#include "throng/survey.hpp"

namespace throng::exports {

/// In quotes, and with an apostrophe before what a spreadsheet would take for a formula.
std::string cell(std::string_view text);

std::string counts_header(const SceneInfo& scene);
/// `earlier` is the tally of `seconds` before, from which flows follow; null for the first row.
std::string counts_row(double time, const Counts& counts, const Tally& tally, const Tally* earlier,
                       double seconds);

inline constexpr const char* events_header = "time,event,id,subject\n";
std::string events_rows(const SceneInfo& scene, const std::vector<Event>& events);

void write_exposures(OutputFile& file, const SceneInfo& scene,
                     const std::vector<Exposure>& exposures);

std::string streets_table(const Survey& survey);
std::string districts_table(const Survey& survey);

}  // namespace throng::exports
