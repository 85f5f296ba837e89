#include "viewer/draw/ground_maps.hpp"

#include <algorithm>

#include "viewer/draw/row_buffers.hpp"

namespace throng::viewer {
namespace {

GroundMap map_for_density(const SceneInfo& scene) {
  constexpr float finest = 0.75F, most_cells = 1024;
  const Box world = Box::of(scene);
  const float side = std::max({finest, world.size().x / most_cells, world.size().y / most_cells});
  return {world.widened(side), side};
}

}  // namespace

GroundMap::GroundMap(const Box& box, float side)
    : corner(box.low),
      cell_side(side),
      cells(glm::ceil(box.size() / side)),
      texture(gl::texture(GL_R32F, cells.x, cells.y)) {}

DensityMap::DensityMap(const SceneInfo& scene)
    : map_(map_for_density(scene)),
      sums_(gl::texture(GL_R32UI, map_.cells.x, map_.cells.y)),
      splat_(gl::program({{GL_COMPUTE_SHADER, {"scene.glsl", "states.glsl", "splat.comp"}}})),
      blur_(gl::program({{GL_COMPUTE_SHADER, {"scene.glsl", "blur.comp"}}})) {}

void DensityMap::update(std::size_t rows) const {
  glClearTexImage(sums_, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
  glBindImageTexture(0, sums_, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
  glBindImageTexture(1, map_.texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_R32F);
  launch_over_rows(splat_, rows);
  glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
  glUseProgram(blur_);
  const glm::uvec2 groups = (map_.cells + 15) / 16;
  glDispatchCompute(groups.x, groups.y, 1);
  glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT);
}

std::optional<GroundMap> terrain_map(const SceneInfo& scene) {
  const Terrain& terrain = scene.set.scenery.terrain;
  if (terrain.heights.empty()) return std::nullopt;
  const auto side = static_cast<float>(terrain.spacing);
  const glm::vec2 corner = to_local(terrain.corner, scene.origin) - side / 2;
  const glm::vec2 cells(terrain.columns, std::ssize(terrain.heights) / terrain.columns);
  GroundMap map({corner, corner + (cells - 0.5F) * side}, side);
  std::vector<float> heights;
  for (const float height : terrain.heights)
    heights.push_back(height - static_cast<float>(terrain.lowest));
  glTextureSubImage2D(map.texture, 0, 0, 0, map.cells.x, map.cells.y, GL_RED, GL_FLOAT,
                      heights.data());
  return map;
}

GroundMap pressure_map(const SceneInfo& scene, const std::vector<GridCell>& cells) {
  constexpr auto side = static_cast<float>(GridCell::side);
  const auto middle = [&](const GridCell& cell) {
    return to_local({cell.x, cell.y}, scene.origin);
  };
  Box box{middle(cells.front()), middle(cells.front())};
  for (const GridCell& cell : cells)
    box = {glm::min(box.low, middle(cell)), glm::max(box.high, middle(cell))};
  GroundMap map(box.widened(side / 2), side);
  std::vector<float> values(static_cast<std::size_t>(map.cells.x) *
                            static_cast<std::size_t>(map.cells.y));
  for (const GridCell& cell : cells) {
    const glm::ivec2 at = (middle(cell) - map.corner) / side;
    values.at(static_cast<std::size_t>(at.y * map.cells.x + at.x)) = cell.pressure;
  }
  glTextureSubImage2D(map.texture, 0, 0, 0, map.cells.x, map.cells.y, GL_RED, GL_FLOAT,
                      values.data());
  return map;
}

}  // namespace throng::viewer
