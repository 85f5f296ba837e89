#include "viewer/draw/row_buffers.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "viewer/gl/staging_buffer.hpp"

namespace throng::viewer {
namespace {

static_assert(sizeof(Instance) == 14 * sizeof(GLuint), "shaders/states.glsl has a copy of it");

/// Capacities are multiples of this, so that the ids start where any OpenGL can bind them.
constexpr std::size_t granule = 256;

template <class T>
std::vector<T> copy_back(GLuint buffer, std::size_t offset, std::size_t count) {
  std::vector<T> values(count);
  gl::StagingBuffer(count * sizeof(T)).read(buffer, offset, std::span(values));
  return values;
}

template <class T>
void copy_in(GLuint buffer, std::size_t offset, std::span<const T> values) {
  glNamedBufferSubData(buffer, static_cast<GLintptr>(offset),
                       static_cast<GLsizeiptr>(values.size_bytes()), values.data());
}

}  // namespace

std::size_t capacity_for(std::size_t rows, std::size_t capacity) {
  const std::size_t roomy = ((rows + rows / 8) / granule + 1) * granule;
  if (rows <= capacity && capacity >= granule && capacity <= 4 * roomy) return capacity;
  GLint64 most_bytes = 0;
  glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &most_bytes);
  const std::size_t most =
      static_cast<std::size_t>(most_bytes) / CullBuffers::drawn_bytes / granule * granule;
  if (rows > most) throw Error(fmt::format("this OpenGL's buffers hold {} at most", most));
  return std::min(roomy, most);
}

void launch_over_rows(GLuint program, std::size_t rows) {
  constexpr std::size_t group = 256, longest_line = 4096;
  const std::size_t groups = rows / group + 1;
  const std::size_t lines = (groups - 1) / longest_line + 1;
  glUseProgram(program);
  glDispatchCompute(static_cast<GLuint>((groups - 1) / lines + 1), static_cast<GLuint>(lines), 1);
}

StateBuffer::StateBuffer(std::size_t capacity, Writer writer)
    : capacity_(capacity),
      writer_(writer),
      buffer_(gl::buffer(capacity * (sizeof(Instance) + sizeof(std::int32_t)),
                         writer == Writer::host ? gl::HostAccess::writes : gl::HostAccess::none)) {}

void StateBuffer::share(const Simulation& on_cuda) {
  if (!shared_) shared_ = std::make_unique<gl::SharedBuffer>(buffer_, on_cuda.device().value_or(0));
}

void StateBuffer::write(const Simulation& on_cuda) {
  share(on_cuda);
  const auto rows = static_cast<std::size_t>(on_cuda.rows());
  rows_ = 0;  // A write that fails leaves junk.
  shared_->write(
      start_of_ids() + rows * sizeof(std::int32_t), [&](void* memory, CUstream_st* stream) {
        on_cuda.queue_rows(
            static_cast<Instance*>(memory),
            static_cast<std::int32_t*>(memory) + start_of_ids() / sizeof(std::int32_t), stream);
      });
  rows_ = rows;
}

void StateBuffer::upload(std::span<const Instance> by_row, std::span<const std::int32_t> ids) {
  uploaded_ids_.assign(ids.begin(), ids.end());
  copy_in(buffer_, 0, by_row);
  copy_in(buffer_, start_of_ids(), ids);
  rows_ = ids.size();
}

void StateBuffer::bind(GLuint which) const {
  constexpr GLuint first_for_ids = 6;
  const auto split = static_cast<GLintptr>(start_of_ids());
  glBindBufferRange(GL_SHADER_STORAGE_BUFFER, which, buffer_, 0, split);
  glBindBufferRange(GL_SHADER_STORAGE_BUFFER, first_for_ids + which, buffer_, split,
                    static_cast<GLsizeiptr>(capacity_ * sizeof(std::int32_t)));
}

std::vector<Instance> StateBuffer::instances(std::size_t count) const {
  return copy_back<Instance>(buffer_, 0, count);
}

std::vector<std::int32_t> StateBuffer::ids(std::size_t count) const {
  if (writer_ == Writer::cuda) return copy_back<std::int32_t>(buffer_, start_of_ids(), count);
  const auto wanted = std::span(uploaded_ids_).first(count);
  return {wanted.begin(), wanted.end()};
}

CullBuffers::CullBuffers(std::size_t capacity)
    : capacity_(capacity),
      tickets_(gl::buffer(capacity * sizeof(GLuint), gl::HostAccess::none)),
      list_(gl::buffer(capacity * drawn_bytes, gl::HostAccess::none)) {}

}  // namespace throng::viewer
