#pragma once

// Frames as whole numbers, less what the frames before them predict. Every prediction here is part
// of the cache's format.

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cache/built_in_channels.hpp"
#include "cache/channels.hpp"
#include "cache/malformed.hpp"
#include "throng/frame.hpp"

namespace throng::cache {

/// An attribute's value is within this many steps of its resolution from 0.
inline constexpr double most_steps = 2e9;

/// Someone's built-in values in the last frame, and how they had changed. Both are in steps.
struct Track {
  static constexpr std::int32_t is_new = -1;

  std::int32_t id = 0;
  std::int32_t earlier_row = is_new;  ///< In the frame before.
  std::array<std::int32_t, built_in_channels.size()> value = {}, change = {};
};

/// An attribute's values in the last frame, in steps, with one for each `Track`.
struct AttributeTrack {
  double resolution;
  std::vector<std::int32_t> value = {};
};

/// Writes the channels that `channels_of` lists.
class FrameEncoder {
 public:
  FrameEncoder(const SceneInfo& scene, double fps);

  /// The next frame is a key frame, which needs no other.
  void forget() { tracks_.clear(); }

  /// The first piece says who left and entered, what is on and shut, and how long the others are.
  /// Those are the channels. An attribute is cut off at `most_steps`, and NaN becomes 0.
  const std::vector<std::string>& encode(const Frame& frame);

 private:
  Point origin_;
  double fps_;
  std::vector<Track> tracks_, spare_;
  std::vector<AttributeTrack> attributes_;
  std::vector<std::string> pieces_;
};

class FrameDecoder {
 public:
  /// `channels` must have passed `check_channels`.
  FrameDecoder(const SceneInfo& scene, double fps, std::span<const Channel> channels);

  /// The next frame is a key frame, which needs no other.
  void forget() { tracks_.clear(); }

  /// Throws `Malformed`, after which only a key frame may follow.
  void decode(std::string_view bytes);
  /// The last one decoded.
  [[nodiscard]] Frame frame(double time) const;
  [[nodiscard]] std::uint64_t most_bytes() const;

 private:
  /// The bytes of each built-in channel, and then of each attribute.
  [[nodiscard]] std::vector<std::string_view> split(std::string_view bytes,
                                                    std::size_t present) const;
  void check(const Track& track) const;

  Point origin_;
  double fps_;
  std::int64_t people_, states_;
  /// For each channel of the file, its index in what `split` returns; none if it is unknown.
  std::vector<std::optional<std::size_t>> indices_;
  std::bitset<built_in_channels.size()> has_;
  std::vector<bool> signals_on_, doors_shut_;
  std::vector<Track> tracks_, spare_;
  std::vector<AttributeTrack> attributes_;
};

}  // namespace throng::cache
