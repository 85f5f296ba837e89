#pragma once

#include "viewer/gl/objects.hpp"
#include "viewer/image.hpp"

namespace throng::viewer {

/// A picture with four samples a pixel, and the shadow maps that suit its size.
class Target {
 public:
  /// Throws `Error` if OpenGL cannot make one so large.
  explicit Target(Size size);

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] int shadow_texels() const { return shadow_texels_; }

  /// These clear what is then drawn to.
  void start_shadows(int cascade) const;
  void start_picture() const;
  void finish_picture() const;

  /// Of the finished picture.
  void copy_to_window() const;
  [[nodiscard]] Image read() const;

 private:
  void copy(GLuint from, GLuint to) const;

  Size size_;
  int shadow_texels_;
  gl::Object samples_, depths_, pixels_, shadows_;
  gl::Object sampled_, resolved_, shaded_;
};

}  // namespace throng::viewer
