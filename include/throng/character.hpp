#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace throng {

/// Red, green and blue, in sRGB.
using Colour = std::array<std::uint8_t, 3>;

/// A skinned figure and its walk. It stands on z = 0 and walks along x, with y to its left. Metres.
struct RiggedCharacter {
  struct Joint {
    std::string name;
    int parent = -1;                  ///< An earlier joint, or -1.
    std::array<float, 3> point = {};  ///< Where the vertices have it. It is not turned there.
  };
  struct Vertex {
    std::array<float, 3> point = {}, normal = {};
    std::array<std::uint16_t, 4> joints = {};
    std::array<float, 4> weights = {};  ///< They add up to 1.
    Colour colour = {};
  };
  /// Of a joint, in the frame of its parent.
  struct Transform {
    std::array<float, 3> translation = {};
    std::array<float, 4> rotation = {0, 0, 0, 1};  ///< A unit quaternion, with its real part last.
  };
  using Pose = std::vector<Transform>;

  std::vector<Joint> joints;
  std::vector<Vertex> vertices;
  std::vector<std::uint32_t> corners;  ///< Three for each triangle.
  std::vector<Pose> walk;              ///< One cycle at even steps of `Person::gait_phase`.
  double stride = 0;                   ///< The distance that the cycle covers.
};

}  // namespace throng
