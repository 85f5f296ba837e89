// OpenGL's buffers follow those who are present, and nothing that is shown depends on their rows.

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include "figure/wardrobe.hpp"
#include "standin/control.hpp"
#include "tests/viewer/studio.hpp"
#include "viewer/window/selection.hpp"

namespace throng::viewer {
namespace {

using test::box;
using testing::ElementsAre;
using testing::HasSubstr;
using Ids = std::vector<std::int32_t>;

/// Each stands where their id says, a step further on in every frame.
Frame frame_of(const Ids& ids, int number = 0) {
  Frame frame{number / 10.0, {}};
  for (const std::int32_t id : ids) {
    const std::div_t place = std::div(id, 100);
    frame.people.push_back({.id = id, .x = 0.5 * place.rem + 0.1 * number, .y = 0.5 * place.quot});
  }
  return frame;
}

Ids ids_below(std::int32_t end) {
  Ids ids;
  for (std::int32_t id = 0; id < end; ++id) ids.push_back(id);
  return ids;
}

Ids ids_in(const CrowdStates& crowd) {
  Ids ids;
  for (const auto& [id, person] : crowd.everyone()) ids.push_back(id);
  return ids;
}

/// Of all buffers. Mesa gives them small names.
std::int64_t bytes_in_opengl() {
  std::int64_t sum = 0;
  for (GLuint name = 1; name < 1000; ++name) {
    GLint64 bytes = 0;
    if (glIsBuffer(name) == GL_TRUE) glGetNamedBufferParameteri64v(name, GL_BUFFER_SIZE, &bytes);
    sum += bytes;
  }
  return sum;
}

/// While it lives, OpenGL runs out of memory for the `nth` buffer from now, and for all after it.
class Shortage {
 public:
  explicit Shortage(int nth) {
    left = nth;
    real = glNamedBufferStorage;
    glNamedBufferStorage = [](GLuint name, GLsizeiptr bytes, const void* content,
                              GLbitfield flags) {
      if (--left > 0) return real(name, bytes, content, flags);
      const bool was_debugging = glIsEnabled(GL_DEBUG_OUTPUT) == GL_TRUE;
      glDisable(GL_DEBUG_OUTPUT);
      real(name, GLsizeiptr{1} << 60, nullptr, flags);
      if (was_debugging) glEnable(GL_DEBUG_OUTPUT);
    };
  }
  Shortage(const Shortage&) = delete;
  Shortage& operator=(const Shortage&) = delete;
  ~Shortage() { glNamedBufferStorage = real; }

 private:
  static inline int left = 0;
  static inline PFNGLNAMEDBUFFERSTORAGEPROC real = nullptr;
};

/// Two crowds, of whom about 25 are present at once and 15 leave a second.
test::Script stream() {
  return test::Script(box(0, 0, 3, 12), "duration = 600")
      .goal("exit", box(2, 0, 3, 12))
      .crowd(box(0, 0, 1, 6), "rate = 9;goal = 'exit'")
      .crowd(box(0, 6, 1, 12), "rate = 6;goal = 'exit'");
}

Shot shot_at(double time, Colouring colouring = Colouring::clothes) {
  return {{{-9, -3, 6}, {0, 0, 0}}, time, colouring};
}

class RowsInOpenGL : public testing::Test {
 protected:
  /// At 10 frames a second.
  [[nodiscard]] Cache cache_of(const SceneInfo& scene, const std::vector<Frame>& frames) const {
    Recorder recorder(file_, scene, 10);
    for (const Frame& frame : frames) recorder.write(frame);
    recorder.close();
    return Cache(file_);
  }

  /// Of a scene with a million people.
  [[nodiscard]] Cache cache_of(const std::vector<Ids>& present) const {
    SceneInfo scene =
        test::Script(box(0, 0, 60, 110)).crowd("", "count = 1;heading = [1, 0]").load().info();
    scene.people = scene.crowds[0].people = 1'000'000;
    std::vector<Frame> frames;
    for (const Ids& ids : present) frames.push_back(frame_of(ids, static_cast<int>(frames.size())));
    return cache_of(scene, frames);
  }

 private:
  void TearDown() override {
    std::filesystem::remove(file_);
    EXPECT_EQ(standin::held(), standin::Held{});
    standin::reset();
  }

