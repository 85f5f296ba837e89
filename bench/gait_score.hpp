#pragma once

#include "throng/cache.hpp"

namespace throng::bench {

struct GaitScore {
  std::int64_t agent_frames = 0;
  double walked = 0;   ///< Metres, by everyone together.
  double slipped = 0;  ///< Metres, by feet that were planted from one frame to the next.
  double jam_seconds = 0, jam_degrees = 0;  ///< Spent and turned by those who are waiting.

  /// Centimetres a metre.
  [[nodiscard]] double slip() const { return 100 * slipped / walked; }
  /// Degrees a second.
  [[nodiscard]] double turning() const { return jam_degrees / jam_seconds; }
};

/// A planted foot that is out of the leg's reach is drawn nearer than it is, so there it counts as
/// slipping with the body.
GaitScore score_gait(Cache& cache);

}  // namespace throng::bench
