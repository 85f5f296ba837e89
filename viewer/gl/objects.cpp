#include "viewer/gl/objects.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "throng/error.hpp"
#include "viewer/gl/debug.hpp"

namespace throng::viewer::gl {
namespace {

std::string_view source_of(std::string_view file) {
  static const std::map<std::string_view, std::string_view> sources{
#include "shader_sources.inc"
  };
  return sources.at(file);
}

Object compile(const Shader& shader) {
  std::string text = "#version 450 core\n";
  for (const std::string_view file : shader.files) {
    text += file.starts_with('#') ? fmt::format("{}\n", file)
                                  : fmt::format("#line 1\n{}", source_of(file));
  }
  Object object(glCreateShader(shader.stage), [](GLuint name) { glDeleteShader(name); });
  const char* const start = text.c_str();
  glShaderSource(object, 1, &start, nullptr);
  glCompileShader(object);
  GLint compiled = 0;
  glGetShaderiv(object, GL_COMPILE_STATUS, &compiled);
  if (compiled == 0) {
    std::array<char, 4096> log{};
    glGetShaderInfoLog(object, log.size(), nullptr, log.data());
    throw Error(fmt::format("OpenGL cannot compile {}: {}", shader.files.back(), log.data()));
  }
  return object;
}

}  // namespace

std::string start() {
  glewExperimental = GL_TRUE;
  // GLEW loads OpenGL before it looks for GLX, which a context from EGL does not have.
  if (const GLenum status = glewInit(); status != GLEW_OK && status != GLEW_ERROR_NO_GLX_DISPLAY) {
    throw Error(fmt::format("cannot load OpenGL: {}",
                            reinterpret_cast<const char*>(glewGetErrorString(status))));
  }
  glGetError();
  std::string name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  if (wants_debug_output()) {
    abort_on_debug_output();
    name += ", with debug output";
  }
  return name;
}

bool is_nvidia() {
  return std::string_view(reinterpret_cast<const char*>(glGetString(GL_VENDOR)))
      .starts_with("NVIDIA");
}

void check(std::string_view doing) {
  const GLenum error = glGetError();
  if (error == GL_OUT_OF_MEMORY)
    throw Error(fmt::format("OpenGL ran out of memory while {}", doing));
  if (error != GL_NO_ERROR)
    throw Error(fmt::format("OpenGL failed while {}: error {:#x}", doing, error));
}

Object buffer(std::size_t bytes, HostAccess access, const void* content) {
  GLuint made = 0;
  glCreateBuffers(1, &made);
  Object object(made, [](GLuint name) { glDeleteBuffers(1, &name); });
  // An empty buffer could not be bound.
  constexpr std::size_t least = 64;
  glNamedBufferStorage(object, static_cast<GLsizeiptr>(bytes > 0 ? bytes : least),
                       bytes > 0 ? content : nullptr, static_cast<GLbitfield>(access));
  check("making a buffer");
  return object;
}

Object texture(GLenum format, int width, int height, int layers) {
  GLuint made = 0;
  glCreateTextures(layers > 0 ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D, 1, &made);
  Object object(made, [](GLuint name) { glDeleteTextures(1, &name); });
  if (layers > 0) {
    glTextureStorage3D(object, 1, format, width, height, layers);
  } else {
    glTextureStorage2D(object, 1, format, width, height);
  }
  for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER}) {
    glTextureParameteri(object, filter, format == GL_R32UI ? GL_NEAREST : GL_LINEAR);
  }
  for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTextureParameteri(object, axis, GL_CLAMP_TO_BORDER);
  check("making a texture");
  return object;
}

Object renderbuffer(GLenum format, int width, int height, int samples) {
  GLuint made = 0;
  glCreateRenderbuffers(1, &made);
  Object object(made, [](GLuint name) { glDeleteRenderbuffers(1, &name); });
  glNamedRenderbufferStorageMultisample(object, samples, format, width, height);
  check(fmt::format("making a picture of {} x {} pixels", width, height));
  return object;
}

Object framebuffer() {
  GLuint made = 0;
  glCreateFramebuffers(1, &made);
  return {made, [](GLuint name) { glDeleteFramebuffers(1, &name); }};
}

Object vertex_array(std::initializer_list<Stream> streams, GLuint indices) {
  GLuint array = 0;
  glCreateVertexArrays(1, &array);
  GLuint binding = 0;
  for (const Stream& stream : streams) {
    glVertexArrayVertexBuffer(array, binding, stream.buffer, 0,
                              static_cast<GLsizei>(stream.stride));
    glVertexArrayBindingDivisor(array, binding, stream.by_instance ? 1 : 0);
    for (const auto& [location, count, type, offset] : stream.attributes) {
      if (type == GL_UNSIGNED_INT) {
        glVertexArrayAttribIFormat(array, location, count, type, static_cast<GLuint>(offset));
      } else {
        glVertexArrayAttribFormat(array, location, count, type, type == GL_UNSIGNED_BYTE,
                                  static_cast<GLuint>(offset));
      }
      glVertexArrayAttribBinding(array, location, binding);
      glEnableVertexArrayAttrib(array, location);
    }
    ++binding;
  }
  if (indices != 0) glVertexArrayElementBuffer(array, indices);
  return {array, [](GLuint name) { glDeleteVertexArrays(1, &name); }};
}

Object program(std::initializer_list<Shader> shaders) {
  Object object(glCreateProgram(), [](GLuint name) { glDeleteProgram(name); });
  for (const Shader& shader : shaders) glAttachShader(object, compile(shader));
  glLinkProgram(object);
  GLint linked = 0;
  glGetProgramiv(object, GL_LINK_STATUS, &linked);
  if (linked == 0) {
    std::array<char, 4096> log{};
    glGetProgramInfoLog(object, log.size(), nullptr, log.data());
    throw Error(
        fmt::format("OpenGL cannot link {}: {}", shaders.begin()->files.back(), log.data()));
  }
  return object;
}

}  // namespace throng::viewer::gl
