#pragma once

// Owners of OpenGL's objects. Each needs its context to be current for as long as it lives.

#include <GL/glew.h>

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace throng::viewer::gl {

/// Call once a context is current. Returns the name of what draws.
std::string start();

/// Whether the current context is that of NVIDIA's driver.
bool is_nvidia();

/// Throws `Error` if a call has failed since the last check. `doing` completes "failed while".
void check(std::string_view doing);

class Object {
 public:
  using Release = void (*)(GLuint);

  Object() = default;
  Object(GLuint name, Release release) : name_(name), release_(release) {}
  Object(Object&& other) noexcept { *this = std::move(other); }
  Object& operator=(Object&& other) noexcept {
    std::swap(name_, other.name_);
    std::swap(release_, other.release_);
    return *this;
  }
  ~Object() {
    if (name_ != 0) release_(name_);
  }

  operator GLuint() const { return name_; }

 private:
  GLuint name_ = 0;
  Release release_ = nullptr;
};

/// What the host may do with a buffer once it is made. The GPU can always fill it.
enum class HostAccess : GLbitfield {
  none = 0,
  writes = GL_DYNAMIC_STORAGE_BIT,
  reads = GL_MAP_READ_BIT | GL_CLIENT_STORAGE_BIT,  ///< For `StagingBuffer`.
};

/// With immutable storage, so that the driver knows from the start in whose memory it belongs.
Object buffer(std::size_t bytes, HostAccess access, const void* content = nullptr);
template <class T>
Object buffer(const std::vector<T>& values) {
  return buffer(values.size() * sizeof(T), HostAccess::none, values.data());
}

/// With `layers`, an array. Filtered if it holds floats, and zero beyond its edges.
Object texture(GLenum format, int width, int height, int layers = 0);
Object renderbuffer(GLenum format, int width, int height, int samples);
Object framebuffer();

struct Attribute {
  GLuint location;
  GLint count;
  GLenum type;  ///< Floats, whole numbers, or bytes that stand for 0 to 1.
  std::size_t offset;
};

/// A buffer of records that a vertex shader reads.
struct Stream {
  GLuint buffer;
  std::size_t stride;
  std::vector<Attribute> attributes;
  bool by_instance = false;
};

Object vertex_array(std::initializer_list<Stream> streams, GLuint indices = 0);

/// One stage of a program: files of viewer/shaders, which are joined in order. An entry that starts
/// with # is a line by itself.
struct Shader {
  GLenum stage;
  std::vector<std::string_view> files;
};

Object program(std::initializer_list<Shader> shaders);

}  // namespace throng::viewer::gl
