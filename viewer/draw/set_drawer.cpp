#include "viewer/draw/set_drawer.hpp"

#include <cstddef>

namespace throng::viewer {

SetDrawer::SetDrawer(const SceneInfo& scene, const figure::SetMesh& mesh)
    : scene_(scene),
      count_(static_cast<GLsizei>(mesh.vertices.size())),
      casters_(static_cast<GLsizei>(mesh.casters)),
      tallest_(mesh.tallest),
      vertices_(gl::buffer(mesh.vertices)),
      poses_(gl::buffer(figure::first_switch * sizeof(glm::vec4), gl::HostAccess::writes)),
      input_(gl::vertex_array({{vertices_,
                                sizeof(figure::SetVertex),
                                {{0, 3, GL_FLOAT, offsetof(figure::SetVertex, point)},
                                 {1, 4, GL_FLOAT, offsetof(figure::SetVertex, normal)},
                                 {2, 4, GL_FLOAT, offsetof(figure::SetVertex, albedo)},
                                 {3, 3, GL_UNSIGNED_INT, offsetof(figure::SetVertex, surface)}}}})),
      no_input_(gl::vertex_array({})),
      surfaces_(gl::program({{GL_VERTEX_SHADER, {"scene.glsl", "set.vert"}},
                             {GL_FRAGMENT_SHADER, {"scene.glsl", "light.glsl", "set.frag"}}})),
      shadows_(gl::program(
          {{GL_VERTEX_SHADER, {"scene.glsl", "set.vert"}}, {GL_FRAGMENT_SHADER, {"depth.frag"}}})),
      sky_(gl::program({{GL_VERTEX_SHADER, {"scene.glsl", "sky.vert"}},
                        {GL_FRAGMENT_SHADER, {"scene.glsl", "light.glsl", "sky.frag"}}})) {}

void SetDrawer::place_obstacles(double time) const {
  std::vector<glm::vec4> poses{{0, 0, 1, 0}};
  for (const MovingObstacle& obstacle : scene_.set.obstacles)
    poses.push_back(figure::pose_of(obstacle, time, scene_.origin));
  glNamedBufferSubData(poses_, 0, static_cast<GLsizeiptr>(poses.size() * sizeof(glm::vec4)),
                       poses.data());
  glBindBufferBase(GL_UNIFORM_BUFFER, 2, poses_);
}

void SetDrawer::draw_shadows() const {
  glUseProgram(shadows_);
  glBindVertexArray(input_);
  glDrawArrays(GL_TRIANGLES, 0, casters_);
}

void SetDrawer::draw() const {
  glUseProgram(surfaces_);
  glBindVertexArray(input_);
  glDrawArrays(GL_TRIANGLES, 0, count_);
  glUseProgram(sky_);
  glBindVertexArray(no_input_);
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

}  // namespace throng::viewer
