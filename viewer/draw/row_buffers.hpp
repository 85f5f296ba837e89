#pragma once

// OpenGL's buffers that have an entry for each row of the crowd.

#include <memory>
#include <span>
#include <vector>

#include "throng/simulation.hpp"
#include "viewer/gl/objects.hpp"
#include "viewer/gl/shared_buffer.hpp"

namespace throng::viewer {

/// The rows that a buffer of `capacity` should have in order to hold `rows`: the same, unless that
/// is too few or far too many. Throws `Error` if OpenGL has no buffer so large.
std::size_t capacity_for(std::size_t rows, std::size_t capacity = 0);

/// Runs a compute program with a thread for each row; see shaders/states.glsl.
void launch_over_rows(GLuint program, std::size_t rows);

/// One state of the crowd, as shaders/states.glsl reads it: the instances, and then the ids.
class StateBuffer {
 public:
  enum class Writer { cuda, host };

  /// Throws `Error` if OpenGL is short of memory.
  StateBuffer(std::size_t capacity, Writer writer);

  [[nodiscard]] Writer writer() const { return writer_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }

  /// For `Writer::cuda`. These two throw `gl::SharedBuffer::Refusal`.
  void share(const Simulation& on_cuda);
  void write(const Simulation& on_cuda);
  void stop_sharing() { shared_.reset(); }
  /// For `Writer::host`.
  void upload(std::span<const Instance> by_row, std::span<const std::int32_t> ids);

  /// As the earlier of the two states, 0, or as the later, 1.
  void bind(GLuint which) const;

  /// Of the first `count` rows. These two wait for the GPU, unless the host has what they want.
  [[nodiscard]] std::vector<Instance> instances(std::size_t count) const;
  [[nodiscard]] std::vector<std::int32_t> ids(std::size_t count) const;

 private:
  [[nodiscard]] std::size_t start_of_ids() const { return capacity_ * sizeof(Instance); }

  std::size_t capacity_, rows_ = 0;
  Writer writer_;
  gl::Object buffer_;
  std::unique_ptr<gl::SharedBuffer> shared_;  ///< Goes before `buffer_`.
  std::vector<std::int32_t> uploaded_ids_;    ///< Empty if CUDA wrote them.
};

/// What culling writes: see shaders/lists.glsl and gather.comp.
class CullBuffers {
 public:
  /// Of an entry of `list`, which has the largest.
  static constexpr std::size_t drawn_bytes = 64;

  /// Throws `Error` if OpenGL is short of memory.
  explicit CullBuffers(std::size_t capacity);

  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] GLuint tickets() const { return tickets_; }
  [[nodiscard]] GLuint list() const { return list_; }

 private:
  std::size_t capacity_;
  gl::Object tickets_, list_;
};

}  // namespace throng::viewer
