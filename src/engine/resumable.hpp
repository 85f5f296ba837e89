#pragma once

// What the checkpoints of all back ends have in common, and the checks that keep a file from
// leading a step outside its tables.

#include <string>
#include <vector>

#include "bake/baked.hpp"
#include "engine/checkpoint_file.hpp"
#include "engine/engine.hpp"

namespace throng::engine {

std::string part_name(const char* name, std::size_t index);

/// Says which scene, and which kind of back end, the rest is for.
void put_identity(CheckpointWriter& file, const SceneInfo& scene, Backend backend);
bool is_of(const CheckpointReader& file, const SceneInfo& scene);
void check_identity(const CheckpointReader& file, const SceneInfo& scene, Backend backend);

void put_counters(CheckpointWriter& file, const kernels::Counters& counters);
/// `filled` counts those who are present.
kernels::Counters get_counters(const CheckpointReader& file, const bake::Baked& scene);

void put_headways(CheckpointWriter& file, const std::vector<kernels::Headway>& headways);
/// From a file that has none, everyone starts afresh.
std::vector<kernels::Headway> get_headways(const CheckpointReader& file, const bake::Baked& scene);

/// Whether the file has the jams of a graph. Format 1 may lack those of a graph with ways, which
/// then start empty.
bool has_jams(const CheckpointReader& file, const bake::Baked& scene, std::size_t graph);

/// Refuses queues and people that the scene cannot have.
class CheckpointValidator {
 public:
  CheckpointValidator(const CheckpointReader& file, const bake::Baked& scene,
                      const std::vector<int>& heads, const kernels::Counters& counters);

  /// In order of id.
  void admit(const Progress& person, double radius, double top_speed);

 private:
  const CheckpointReader& file_;
  const bake::Baked& scene_;
  std::vector<const kernels::Arrival*> entered_;  ///< By id.
  int last_id_ = -1;
};

}  // namespace throng::engine
