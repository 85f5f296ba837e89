#include <gmock/gmock.h>

#include <cstdlib>

#include "throng/error.hpp"
#include "viewer/gl/debug.hpp"
#include "viewer/gl/headless.hpp"
#include "viewer/gl/objects.hpp"

namespace throng::viewer {
namespace {

/// Every test of this program has debug output, unless the caller has turned it off.
class WithDebugOutput : public testing::Environment {
  void SetUp() override { setenv("THRONG_GL_DEBUG", "1", 0); }
};
[[maybe_unused]] const auto* const environment =
    testing::AddGlobalTestEnvironment(new WithDebugOutput);

class DebugOutputDeathTest : public testing::Test {
  void SetUp() override {
    // A driver's threads do not survive a fork.
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    if (!gl::wants_debug_output()) GTEST_SKIP() << "THRONG_GL_DEBUG is off";
  }
};

void write_what_the_host_may_not() {
  const gl::HeadlessContext context;
  const gl::Object buffer = gl::buffer(4, gl::HostAccess::none);
  glNamedBufferSubData(buffer, 0, 4, "word");
  gl::check("writing");
}

/// Mesa warns of this, so it is the one that draws.
void keep_changing_a_static_buffer() {
  setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
  const gl::HeadlessContext context;
  GLuint buffer = 0;
  glCreateBuffers(1, &buffer);
  glNamedBufferData(buffer, 4, nullptr, GL_STATIC_DRAW);
  for (int k = 0; k < 100; ++k) glNamedBufferSubData(buffer, 0, 4, "word");
}

TEST_F(DebugOutputDeathTest, AnErrorEndsTheProgramWithTheDriversMessage) {
  EXPECT_DEATH(write_what_the_host_may_not(), "OpenGL debug message .*GL_INVALID_OPERATION");
}

TEST_F(DebugOutputDeathTest, SoDoesAPerformanceWarning) {
  EXPECT_DEATH(keep_changing_a_static_buffer(), "OpenGL debug message .*GL_STATIC_DRAW");
}

TEST_F(DebugOutputDeathTest, WhenItIsOffAContextHasNone) {
  setenv("THRONG_GL_DEBUG", "0", 1);
  {
    const gl::HeadlessContext context;
    GLint flags = 0;
    glGetIntegerv(GL_CONTEXT_FLAGS, &flags);
    EXPECT_EQ(flags & GL_CONTEXT_FLAG_DEBUG_BIT, 0);
    EXPECT_EQ(glIsEnabled(GL_DEBUG_OUTPUT), GL_FALSE);
  }
  EXPECT_THROW(write_what_the_host_may_not(), Error);
  setenv("THRONG_GL_DEBUG", "1", 1);
}

}  // namespace
}  // namespace throng::viewer
