#pragma once

// Frames as whole numbers, less what the frames before them predict. Every constant and prediction
// here is part of format 1 of the cache.

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "throng/frame.hpp"
#include "throng/scene_info.hpp"

namespace throng::cache {

/// Bytes that no writer would have made. The message says what is wrong with them.
class Malformed : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One side of a stream of frames: it either encodes or decodes.
class FrameCodec {
 public:
  /// Runs of varints, with one for each person. Before them comes lists: who left and entered, and
  /// what is on and shut.
  static constexpr std::size_t channels = 14;
  using Channels = std::array<std::string, channels + 1>;

  FrameCodec(const SceneInfo& scene, double fps);

  /// The next frame is a key frame, which needs no other.
  void forget() { tracks_.clear(); }

  const Channels& encode(const Frame& frame);

  /// Throws `Malformed`, after which only a key frame may follow.
  void decode(std::string_view bytes);
  /// The last one decoded.
  [[nodiscard]] Frame frame(double time) const;
  [[nodiscard]] std::uint64_t most_bytes() const;

  /// Someone's values in the last frame, and how they had changed.
  struct Track {
    std::int32_t id = 0;
    bool is_new = true;
    std::array<std::int32_t, channels> value = {}, change = {};
  };

 private:
  Point origin_;
  double fps_;
  std::int64_t people_, states_;
  std::vector<bool> signals_on_, doors_shut_;
  std::vector<Track> tracks_, spare_;
  Channels channels_;
};

}  // namespace throng::cache