  gl::HeadlessContext context_;
  std::filesystem::path file_ = fmt::format("{}rows-{}.throng", testing::TempDir(), getpid());
};

TEST(Rows, ThoseWhoStayKeepTheirsAndNewcomersTakeTheLowestFree) {
  Rows rows;
  rows.deal(frame_of({2, 5, 7, 8, 9}), {}, Ids{9, 3, -1, 5, 2, 4, -1});
  EXPECT_THAT(rows.ids, ElementsAre(9, 7, 8, 5, 2));
  EXPECT_EQ(rows.instances[1].x, 3.5F);
  rows.deal(frame_of({5, 11}), {}, Ids(rows.ids));
  EXPECT_THAT(rows.ids, ElementsAre(11, -1, -1, 5));
  rows.deal(frame_of({}), {}, Ids(rows.ids));
  EXPECT_TRUE(rows.ids.empty());
}

TEST(Tints, AreRunsOfIdsInWhichLaterOnesOverrule) {
  const figure::Tints tints({{{}, {7, 0, 1, 2, 3, 2'000'000'000}}, {{}, {2, 8}}});
  Ids found;
  for (const std::int32_t id : ids_below(10)) found.push_back(tints.of(id));
  EXPECT_THAT(found, ElementsAre(0, 0, 1, 0, -1, -1, -1, 0, 1, -1));
  EXPECT_EQ(tints.of(2'000'000'000), 0);
  EXPECT_EQ(tints.runs().size(), 9U);
}

TEST_F(RowsInOpenGL, AShaderReadsEachMemberOfAnInstanceWhereTheLibraryHasIt) {
  constexpr std::string_view probe = R"(#define PROBE
layout(std430, binding = 2) buffer Found { float found[14]; };
void main() {
  Instance p = later[1];
  found = float[](p.x, p.y, p.vx, p.vy, p.facing_x, p.facing_y, p.gait_phase, p.left_x, p.left_y,
                  p.right_x, p.right_y, p.influence, float(p.activity), float(p.state_and_traits));
})";
  const Instance sent{.x = 1,
                      .y = 2,
                      .vx = 3,
                      .vy = 4,
                      .facing_x = 5,
                      .facing_y = 6,
                      .gait_phase = 7,
                      .left_x = 8,
                      .left_y = 9,
                      .right_x = 10,
                      .right_y = 11,
                      .influence = 12,
                      .activity = Activity::fallen,
                      .state = 13,
                      .traits = 2};
  StateBuffer state(capacity_for(2), StateBuffer::Writer::host);
  state.upload(std::array{Instance{}, sent}, Ids{0, 1});
  state.bind(1);
  std::array<float, sizeof(Instance) / sizeof(float)> found{};
  const gl::Object answers = gl::buffer(sizeof found, gl::HostAccess::none);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 2, answers);
  const gl::Object program =
      gl::program({{GL_COMPUTE_SHADER, {"scene.glsl", "states.glsl", probe}}});
  launch_over_rows(program, 1);
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  gl::StagingBuffer(sizeof found).read(answers, 0, std::span<float>(found));
  EXPECT_THAT(found, ElementsAre(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 5, 13 + (2 << 16)));
}

TEST_F(RowsInOpenGL, AStreamLooksTheSameOnEveryRouteAndItsRowsAreReused) {
  Studio on_cpu(stream());
  Studio shared(stream(), Backend::cuda);
  Studio copied(stream(), Backend::cuda, false);
  for (const double time : {3.01, 3.05, 3.1, 9.02}) {
    for (const Colouring colouring : {Colouring::clothes, Colouring::crowd}) {
      const Image image = on_cpu.shoot(shot_at(time, colouring));
      EXPECT_EQ(pixels_apart(image, shared.shoot(shot_at(time, colouring))), 0);
      EXPECT_EQ(pixels_apart(image, copied.shoot(shot_at(time, colouring))), 0);
    }
    EXPECT_GT(on_cpu.crowd.everyone().size(), 10U);
  }
  EXPECT_THAT(shared.crowd.route(), HasSubstr("a kernel writes"));
  EXPECT_EQ(copied.crowd.rows(), shared.crowd.rows());
  const std::int64_t early = bytes_in_opengl();
  on_cpu.crowd.show(200);
  EXPECT_EQ(bytes_in_opengl(), early);
  EXPECT_GT(on_cpu.playback.simulation()->counts().exited, 2 * on_cpu.crowd.rows());
}

TEST_F(RowsInOpenGL, ARowThatChangesHandsIsNotBlended) {
  Studio studio(cache_of({{0, 1}, {1, 90}}));
  Shot shot{{{0, 0, 300}, {0, 0, 0}}, 0.05};
  studio.shoot(shot);
  EXPECT_EQ(studio.crowd.rows(), 2U);
  EXPECT_THAT(ids_in(studio.crowd), ElementsAre(1));
  EXPECT_THAT(studio.renderer.counts(), ElementsAre(0, 0, 0, 1));
  EXPECT_FALSE(studio.crowd.person(0) || studio.crowd.person(90));
  EXPECT_NEAR(studio.crowd.person(1).value_or(Instance{}).x + studio.playback.info().origin.x, 0.55,
              0.002);
}

TEST_F(RowsInOpenGL, ACacheLooksTheSameHoweverItGotToATimeAndPeopleArePickedById) {
  const Scene scene = stream().load({.model = {}, .duration = 6, .seed = {}});
  Simulation run(scene, test::on(Backend::cpu));
  std::vector<Frame> frames;
  for (; frames.size() < 60; run.advance(2)) {
    frames.push_back(run.frame());
    frames.back().time = static_cast<double>(frames.size() - 1) / 10;
  }
  SceneInfo info = scene.info();
  info.set.tints = {{{255, 0, 0}, ids_below(40)}};
  Studio studio(cache_of(info, frames));
  Shot shot = shot_at(5.05);
  shot.selected = frames[50].people.back().id;
  const Image after_a_jump = studio.shoot(shot);
  EXPECT_GT(pixels_apart(after_a_jump, studio.shoot(shot_at(5.05))), 10);
  for (const int from : {0, 58}) {
    for (int frame = from; frame != 50; frame += from < 50 ? 1 : -1)
      studio.crowd.show(0.1 * frame + 0.05);
    EXPECT_EQ(pixels_apart(studio.shoot(shot), after_a_jump), 0) << from;
    const Instance person = studio.crowd.person(shot.selected).value_or(Instance{});
    EXPECT_EQ(
        pick(info, studio.crowd.everyone(), {{person.x, person.y, 9}, {person.x, person.y, 0}},
             {160, 100}, {320, 200}, false),
        shot.selected);
  }
}

TEST_F(RowsInOpenGL, BuffersGrowWithTheCrowdAndShrinkOnceItHasGone) {
  Playback playback(cache_of({{999'999}, ids_below(20'000), ids_below(20'000), {7}, {7}, {7}}), {});
  CrowdStates crowd(playback, true);
  crowd.show(0);
  const std::int64_t few = bytes_in_opengl();
  EXPECT_LT(few, 50'000);
  crowd.show(0.15);
  EXPECT_EQ(ids_in(crowd), ids_below(20'000));
  EXPECT_NEAR(static_cast<double>(bytes_in_opengl()) / 20'000, 188 * 1.125, 3);
  for (const double time : {0.25, 0.35, 0.45}) crowd.show(time);
  EXPECT_THAT(ids_in(crowd), ElementsAre(7));
  EXPECT_EQ(bytes_in_opengl(), few);
}

TEST_F(RowsInOpenGL, BuffersThatGrowAreSharedWithCudaAgain) {
  const test::Script filling =
      test::Script(box(-30, -30, 30, 30), "duration = 9").crowd("", "rate = 250;heading = [1, 0]");
  Studio shared(filling, Backend::cuda);
  Studio on_cpu(filling);
  shared.crowd.show(0.01);
  const std::int64_t early = bytes_in_opengl();
  for (const double time : {5.01, 8.01}) {
    const Image image = shared.shoot(shot_at(time));
    EXPECT_GT(bytes_in_opengl(), early);
    EXPECT_EQ(pixels_apart(image, on_cpu.shoot(shot_at(time))), 0);
  }
  EXPECT_THAT(shared.crowd.route(), HasSubstr("a kernel writes"));
}

TEST_F(RowsInOpenGL, NobodyVanishesWhenCudaStopsSharingMidway) {
  const Scene scene = stream().load();
  Playback on_cpu(scene, test::on(Backend::cpu));
  CrowdStates expected(on_cpu, true);
  expected.show(2.01);
  int fallbacks = 0;
  for (int nth = 1; nth == 1 || !standin::failed_call().empty(); ++nth) {
    standin::reset();
    Playback playback(scene, test::on(Backend::cuda));
    CrowdStates crowd(playback, true);
    crowd.show(2);
    playback.seek(playback.state() + 1);
    standin::fail_call(nth);
    try {
      crowd.show(2.01);
      EXPECT_EQ(ids_in(crowd), ids_in(expected));
      fallbacks += crowd.route().find("uploaded") == std::string::npos ? 0 : 1;
    } catch (const Error& error) {
      EXPECT_THAT(error.what(), HasSubstr("CUDA failed while"));
    }
    if (fallbacks == 2 || standin::failed_call().empty()) break;
  }
  EXPECT_EQ(fallbacks, 2);
}

TEST_F(RowsInOpenGL, AFailedAllocationIsExplainedAndTheLastStateGoesOnShowing) {
  const Shot last{{{-25, -65, 4}, {-28, -55, 0}}, 0.05};
  // The tickets, the list and the state.
  for (const int nth : {1, 2, 3}) {
    Studio studio(cache_of({{1, 2}, {1, 2}, ids_below(2000)}));
    const Image before = studio.shoot(last);
    {
      const Shortage shortage(nth);
      EXPECT_THAT(
          [&] { studio.crowd.show(0.2); },
          testing::ThrowsMessage<Error>(HasSubstr("the crowd at 0.20 s needs 2000 rows, and cannot "
                                                  "be drawn: OpenGL ran out of memory")));
      studio.renderer.draw(studio.crowd, last, studio.target);
    }
    EXPECT_THAT(ids_in(studio.crowd), ElementsAre(1, 2));
    EXPECT_EQ(pixels_apart(studio.target.read(), before), 0);
    studio.crowd.show(0.2);
    EXPECT_EQ(studio.crowd.everyone().size(), 2000U);

    // Smaller buffers are not needed.
    {
      const Shortage shortage(1);
      studio.crowd.show(0.05);
    }
    EXPECT_THAT(ids_in(studio.crowd), ElementsAre(1, 2));
  }
}

TEST_F(RowsInOpenGL, MorePeopleThanTheLargestBufferHoldsAreRefused) {
  EXPECT_THAT([] { capacity_for(std::size_t{1} << 40); },
              testing::ThrowsMessage<Error>(HasSubstr("at most")));
}

}  // namespace
}  // namespace throng::viewer
