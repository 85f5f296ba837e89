#pragma once

// The experiments of Bicho et al. 2012, section 4, for the table in the manual and for the tests.

#include <array>
#include <cstdint>
#include <string>

#include "throng/scene.hpp"

namespace throng::experiments {

struct CorridorRow {
  int people, groups;
  double speed;  ///< The paper's. Metres a second.
};

inline constexpr std::array<CorridorRow, 7> table_1{{{25, 1, 1.19},
                                                     {50, 1, 1.19},
                                                     {50, 2, 1.17},
                                                     {100, 2, 1.16},
                                                     {200, 2, 1.14},
                                                     {400, 2, 1.11},
                                                     {800, 2, 1.09}}};
inline constexpr CorridorRow finite_bodies{400, 2, 1.08};
inline constexpr int seeds = 20;

/// Over all the time that anyone spends in the corridor, in all runs.
struct Walk {
  double speed = 0;       ///< Along each person's path.
  double progress = 0;    ///< Along the corridor.
  std::int64_t left = 0;  ///< People who had not arrived after 200 s.
};

struct Setup {
  std::string crowd, markers = {};  ///< Further lines for each `[[crowd]]`, and for `[markers]`.
  double density = 2;               ///< At the start. People a square metre.
  int runs = seeds;
};

/// Each group starts at random at its own end of a corridor of 10 x 40 m.
Walk walk_corridor(const CorridorRow& row, const Setup& setup);

/// Fig. 1a: by how much a lone walker turns in a step, by the printed equations. Degrees.
double mean_turn(double markers_per_square_metre);

struct Zone {
  double speed = 0, density = 0;
};

/// In the 3 m before the neck of scenes/biocrowds/bottleneck.toml, in it, and in the 3 m after it,
/// from the 10th second to the 30th.
std::array<Zone, 3> pass_bottleneck(const std::filesystem::path& scene, int runs);

}  // namespace throng::experiments
