#include "viewer/draw/renderer.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "viewer/palette.hpp"

namespace throng::viewer {
namespace {

glm::vec3 towards_sun(const Look& look) {
  const double direction = glm::radians(look.sun_direction);
  const double elevation = glm::radians(look.sun_elevation);
  return glm::dvec3(glm::dvec2(std::cos(direction), std::sin(direction)) * std::cos(elevation),
                    std::sin(elevation));
}

PassUniforms camera_pass(const Shot& shot, Size size) {
  constexpr float nearest = 0.08F;
  const View& view = shot.view;
  const auto measure = [&](glm::vec3 axis) { return glm::vec4(axis, -glm::dot(axis, view.eye)); };
  PassUniforms pass{};
  pass.pixels = {size.width, size.height};
  pass.magnification = view.magnification(size);
  const glm::vec2 scale = 2 * pass.magnification / pass.pixels;
  pass.to_clip =
      glm::transpose(glm::mat4(measure(view.right()) * scale.x, measure(view.up()) * scale.y,
                               glm::vec4(0, 0, 0, nearest), measure(view.ahead())));
  pass.find_sides();
  pass.eye = {view.eye, 1};
  pass.right = {view.right(), 0};
  pass.up = {view.up(), 0};
  pass.ahead = {view.ahead(), 0};
  pass.detail = 1;
  pass.draws_all = shot.draws_all ? 1 : 0;
  return pass;
}

/// Dear ImGui shares the context, so nothing is taken for granted.
void set_state() {
  glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
  glDepthFunc(GL_GEQUAL);
  for (const GLenum feature : {GL_DEPTH_TEST, GL_CULL_FACE, GL_PROGRAM_POINT_SIZE, GL_MULTISAMPLE})
    glEnable(feature);
  for (const GLenum feature : {GL_BLEND, GL_SCISSOR_TEST, GL_DITHER}) glDisable(feature);
}

}  // namespace

Renderer::Renderer(const SceneInfo& scene)
    : scene_(scene),
      set_(scene),
      crowd_(scene),
      density_(scene),
      stage_{Box::of(scene).widened(2), std::max(set_.tallest(), 2.0F),
             towards_sun(scene.set.look)},
      pass_block_(gl::buffer(sizeof(PassUniforms), gl::HostAccess::writes)),
      scene_block_(gl::buffer(sizeof(SceneUniforms), gl::HostAccess::writes)),
      marks_(gl::program({{GL_VERTEX_SHADER, {"scene.glsl", "marks.vert"}},
                          {GL_FRAGMENT_SHADER, {"marks.frag"}}})) {}

SceneUniforms Renderer::uniforms_for(const Shot& shot,
                                     const std::vector<PassUniforms>& cascades) const {
  SceneUniforms all{};
  const glm::mat4 to_texture({0.5F, 0, 0, 0}, {0, 0.5F, 0, 0}, {0, 0, 1, 0}, {0.5F, 0.5F, 0, 1});
  for (const PassUniforms& cascade : cascades) {
    all.to_shadow.at(all.cascades) = to_texture * cascade.to_clip;
    all.shadow_texel[static_cast<int>(all.cascades++)] = 1 / cascade.magnification;
  }
  all.sun = {stage_.sun, 0};
  all.density_map = density_.map().placement();
  if (terrain_) all.terrain_map = terrain_->placement();
  if (shot.pressures != nullptr) all.pressure_map = shot.pressures->placement();
  const auto opaque = [](Colour colour) { return glm::vec4(linear(colour), 1); };
  std::ranges::transform(ramp_stops, all.ramp.begin(), opaque);
  std::ranges::transform(crowd_colours, all.categories.begin(), opaque);
  std::ranges::transform(activity_colours, all.activities.begin(), opaque);
  std::ranges::transform(mood_colours, all.moods.begin(), opaque);
  all.full_scale = {fastest_shown, densest_shown, shot.greatest_pressure, 0};
  all.time = static_cast<float>(shot.time);
  // A view from high above, through a long lens, stays clear.
  const float usual_visibility =
      20 * std::max({75.0F, glm::length(stage_.box.size()), 1.5F * shot.view.eye.z});
  all.visibility = static_cast<float>(scene_.set.look.visibility.value_or(usual_visibility));
  all.colouring = static_cast<std::uint32_t>(shot.colouring);
  all.overlays = (shot.density_overlay ? 1U : 0U) | (shot.pressures != nullptr ? 2U : 0U);
  all.selected = shot.selected;
  all.hidden = shot.hidden;
  all.stature = crowd_.stature();
  return all;
}

void Renderer::start_pass(const PassUniforms& pass) const {
  glNamedBufferSubData(pass_block_, 0, sizeof pass, &pass);
}

void Renderer::draw(const CrowdStates& crowd, const Shot& shot, const Target& target) const {
  const std::vector<PassUniforms> cascades =
      fit_cascades(stage_, shot.view, target.size(), target.shadow_texels());
  SceneUniforms uniforms = uniforms_for(shot, cascades);
  uniforms.blend = crowd.blend();
  uniforms.rows = static_cast<std::uint32_t>(crowd.rows());
  for (std::size_t bit = 0; bit < std::min(crowd.switched().size(), 32 * uniforms.switched.size());
       ++bit)
    uniforms.switched[bit / 32] |= (crowd.switched()[bit] ? 1U : 0U) << bit % 32;
  glNamedBufferSubData(scene_block_, 0, sizeof uniforms, &uniforms);
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, pass_block_);
  glBindBufferBase(GL_UNIFORM_BUFFER, 1, scene_block_);
  set_state();
  crowd.bind();
  set_.place_obstacles(shot.time);
  density_.update(crowd.rows());
  glBindTextureUnit(1, density_.map().texture);
  glBindTextureUnit(3, terrain_ ? terrain_->texture : density_.map().texture);
  glBindTextureUnit(2,
                    shot.pressures != nullptr ? shot.pressures->texture : density_.map().texture);

  for (std::size_t k = 0; k < cascades.size(); ++k) {
    target.start_shadows(static_cast<int>(k));
    start_pass(cascades[k]);
    set_.draw_shadows();
    crowd_.draw(crowd, true);
  }
  target.start_picture();
  start_pass(camera_pass(shot, target.size()));
  crowd_.draw(crowd, false);
  set_.draw();
  if (shot.marks != nullptr) draw_marks(*shot.marks);
  target.finish_picture();
  gl::check("drawing");
}

void Renderer::draw_marks(const Marks& marks) const {
  if (marks.vertices().empty()) return;
  const gl::Object vertices = gl::buffer(marks.vertices());
  const gl::Object input =
      gl::vertex_array({{vertices,
                         sizeof(Marks::Vertex),
                         {{0, 2, GL_FLOAT, offsetof(Marks::Vertex, point)},
                          {1, 4, GL_UNSIGNED_BYTE, offsetof(Marks::Vertex, ink)}}}});
  glUseProgram(marks_);
  glBindVertexArray(input);
  glDepthMask(GL_FALSE);
  glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(marks.vertices().size()));
}

}  // namespace throng::viewer
