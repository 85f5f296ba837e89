#pragma once

// What the checkpoints of all back ends say of the run as a whole. Here and in the files beside
// this one, checks keep a file from leading a step outside its tables.
//
// State is saved by name, and in the scene's own terms. What is numbered by the bake only makes the
// resumed run exact, and can be found again: it is in `baked_part`s, which another bake leaves out.

#include <string>
#include <vector>

#include "bake/baked.hpp"
#include "engine/checkpoint_file.hpp"
#include "engine/engine.hpp"

namespace throng::engine {

/// What all back ends read alike.
struct Resumption {
  kernels::Counters counters;  ///< `filled` counts those who are present.
  bool has_same_bake;
  // Of those.
  std::vector<int> ids = {}, legs = {}, profiles = {};
  std::vector<kernels::Headway> headways = {};

  std::vector<int> recorded = {};  ///< The ids whose personal tables these are.
  bake::FeatureState features = {};
};

std::string part_name(const char* name, std::size_t index);
std::string baked_part(const std::string& name);
/// As that file has it.
std::string baked_part(const CheckpointReader& file, const std::string& name);

/// Says which scene, and which kind of back end, the rest is for. `fingerprint` is the scene's.
void put_identity(CheckpointWriter& file, const SceneInfo& scene, std::uint64_t fingerprint,
                  Backend backend);
bool is_of(const CheckpointReader& file, std::uint64_t fingerprint);
void check_identity(const CheckpointReader& file, const SceneInfo& scene, std::uint64_t fingerprint,
                    Backend backend);

void put_bake(CheckpointWriter& file, const bake::Baked& scene);
/// Format 1 does not say, and is taken to.
bool has_same_bake(const CheckpointReader& file, const bake::Baked& scene);
/// Whether the file has the jams of a graph. If not, they start empty.
bool has_jams(const CheckpointReader& file, const bake::Baked& scene, const Resumption& resumption,
              std::size_t graph);

void put_counters(CheckpointWriter& file, const kernels::Counters& counters);
kernels::Counters get_counters(const CheckpointReader& file, const bake::Baked& scene);

void put_attendance(CheckpointWriter& file, const Attendance& attendance);
/// `attendance` is that of a new run, in which the additions of format 1 have been made again.
Attendance get_attendance(const CheckpointReader& file, const bake::Baked& scene,
                          const kernels::Counters& counters, Attendance attendance);

}  // namespace throng::engine
