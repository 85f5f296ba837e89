#include "viewer/draw/crowd_drawer.hpp"

#include <algorithm>
#include <cstddef>

namespace throng::viewer {
namespace {

/// As in shaders/lists.glsl.
struct Draws {
  struct Mesh {
    GLuint indices, people, first_index, first_vertex, first_person;
  };
  std::array<Mesh, mesh_levels> meshes = {};
  std::array<GLuint, 4> impostors = {0, 1, 0, 0};
  CrowdDrawer::Counts counts = {};
};

constexpr std::size_t drawn_bytes = 64;

gl::Shader vertex_stage(std::string_view file) {
  return {GL_VERTEX_SHADER,
          {"scene.glsl", "light.glsl", "figure.glsl", "pose.glsl", "drawn.glsl", file}};
}

gl::Object compute(std::string_view file) {
  return gl::program({{GL_COMPUTE_SHADER, {"scene.glsl", "states.glsl", "lists.glsl", file}}});
}

}  // namespace

void launch_over_people(GLuint program, std::int64_t people) {
  constexpr std::int64_t group = 256, longest_row = 4096;
  const std::int64_t groups = people / group + 1;
  const std::int64_t rows = (groups - 1) / longest_row + 1;
  glUseProgram(program);
  glDispatchCompute(static_cast<GLuint>((groups - 1) / rows + 1), static_cast<GLuint>(rows), 1);
}

CrowdDrawer::CrowdDrawer(const SceneInfo& scene)
    : people_(scene.people),
      cull_(compute("cull.comp")),
      gather_(compute("gather.comp")),
      meshes_(gl::program({vertex_stage("person.vert"),
                           {GL_FRAGMENT_SHADER, {"scene.glsl", "light.glsl", "person.frag"}}})),
      mesh_shadows_(
          gl::program({vertex_stage("person.vert"), {GL_FRAGMENT_SHADER, {"depth.frag"}}})),
      impostors_(
          gl::program({vertex_stage("impostor.vert"), {GL_FRAGMENT_SHADER, {"impostor.frag"}}})),
      impostor_shadows_(gl::program({vertex_stage("impostor.vert"),
                                     {GL_FRAGMENT_SHADER, {"#define SHADOW", "impostor.frag"}}})),
      tickets_(gl::buffer(static_cast<std::size_t>(people_) * sizeof(GLuint))),
      list_(gl::buffer(static_cast<std::size_t>(people_) * drawn_bytes)) {
  CharacterMesh all;
  Draws draws;
  for (int level = 0; level < mesh_levels; ++level) {
    const CharacterMesh mesh = make_character(level);
    draws.meshes.at(static_cast<std::size_t>(level)) = {
        static_cast<GLuint>(mesh.indices.size()), 0, static_cast<GLuint>(all.indices.size()),
        static_cast<GLuint>(all.vertices.size()), 0};
    all.vertices.insert(all.vertices.end(), mesh.vertices.begin(), mesh.vertices.end());
    all.indices.insert(all.indices.end(), mesh.indices.begin(), mesh.indices.end());
  }
  vertices_ = gl::buffer(all.vertices);
  indices_ = gl::buffer(all.indices);
  draws_ = gl::buffer(sizeof draws, &draws);
  std::vector<GLuint> first_ids;
  for (const CrowdInfo& crowd : scene.crowds)
    first_ids.push_back(static_cast<GLuint>(crowd.first_id));
  first_ids_ = gl::buffer(first_ids);

  gl::Stream people{list_,
                    drawn_bytes,
                    {{0, 4, GL_FLOAT, 0},
                     {1, 4, GL_FLOAT, 16},
                     {2, 4, GL_FLOAT, 32},
                     {3, 4, GL_UNSIGNED_INT, 48}}};
  impostor_input_ = gl::vertex_array({people});
  people.by_instance = true;
  mesh_input_ = gl::vertex_array({people,
                                  {vertices_,
                                   sizeof(CharacterVertex),
                                   {{4, 4, GL_FLOAT, offsetof(CharacterVertex, point)},
                                    {5, 4, GL_FLOAT, offsetof(CharacterVertex, normal)},
                                    {6, 2, GL_UNSIGNED_INT, offsetof(CharacterVertex, part)}}}},
                                 indices_);
}

void CrowdDrawer::draw(bool as_shadows) const {
  glClearNamedBufferSubData(draws_, GL_R32UI, offsetof(Draws, counts), sizeof(Counts),
                            GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
  const std::array<GLuint, 4> storage{draws_, tickets_, list_, first_ids_};
  glBindBuffersBase(GL_SHADER_STORAGE_BUFFER, 2, storage.size(), storage.data());
  launch_over_people(cull_, people_);
  glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
  launch_over_people(gather_, people_);
  glMemoryBarrier(GL_COMMAND_BARRIER_BIT | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT |
                  GL_BUFFER_UPDATE_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT);

  glBindBuffer(GL_DRAW_INDIRECT_BUFFER, draws_);
  glUseProgram(as_shadows ? mesh_shadows_ : meshes_);
  glBindVertexArray(mesh_input_);
  glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_SHORT, nullptr, mesh_levels, 0);
  glUseProgram(as_shadows ? impostor_shadows_ : impostors_);
  glBindVertexArray(impostor_input_);
  glDrawArraysIndirect(GL_POINTS, reinterpret_cast<const void*>(offsetof(Draws, impostors)));
}

CrowdDrawer::Counts CrowdDrawer::counts() const {
  Counts counts{};
  glGetNamedBufferSubData(draws_, offsetof(Draws, counts), sizeof counts, counts.data());
  return counts;
}

}  // namespace throng::viewer
