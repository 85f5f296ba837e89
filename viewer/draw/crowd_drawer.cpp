#include "viewer/draw/crowd_drawer.hpp"

#include <algorithm>
#include <cstddef>

#include "base/people.hpp"
#include "figure/wardrobe.hpp"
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

/// As in shaders/gather.comp.
struct IdRun {
  GLuint first_id, crowd, tint;
};

std::vector<IdRun> id_runs(const SceneInfo& scene) {
  const figure::Tints tints(scene.set.tints);
  std::vector<std::int32_t> starts;
  for (const figure::Tints::Run& run : tints.runs()) starts.push_back(run.first_id);
  for (const CrowdInfo& crowd : scene.crowds)
    starts.push_back(static_cast<std::int32_t>(crowd.first_id));
  std::ranges::sort(starts);
  std::vector<IdRun> runs;
  for (const std::int32_t id : starts) {
    IdRun run{static_cast<GLuint>(id), static_cast<GLuint>(crowd_of(scene, id)), 0};
    if (const int tint = tints.of(id); tint >= 0)
      run.tint =
          glm::packUnorm4x8({encoded(scene.set.tints[static_cast<std::size_t>(tint)].colour), 1});
    runs.push_back(run);
  }
  return runs;
}

/// Its buffer is set for each draw, since that is replaced as the crowd grows.
gl::Stream drawn_people(bool by_instance) {
  return {0,
          CullBuffers::drawn_bytes,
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

CrowdDrawer::CrowdDrawer(const SceneInfo& scene)
    : cull_(compute("cull.comp")),
      gather_(compute("gather.comp")),
      meshes_(drawing(scene, mesh_shader(scene), {"scene.glsl", "light.glsl", "person.frag"})),
      mesh_shadows_(drawing(scene, mesh_shader(scene), {"depth.frag"})),
      impostors_(drawing(scene, "impostor.vert", {"impostor.frag"})),
      impostor_shadows_(drawing(scene, "impostor.vert", {"#define SHADOW", "impostor.frag"})),
      id_runs_(gl::buffer(id_runs(scene))),
      impostor_input_(gl::vertex_array({drawn_people(false)})) {
  const Counts indices = scene.set.character ? load_baked(*scene.set.character) : load_built_in();
  Draws draws;
  GLuint first = 0;
  for (std::size_t level = 0; level < figure::mesh_levels; first += indices[level++])
    draws.meshes[level] = {indices[level], 0, first, 0, 0};
  draws_ = gl::buffer(sizeof draws, gl::HostAccess::none, &draws);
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
      gl::vertex_array({drawn_people(true),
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
  mesh_input_ = gl::vertex_array({drawn_people(true)}, indices_);
  return counts;
}

void CrowdDrawer::draw(const CrowdStates& crowd, bool as_shadows) const {
  glClearNamedBufferSubData(draws_, GL_R32UI, offsetof(Draws, counts), sizeof(Counts),
                            GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
  const GLuint list = crowd.cull_buffers().list();
  const std::array<GLuint, 4> storage{draws_, crowd.cull_buffers().tickets(), list, id_runs_};
  glBindBuffersBase(GL_SHADER_STORAGE_BUFFER, 2, storage.size(), storage.data());
  launch_over_rows(cull_, crowd.rows());
  glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
  launch_over_rows(gather_, crowd.rows());
  glMemoryBarrier(GL_COMMAND_BARRIER_BIT | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT |
                  GL_BUFFER_UPDATE_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT);

  for (const GLuint input : {GLuint{mesh_input_}, GLuint{impostor_input_}})
    glVertexArrayVertexBuffer(input, 0, list, 0, CullBuffers::drawn_bytes);
  // OpenGL promises only eight bindings, so this takes that of the runs.
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 5, baked_);
  glBindBuffer(GL_DRAW_INDIRECT_BUFFER, draws_);
  glUseProgram(as_shadows ? mesh_shadows_ : meshes_);
  glBindVertexArray(mesh_input_);
  glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, nullptr, figure::mesh_levels, 0);
  glUseProgram(as_shadows ? impostor_shadows_ : impostors_);
  glBindVertexArray(impostor_input_);
  glDrawArraysIndirect(GL_POINTS, reinterpret_cast<const void*>(offsetof(Draws, impostors)));
}

CrowdDrawer::Counts CrowdDrawer::counts() const {
  return staging_.read<Counts>(draws_, offsetof(Draws, counts));
}

}  // namespace throng::viewer
