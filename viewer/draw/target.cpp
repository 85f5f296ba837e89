#include "viewer/draw/target.hpp"

#include <algorithm>
#include <bit>

#include "throng/error.hpp"
#include "viewer/draw/uniforms.hpp"

namespace throng::viewer {
namespace {

/// shaders/impostor.frag counts on this.
constexpr int samples = 4;

/// Depth is 0 at infinity, where floats are finest.
void start(GLuint framebuffer, int width, int height) {
  constexpr float furthest = 0;
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glViewport(0, 0, width, height);
  glDepthMask(GL_TRUE);
  glClearNamedFramebufferfv(framebuffer, GL_DEPTH, 0, &furthest);
}

}  // namespace

Target::Target(Size size)
    : size_(size),
      shadow_texels_(std::clamp(static_cast<int>(std::bit_ceil(static_cast<unsigned>(
                                    std::max(size.width, size.height) * 5 / 4))),
                                512, 4096)),
      samples_(gl::renderbuffer(GL_RGBA8, size.width, size.height, samples)),
      depths_(gl::renderbuffer(GL_DEPTH_COMPONENT32F, size.width, size.height, samples)),
      pixels_(gl::renderbuffer(GL_RGBA8, size.width, size.height, 0)),
      shadows_(gl::texture(GL_DEPTH_COMPONENT32F, shadow_texels_, shadow_texels_, most_cascades)),
      sampled_(gl::framebuffer()),
      resolved_(gl::framebuffer()),
      shaded_(gl::framebuffer()) {
  glNamedFramebufferRenderbuffer(sampled_, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, samples_);
  glNamedFramebufferRenderbuffer(sampled_, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depths_);
  glNamedFramebufferRenderbuffer(resolved_, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, pixels_);
  glNamedFramebufferDrawBuffer(shaded_, GL_NONE);
  glTextureParameteri(shadows_, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  glTextureParameteri(shadows_, GL_TEXTURE_COMPARE_FUNC, GL_GEQUAL);
  if (glCheckNamedFramebufferStatus(sampled_, GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    throw Error("OpenGL cannot draw with four samples a pixel");
  }
}

void Target::start_shadows(int cascade) const {
  glBindTextureUnit(0, 0);
  glNamedFramebufferTextureLayer(shaded_, GL_DEPTH_ATTACHMENT, shadows_, 0, cascade);
  start(shaded_, shadow_texels_, shadow_texels_);
}

void Target::start_picture() const {
  start(sampled_, size_.width, size_.height);
  glBindTextureUnit(0, shadows_);
}

void Target::copy(GLuint from, GLuint to) const {
  glBlitNamedFramebuffer(from, to, 0, 0, size_.width, size_.height, 0, 0, size_.width, size_.height,
                         GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

void Target::finish_picture() const { copy(sampled_, resolved_); }

void Target::copy_to_window() const {
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  copy(resolved_, 0);
}

Image Target::read() const {
  const auto row = static_cast<std::ptrdiff_t>(size_.width) * 3;
  Image image{size_, std::vector<std::uint8_t>(static_cast<std::size_t>(row * size_.height))};
  glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved_);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, size_.width, size_.height, GL_RGB, GL_UNSIGNED_BYTE, image.rgb.data());
  gl::check("reading the picture");
  for (auto top = image.rgb.begin(), bottom = image.rgb.end() - row; top < bottom;
       top += row, bottom -= row) {
    std::swap_ranges(top, top + row, bottom);
  }
  return image;
}

}  // namespace throng::viewer
