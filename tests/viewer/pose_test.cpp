// Runs the shader that poses the character, and measures what it makes.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <set>

#include "tests/viewer/studio.hpp"

namespace throng::viewer {
namespace {

/// Takes `Probe`s and replaces their points. Lines that start with # go into a shader as they are.
constexpr std::string_view probe_shader = R"(#define PROBE
layout(local_size_x = 1) in;
struct Probe { vec4 place_and_facing, feet, motion, point; uvec4 id_and_part; };
layout(std430, binding = 0) buffer Probes { Probe probes[]; };
void main() {
  Probe p = probes[gl_GlobalInvocationID.x];
  vec3 normal = vec3(0, 0, 1);
  Body body = Body(p.place_and_facing.xy, p.place_and_facing.zw, p.feet.xy, p.feet.zw, p.motion.x, p.motion.y, p.motion.z != 0);
  probes[gl_GlobalInvocationID.x].point.xyz =
      posed(body, figure_of(p.id_and_part.x), p.id_and_part.y, p.motion.w, p.point.w, p.point.xyz, normal);
})";

class Pose : public testing::Test {
 protected:
  /// Where the `vertices` of the character are, for that person.
  std::vector<glm::vec3> posed(const Person& person,
                               const std::vector<figure::MannequinVertex>& vertices) const {
    struct Probe {
      glm::vec4 place_and_facing, feet, motion, point;
      glm::uvec4 id_and_part;
    };
    const glm::mat2 axes(person.facing_x, person.facing_y, -person.facing_y, person.facing_x);
    std::vector<Probe> probes;
    for (const figure::MannequinVertex& vertex : vertices) {
      probes.push_back({{person.x, person.y, person.facing_x, person.facing_y},
                        {glm::vec2(person.left_x, person.left_y) * axes,
                         glm::vec2(person.right_x, person.right_y) * axes},
                        {person.gait_phase, std::hypot(person.vx, person.vy),
                         person.activity == Activity::fallen, vertex.side},
                        {vertex.point, vertex.bend},
                        {person.id, static_cast<unsigned>(vertex.part), 0, 0}});
    }
    const gl::Object buffer = gl::buffer(probes);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, 1, uniforms_);
    glUseProgram(program_);
    glDispatchCompute(static_cast<GLuint>(probes.size()), 1, 1);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    gl::StagingBuffer(probes.size() * sizeof(Probe)).read(buffer, 0, std::span(probes));
    std::vector<glm::vec3> points;
    for (const Probe& probe : probes) points.emplace_back(probe.point);
    return points;
  }

  /// The ball and the heel of the left foot, then of the right.
  static std::vector<figure::MannequinVertex> soles() {
    std::vector<figure::MannequinVertex> vertices;
    for (const float side : {1.0F, -1.0F}) {
      for (const float x : {0.13F, -0.06F})
        vertices.push_back(
            {{x, side * 0.088F, 0}, 0, {}, side, figure::Part::foot, figure::Material::shoe});
    }
    return vertices;
  }

 private:
  gl::HeadlessContext context_;
  gl::Object uniforms_ = gl::buffer(std::vector<SceneUniforms>(1));
  gl::Object program_ =
      gl::program({{GL_COMPUTE_SHADER, {"scene.glsl", "figure.glsl", "pose.glsl", probe_shader}}});
};

TEST_F(Pose, TheSoleThatIsDrawnOnTheGroundStaysPutAtAnySpeedAndOnlyRunnersFly) {
  for (const double speed : {0.3, 1.34, 1.9, 4.0}) {
    Simulation run(test::Script(test::box(-30, -30, 30, 30), "duration = 6")
                       .people("x,y\n0,0\n", fmt::format("heading = [3, 4];speed = {}", speed))
                       .load(),
                   test::on(Backend::cpu));
    run.advance(50);
    double slipped = 0;
    double walked = 0;
    int flying = 0;
    test::play(run, [&](const Frame& before, const Frame& after) {
      const std::vector<glm::vec3> from = posed(before.people[0], soles());
      const std::vector<glm::vec3> to = posed(after.people[0], soles());
      for (std::size_t k = 0; k < to.size(); ++k)
        slipped += std::max(from[k].z, to[k].z) < 0.002 ? glm::distance(from[k], to[k]) : 0;
      flying += std::ranges::min(to, {}, &glm::vec3::z).z > 0.01 ? 1 : 0;
      walked += test::distance(before.people[0], after.people[0]);
    });
    EXPECT_LT(slipped / walked, 0.02) << speed;
    EXPECT_EQ(flying > 10, speed > 3) << speed;
  }
}

TEST_F(Pose, PeopleStandOnTheGroundAtHeightsOfTheirOwnAndTheFallenLieOnIt) {
  const std::vector<figure::MannequinVertex> vertices = figure::mannequin_mesh(1).vertices;
  std::set<int> centimetres;
  for (int id = 0; id < 60; ++id) {
    Person person{.id = id};
    const auto [low, high] = std::ranges::minmax(posed(person, vertices), {}, &glm::vec3::z);
    EXPECT_NEAR(low.z, 0, 0.002);
    EXPECT_NEAR(high.z, 1.72, 0.23);
    centimetres.insert(static_cast<int>(high.z * 100));
    person.activity = Activity::fallen;
    const std::vector<glm::vec3> fallen = posed(person, vertices);
    EXPECT_LT(std::ranges::max(fallen, {}, &glm::vec3::z).z, 0.55);
    EXPECT_GT(std::ranges::max(fallen, {}, &glm::vec3::x).x -
                  std::ranges::min(fallen, {}, &glm::vec3::x).x,
              1.4);
  }
  EXPECT_GT(centimetres.size(), 15U);
}

}  // namespace
}  // namespace throng::viewer
