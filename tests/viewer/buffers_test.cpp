// What the host may do with OpenGL's buffers, and how much it reads of them.

#include <gmock/gmock.h>

#include <numeric>

#include "tests/viewer/studio.hpp"
#include "viewer/gl/staging_buffer.hpp"

namespace throng::viewer {
namespace {

using test::box;
using testing::ElementsAre;
using testing::IsEmpty;

GLint64 parameter(GLuint buffer, GLenum name) {
  GLint64 value = 0;
  glGetNamedBufferParameteri64v(buffer, name, &value);
  return value;
}

class Buffers : public testing::Test {
 protected:
  /// The bytes of each read since the last call.
  static std::vector<GLsizeiptr> take_reads() { return std::exchange(reads, {}); }

 private:
  void SetUp() override {
    reads.clear();
    real_map = glMapNamedBufferRange;
    glMapNamedBufferRange = [](GLuint buffer, GLintptr first, GLsizeiptr bytes, GLbitfield access) {
      reads.push_back(bytes);
      return real_map(buffer, first, bytes, access);
    };
    // Unlike a map, this would be allowed for any buffer. The next context loads both afresh.
    glGetNamedBufferSubData = [](GLuint, GLintptr, GLsizeiptr, void*) { FAIL() << "not staged"; };
  }

  static inline std::vector<GLsizeiptr> reads;
  static inline PFNGLMAPNAMEDBUFFERRANGEPROC real_map = nullptr;
  gl::HeadlessContext context_;
};

/// Person 0 leaves within a second, and the others walk on.
test::Script scene() {
  return test::Script(box(0, 0, 40, 40), "duration = 9")
      .goal("exit", box(0, 0, 1, 1))
      .crowd("POINT (1.5 0.5)", "count = 1;goal = 'exit'")
      .crowd(box(5, 5, 30, 30), "count = 300;heading = [1, 0]");
}

TEST_F(Buffers, AllAreImmutableAndTheHostCanReachNoneThatCudaOrCullingFills) {
  Studio studio(scene(), Backend::cuda);
  studio.shoot({{{0, -30, 9}, {0, 0, 0}}, 0.01});
  // Mesa gives them small names.
  for (GLuint buffer = 1; buffer < 100; ++buffer) {
    if (glIsBuffer(buffer) == GL_FALSE) continue;
    EXPECT_EQ(parameter(buffer, GL_BUFFER_IMMUTABLE_STORAGE), GL_TRUE);
  }
  // The two states, the draws, the tickets and the list.
  for (GLuint binding = 0; binding < 5; ++binding) {
    GLint buffer = 0;
    glGetIntegeri_v(GL_SHADER_STORAGE_BUFFER_BINDING, binding, &buffer);
    EXPECT_EQ(parameter(static_cast<GLuint>(buffer), GL_BUFFER_STORAGE_FLAGS), 0) << binding;
  }
  EXPECT_THAT(take_reads(), IsEmpty());
  EXPECT_NE(studio.renderer.counts(), CrowdDrawer::Counts{});
  EXPECT_THAT(take_reads(), ElementsAre(sizeof(CrowdDrawer::Counts)));
}

TEST_F(Buffers, FollowingSomeoneReadsOnlyThemAndOnlyOnceAStep) {
  constexpr std::size_t one_person = sizeof(GLuint) + 2 * sizeof(Instance);
  for (const Backend backend : {Backend::cuda, Backend::cpu}) {
    Playback playback(scene().load(), test::on(backend));
    CrowdStates crowd(playback, true);
    for (const double time : {2.01, 2.02}) {
      crowd.show(time);
      const CrowdStates::Shown last = crowd.everyone().back();
      take_reads();
      const Instance found = crowd.person(last.id).value_or(Instance{});
      EXPECT_EQ(found.x, last.instance.x);
      EXPECT_EQ(found.right_y, last.instance.right_y);
      EXPECT_EQ(take_reads(), std::vector<GLsizeiptr>(time == 2.01 ? 1 : 0, one_person));
    }
    EXPECT_FALSE(crowd.person(0) || crowd.person(0) || crowd.person(Rows::nobody));
    EXPECT_THAT(take_reads(), ElementsAre(one_person));
  }
}

TEST_F(Buffers, ALongReadGoesInPiecesOfAMebibyte) {
  std::vector<int> sent(600'000);
  std::iota(sent.begin(), sent.end(), 0);
  std::vector<int> got(sent.size() - 3);
  gl::StagingBuffer(got.size() * sizeof(int))
      .read(gl::buffer(sent), 3 * sizeof(int), std::span(got));
  EXPECT_TRUE(std::ranges::equal(got, std::span(sent).subspan(3)));
  EXPECT_THAT(take_reads(), ElementsAre(1 << 20, 1 << 20, 302'836));
}

}  // namespace
}  // namespace throng::viewer
