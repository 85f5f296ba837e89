#pragma once

// What every form of a shot has round its crowd.

#include "export/staging.hpp"
#include "export/usd/text.hpp"

namespace throng::exports::usd {

/// The first lines of any layer. `more` is further metadata.
void put_header(Text& out, const cache::WriteOptions& options, const std::string& more = "");

/// Leaves the prim /Shot open.
void open_shot(Text& out, const SceneInfo& scene, const cache::WriteOptions& options,
               const Space& space, const Staging& staging);

}  // namespace throng::exports::usd
