#pragma once

#include <cairo.h>

#include <glm/glm.hpp>
#include <memory>
#include <string>
#include <vector>

#include "viewer/geometry.hpp"
#include "viewer/image.hpp"

namespace throng::viewer {

/// A plan of the world with north up, and round it a title, axes, a scale bar and a legend.
class Sheet {
 public:
  /// Starts with the ground. `scene` must outlive it.
  Sheet(const SceneInfo& scene, Size size);

  /// For drawing on the plan. It counts in pixels.
  [[nodiscard]] cairo_t* pen() const { return pen_.get(); }
  [[nodiscard]] glm::dvec2 to_pixel(Point point) const;
  [[nodiscard]] double pixels_per_metre() const { return scale_; }
  /// The height of a letter.
  [[nodiscard]] double em() const { return em_; }
  void set_colour(glm::vec3 colour, double opacity = 1) const;
  /// These make an area the path of any pen that counts in the same pixels.
  void trace(const Area& area, cairo_t* with) const;
  void trace_ground(cairo_t* with) const { trace(scene_.set.walkable, with); }

  /// These add to the legend, from the top down.
  void add_key(glm::vec3 colour, const std::string& name);
  void add_ramp(double full_scale, const std::string& unit);

  /// Draws goals, walls and the frame over what is there.
  [[nodiscard]] Image finish(const std::string& title);

 private:
  /// `align` is the point of the text's box that is at `place`: 0 for its left or top, 1 for the
  /// other.
  void write(const std::string& text, glm::dvec2 place, glm::dvec2 align) const;
  void rule(glm::dvec2 from, glm::dvec2 to) const;
  void draw_fixtures();
  void draw_axes() const;
  void draw_scale_bar() const;

  const SceneInfo& scene_;
  Size size_;
  double em_, scale_ = 1;
  glm::dvec2 low_{}, high_{};  ///< The pixels at the corners of the world's box.
  glm::dvec2 legend_{};        ///< Where its next entry goes.
  std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface_;
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> pen_;
};

/// The least of 1, 2, 5, 10, 20 and so on, or of their tenths, that is not below `value`.
double round_number_from(double value);

}  // namespace throng::viewer
