#pragma once

#include <filesystem>
#include <vector>

#include "export/usd/swarm.hpp"

namespace throng::exports::usd {

/// Value clips: the samples of a crowd, in the files of a folder beside the shot. They go to a
/// draft of that folder, which the destructor removes unless it has been published.
class Clips {
 public:
  /// Throws `InputError` if there can be no such folder.
  Clips(const OutputFile& shot, const cache::WriteOptions& options);
  Clips(const Clips&) = delete;
  Clips& operator=(const Clips&) = delete;
  ~Clips();

  /// Takes the samples that `swarm` holds, which start at frame `first`.
  void add(std::int64_t first, Swarm& swarm);
  /// Returns the metadata of the crowd's prim. An incomplete shot keeps the draft's name.
  std::string finish(const Swarm& swarm, bool complete);
  void publish();

 private:
  void write(const std::string& name, const std::function<void(Text&)>& put_attributes) const;

  const cache::WriteOptions& options_;
  std::filesystem::path folder_, draft_;
  std::vector<std::int64_t> starts_;
};

}  // namespace throng::exports::usd
