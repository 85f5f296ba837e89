#pragma once

#include <optional>
#include <vector>

#include "cache/tracks.hpp"

namespace throng::cache {

/// For rows with no header, whose first two columns were taken as id and frame. If they make more
/// sense the other way round, as in the files of ETH and UCY, returns their likely frame rate.
/// Reorders `rows`.
std::optional<double> rate_if_frame_is_first(std::vector<Tracks::Row>& rows);

}  // namespace throng::cache
