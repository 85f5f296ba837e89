#pragma once

#include <algorithm>
#include <cmath>

namespace throng::reference {

struct Vec {
  double x = 0, y = 0;

  [[nodiscard]] double norm() const { return std::sqrt(x * x + y * y); }
  /// A quarter turn anticlockwise.
  [[nodiscard]] Vec perpendicular() const { return {-y, x}; }

  friend Vec operator+(Vec a, Vec b) { return {a.x + b.x, a.y + b.y}; }
  friend Vec operator-(Vec a, Vec b) { return {a.x - b.x, a.y - b.y}; }
  friend Vec operator*(double k, Vec a) { return {k * a.x, k * a.y}; }
  friend Vec operator/(Vec a, double k) { return {a.x / k, a.y / k}; }
  friend bool operator==(Vec a, Vec b) = default;
};

inline double inner(Vec a, Vec b) { return a.x * b.x + a.y * b.y; }
/// The upward part of the cross product.
inline double outer(Vec a, Vec b) { return a.x * b.y - a.y * b.x; }
inline Vec shortened(Vec vector, double most) {
  return vector.norm() > most ? most / vector.norm() * vector : vector;
}
inline double saturate(double value) { return std::clamp(value, 0.0, 1.0); }

}  // namespace throng::reference
