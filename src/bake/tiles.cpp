#include "bake/tiles.hpp"

#include "bake/common.hpp"
#include "world/region.hpp"

namespace throng::bake {

Tiles bake_tiles(const std::optional<scene::Detail>& detail, const std::vector<Camera>& cameras,
                 const Basics& basics) {
  Tiles tiles;
  tiles.tick = static_cast<int>(std::lround(0.25 / basics.time_step));
  if (detail) {
    tiles.range = static_cast<float>(detail->range);
    for (const Camera::Key& key : at(cameras, detail->camera).keys) {
      const world::Point ahead{key.look_at[0] - key.at[0], key.look_at[1] - key.at[1]};
      const double drop = key.look_at[2] - key.at[2];
      tiles.eyes.push_back(
          {steps_in(key.time, basics.time_step),
           world::to_floats(world::Point{key.at[0], key.at[1]} - basics.origin),
           world::to_floats(ahead * (1 / std::sqrt(dot(ahead, ahead) + drop * drop)))});
    }
  }
  return tiles;
}

}  // namespace throng::bake
