#pragma once

#include <cmath>

#include "reference/vec.hpp"

namespace throng::reference {

/// Takes the decisions of the rules for one agent or node, and notes when one was so close that
/// single precision could have gone the other way.
class Judge {
 public:
  /// About the rounding error of a quantity near 1 that took a few operations.
  static constexpr double fine = 1e-5;

  /// `coarse` is the same for lengths measured from walls or goals, which depends on the world's
  /// size.
  explicit Judge(double coarse) : coarse_(coarse) {}

  [[nodiscard]] bool borderline() const { return borderline_; }
  [[nodiscard]] double coarse() const { return coarse_; }
  void doubt_if(bool close) { borderline_ = borderline_ || close; }

  bool less(double a, double b, double margin = fine) {
    doubt_if(std::abs(a - b) < margin);
    return a < b;
  }
  /// For lengths measured from walls or goals.
  bool shorter(double a, double b) { return less(a, b, coarse_); }

  /// `vector` at unit length, or `otherwise` if it has none. The direction of a short vector is in
  /// doubt, unless it is exactly zero.
  Vec direction(Vec vector, Vec otherwise, double doubtful_below = 0.02) {
    const double size = vector.norm();
    doubt_if(size > 0 && size < doubtful_below);
    return size > 1e-5 ? vector / size : otherwise;
  }

 private:
  double coarse_;
  bool borderline_ = false;
};

}  // namespace throng::reference
