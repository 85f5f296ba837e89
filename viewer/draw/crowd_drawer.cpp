#include "viewer/draw/crowd_drawer.hpp"

#include <algorithm>
#include <cstddef>

#include "viewer/draw/baked_walk.hpp"
#include "viewer/palette.hpp"

namespace throng::viewer {
namespace {

/// As in shaders/lists.glsl.
struct Draws {
  struct Mesh {
    GLuint indices, people, first_index, first_vertex, first_person;
  };
  std::array<Mesh, figure::mesh_levels> meshes = {};
  std::array<GLuint, 4> impostors = {0, 1, 0, 0};
  CrowdDrawer::Counts counts = {};
};

constexpr std::size_t drawn_bytes = 64;

gl::Object drawing(const SceneInfo& scene, std::string_view vertex_file,
                   std::vector<std::string_view> fragment) {
  std::vector<std::string_view> vertex{"scene.glsl", "light.glsl", "figure.glsl", "pose.glsl",
                                       "drawn.glsl"};
  if (scene.set.character) {
    vertex.emplace_back("baked.glsl");
    fragment.insert(fragment.begin(), "#define BAKED");
  }
  vertex.push_back(vertex_file);
  return gl::program({{GL_VERTEX_SHADER, vertex}, {GL_FRAGMENT_SHADER, fragment}});
}

std::string_view mesh_shader(const SceneInfo& scene) {
  return scene.set.character ? "baked.vert" : "person.vert";
}

std::vector<GLuint> tints_by_id(const SceneInfo& scene) {
  std::vector<GLuint> tints(scene.set.tints.empty() ? 1 : static_cast<std::size_t>(scene.people));
  for (const auto& [colour, ids] : scene.set.tints) {
    for (const std::int32_t id : ids)
      tints[static_cast<std::size_t>(id)] = glm::packUnorm4x8({encoded(colour), 1});
  }
  return tints;
}

gl::Stream drawn_people(GLuint list, bool by_instance) {
  return {list,
          drawn_bytes,
          {{0, 4, GL_FLOAT, 0},
           {1, 4, GL_FLOAT, 16},
           {2, 4, GL_FLOAT, 32},
           {3, 4, GL_UNSIGNED_INT, 48}},
          by_instance};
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
      meshes_(drawing(scene, mesh_shader(scene), {"scene.glsl", "light.glsl", "person.frag"})),
      mesh_shadows_(drawing(scene, mesh_shader(scene), {"depth.frag"})),
      impostors_(drawing(scene, "impostor.vert", {"impostor.frag"})),
      impostor_shadows_(drawing(scene, "impostor.vert", {"#define SHADOW", "impostor.frag"})),
      tickets_(gl::buffer(static_cast<std::size_t>(people_) * sizeof(GLuint))),
      list_(gl::buffer(static_cast<std::size_t>(people_) * drawn_bytes)),
      tints_(gl::buffer(tints_by_id(scene))),
      impostor_input_(gl::vertex_array({drawn_people(list_, false)})) {
  const Counts indices = scene.set.character ? load_baked(*scene.set.character) : load_built_in();
  Draws draws;
  GLuint first = 0;
  for (std::size_t level = 0; level < figure::mesh_levels; first += indices[level++])
    draws.meshes[level] = {indices[level], 0, first, 0, 0};
  draws_ = gl::buffer(sizeof draws, &draws);
  std::vector<GLuint> first_ids;
  for (const CrowdInfo& crowd : scene.crowds)
    first_ids.push_back(static_cast<GLuint>(crowd.first_id));
  first_ids_ = gl::buffer(first_ids);
}

CrowdDrawer::Counts CrowdDrawer::load_built_in() {
  Counts counts{};
  std::vector<figure::MannequinVertex> vertices;
  std::vector<GLuint> indices;
  for (std::size_t level = 0; level < figure::mesh_levels; ++level) {
    const figure::MannequinMesh mesh = figure::mannequin_mesh(static_cast<int>(level));
    counts[level] = static_cast<GLuint>(mesh.indices.size());
    for (const GLuint index : mesh.indices)
      indices.push_back(static_cast<GLuint>(vertices.size()) + index);
    vertices.insert(vertices.end(), mesh.vertices.begin(), mesh.vertices.end());
  }
  vertices_ = gl::buffer(vertices);
  indices_ = gl::buffer(indices);
  mesh_input_ =
      gl::vertex_array({drawn_people(list_, true),
                        {vertices_,
                         sizeof(figure::MannequinVertex),
                         {{4, 4, GL_FLOAT, offsetof(figure::MannequinVertex, point)},
                          {5, 4, GL_FLOAT, offsetof(figure::MannequinVertex, normal)},
                          {6, 2, GL_UNSIGNED_INT, offsetof(figure::MannequinVertex, part)}}}},
                       indices_);
  return counts;
}

CrowdDrawer::Counts CrowdDrawer::load_baked(const RiggedCharacter& character) {
  const BakedWalk walk(character);
  stature_ = walk.height / 1.75F;
  Counts counts{};
  std::vector<GLuint> indices;
  for (std::size_t level = 0; level < figure::mesh_levels; ++level) {
    counts[level] = static_cast<GLuint>(walk.indices[level].size());
    indices.insert(indices.end(), walk.indices[level].begin(), walk.indices[level].end());
  }
  baked_ = gl::buffer(walk.words);
  indices_ = gl::buffer(indices);
  mesh_input_ = gl::vertex_array({drawn_people(list_, true)}, indices_);
  return counts;
}

void CrowdDrawer::draw(bool as_shadows) const {
  glClearNamedBufferSubData(draws_, GL_R32UI, offsetof(Draws, counts), sizeof(Counts),
                            GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
  const std::array<GLuint, 6> storage{draws_, tickets_, list_, first_ids_, tints_, baked_};
  glBindBuffersBase(GL_SHADER_STORAGE_BUFFER, 2, storage.size(), storage.data());
  launch_over_people(cull_, people_);
  glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
  launch_over_people(gather_, people_);
  glMemoryBarrier(GL_COMMAND_BARRIER_BIT | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT |
                  GL_BUFFER_UPDATE_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT);

  glBindBuffer(GL_DRAW_INDIRECT_BUFFER, draws_);
  glUseProgram(as_shadows ? mesh_shadows_ : meshes_);
  glBindVertexArray(mesh_input_);
  glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, nullptr, figure::mesh_levels, 0);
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
