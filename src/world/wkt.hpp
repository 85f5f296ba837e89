#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "base/location.hpp"
#include "world/shape.hpp"

namespace throng::world {

/// Geometry read from WKT, which remembers the line of each vertex for the sake of later errors.
class Wkt {
 public:
  /// `text` runs from `start` to `last_line`, and must outlive this. `subject` names it in errors,
  /// as in `goal "exit"`. Throws `InputError` unless it holds polygons or points, and nothing else.
  Wkt(std::string_view text, Location start, int last_line, std::string subject);
  /// For what another reader has made.
  Wkt(Shape shape, Location where, std::string subject)
      : start_(std::move(where)),
        last_line_(0),
        subject_(std::move(subject)),
        shape_(std::move(shape)) {}

  /// In the text's own coordinates. Polygons may be invalid, overlap, and wind either way.
  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] const std::string& subject() const { return subject_; }
  [[nodiscard]] const Location& where() const { return start_; }
  /// The line of the vertex nearest to `place`.
  [[nodiscard]] Location where(Point place) const;

 private:
  class Screen;

  struct Vertex {
    Point place;
    std::size_t offset = 0;
  };

  [[nodiscard]] Location at_offset(std::size_t offset) const;

  std::string_view text_;
  Location start_;
  int last_line_;
  std::string subject_;
  std::vector<Vertex> vertices_;
  Shape shape_;
};

}  // namespace throng::world
