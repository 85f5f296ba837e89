#include "viewer/draw/person_finder.hpp"

#include "viewer/draw/row_buffers.hpp"

namespace throng::viewer {
namespace {

/// As in shaders/find.comp.
struct Found {
  GLuint is_found = 0;
  PersonFinder::Pair person;
};

}  // namespace

PersonFinder::PersonFinder()
    : program_(gl::program({{GL_COMPUTE_SHADER, {"scene.glsl", "states.glsl", "find.comp"}}})),
      found_(gl::buffer(sizeof(Found), gl::HostAccess::none)),
      staging_(sizeof(Found)) {}

std::optional<PersonFinder::Pair> PersonFinder::find(std::int32_t id, std::size_t rows) const {
  glClearNamedBufferData(found_, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 2, found_);
  glProgramUniform1i(program_, 0, id);
  glProgramUniform1ui(program_, 1, static_cast<GLuint>(rows));
  launch_over_rows(program_, rows);
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  const auto found = staging_.read<Found>(found_);
  return found.is_found != 0 ? std::optional(found.person) : std::nullopt;
}

}  // namespace throng::viewer
