#include "viewer/gl/debug.hpp"

#include <GL/glew.h>

#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace throng::viewer::gl {
namespace {

/// An exception could not pass through the driver, and the window would catch it and go on.
void GLAPIENTRY report(GLenum /*source*/, GLenum /*type*/, GLuint id, GLenum /*severity*/,
                       GLsizei /*length*/, const GLchar* message, const void* /*user*/) {
  std::fprintf(stderr, "OpenGL debug message %u: %s\n", id, message);
  std::abort();
}

}  // namespace

bool wants_debug_output() {
  const char* const value = std::getenv("THRONG_GL_DEBUG");
  return value != nullptr && *value != '\0' && std::string_view(value) != "0";
}

void abort_on_debug_output() {
  glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr, GL_FALSE);
  for (const GLenum type :
       {GL_DEBUG_TYPE_ERROR, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR, GL_DEBUG_TYPE_PERFORMANCE})
    glDebugMessageControl(GL_DEBUG_SOURCE_API, type, GL_DONT_CARE, 0, nullptr, GL_TRUE);
  // NVIDIA's driver compiles a shader again for the state that it is first drawn with.
  constexpr GLuint shader_recompiled = 131218;
  glDebugMessageControl(GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_PERFORMANCE, GL_DONT_CARE, 1,
                        &shader_recompiled, GL_FALSE);
  glDebugMessageCallback(report, nullptr);
  glEnable(GL_DEBUG_OUTPUT);
  glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
}

}  // namespace throng::viewer::gl
