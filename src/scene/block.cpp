#include "scene/block.hpp"

#include "scene/values.hpp"
#include "world/area.hpp"

namespace throng::scene {
namespace {

Block read_block(const TomlValue& table, const Ground& ground) {
  table.expect_keys(block_keys());
  const TomlValue area =
      table.require("area", R"-(area = "POLYGON ((...))", round the obstacles)-");
  const world::Wkt wkt = read_wkt(area, "the block");
  if (!wkt.shape().points.empty()) {
    area.must_be("polygons, round the obstacles that are to be drawn this way");
  }
  const Ground checked(wkt, 1);
  if (distance(checked.origin(), ground.origin()) > limits::world_side) {
    area.where().fail(fmt::format(
        "the block is more than {} m from the middle of the world: use the scene's own coordinates",
        limits::world_side));
  }
  Block block{world::area_of(checked.walkable(), checked.origin()), {}, {}, {}};
  if (const auto height = table.find("height")) {
    block.height = height->number(ranges::height);
  }
  if (const auto colour = table.find("colour")) {
    block.colour = read_colour(*colour);
  }
  if (const auto floor = table.find("floor")) {
    block.floor = read_colour(*floor);
  }
  return block;
}

}  // namespace

Names block_keys() { return {"area", "height", "colour", "floor"}; }

std::vector<Block> read_blocks(const TomlValue& top, const Ground& ground) {
  std::vector<Block> blocks;
  for (const TomlValue& table : top.tables("block", limits::blocks)) {
    blocks.push_back(read_block(table, ground));
  }
  return blocks;
}

}  // namespace throng::scene
