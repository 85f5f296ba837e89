// Prints the tables of docs/biocrowds.md: the experiments of Bicho et al. 2012, beside its figures.

#include <fmt/format.h>

#include <cstdio>
#include <exception>

#include "bench/biocrowds_experiments.hpp"

namespace throng::experiments {
namespace {

void print_row(const std::string& who, const CorridorRow& row, const Walk& walk) {
  fmt::print("| {} | {:.2f} | {:.3f} | {:.2f} | {} |\n", who, row.speed, walk.speed, walk.progress,
             walk.left);
  std::fflush(stdout);
}

void print_corridor() {
  fmt::print(
      "| Corridor | The paper's m/s | Ours | Of that, along the corridor | Never arrive |\n");
  fmt::print("|---|---|---|---|---|\n");
  for (const CorridorRow& row : table_1) {
    print_row(fmt::format("{} points, {}", row.people, row.groups == 1 ? "one way" : "two ways"),
              row, walk_corridor(row, {"biocrowds.bodies = false"}));
  }
  const std::string shoulders = "radius = 0.2279\n";
  print_row("400 bodies, 60 markers/m²", finite_bodies,
            walk_corridor(finite_bodies, {shoulders, "density = 60"}));
  print_row("The same, starting at 1 a m²", finite_bodies,
            walk_corridor(finite_bodies, {shoulders, "density = 60", 1}));
  constexpr CorridorRow sparse{400, 2, 0.47};
  print_row("400 bodies, 15 markers/m²", sparse, walk_corridor(sparse, {shoulders}));
}

void print_bottleneck() {
  constexpr std::array<const char*, 3> names{"Before", "In it", "After"};
  constexpr std::array<Zone, 3> paper{{{0.31, 4}, {0.99, 3}, {1.18, 2}}};
  const std::array<Zone, 3> ours =
      pass_bottleneck(THRONG_SOURCE_DIR "/scenes/biocrowds/bottleneck.toml", seeds);
  fmt::print("\n| Bottleneck | The paper's m/s | Ours | The paper's people/m² | Ours |\n");
  fmt::print("|---|---|---|---|---|\n");
  for (std::size_t zone = 0; zone < ours.size(); ++zone) {
    fmt::print("| {} | {:.2f} | {:.2f} | {} | {:.1f} |\n", names.at(zone), paper.at(zone).speed,
               ours.at(zone).speed, paper.at(zone).density, ours.at(zone).density);
  }
}

void print_turns() {
  constexpr std::array densities{7.5, 15.0, 30.0, 60.0};
  fmt::print("\n| Markers/m² | {:g} |\n|---|---|---|---|---|\n| Degrees a step |",
             fmt::join(densities, " | "));
  for (const double density : densities) {
    fmt::print(" {:.2f} |", mean_turn(density));
  }
  fmt::print("\n");
}

}  // namespace
}  // namespace throng::experiments

int main() try {
  throng::experiments::print_corridor();
  throng::experiments::print_bottleneck();
  throng::experiments::print_turns();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
