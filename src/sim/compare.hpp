#pragma once

#include <optional>

#include "reference/state.hpp"
#include "sim/quantities.hpp"
#include "throng/verify.hpp"

namespace throng::sim {

/// Finds the first difference between two states. It leaves the back ends, the step and the stage
/// of a `Difference` for the caller to fill in.
class Comparison {
 public:
  /// Bit for bit.
  Comparison() = default;
  /// Against the reference, whose borderline results are excused; see `Tolerance` for `coarse`.
  explicit Comparison(double coarse) : coarse_(coarse) {}

  std::optional<Difference> compare(const reference::Crowd& got, const reference::Crowd& expected);
  std::optional<Difference> compare(const reference::Jams& got, const reference::Jams& expected);

  std::optional<Difference> compare(const reference::Pressures& got,
                                    const reference::Pressures& expected);
  /// Those whom `doubtful` marks as borderline are excused, and with them all that they share.
  std::optional<Difference> compare(const bake::Psyche& got, const bake::Psyche& expected,
                                    const reference::Crowd& doubtful);
  /// The residual that the reference found may pass the one `claimed` only by rounding, of which an
  /// over-full cell has `urgency` times as much.
  std::optional<Difference> compare_residual(const reference::Pressures& judged, double claimed,
                                             double urgency);

  // As in `Verdict`.
  [[nodiscard]] std::int64_t compared() const { return compared_; }
  [[nodiscard]] std::int64_t borderline() const { return borderline_; }
  [[nodiscard]] double worst() const { return worst_; }

 private:
  struct Subject {
    const char* kind;
    std::int64_t number;
    bool borderline;
  };

  void check(const Subject& subject, const char* quantity, const char* part, Tolerance tolerance,
             double got, double expected);
  void check(const Subject& subject, const char* quantity, const char* part, Tolerance tolerance,
             reference::Vec got, reference::Vec expected);
  void check_field(const char* quantity, const reference::PressureField& got,
                   const reference::PressureField& expected);
  void check_people(const reference::Crowd& got, const reference::Crowd& expected);

  std::optional<double> coarse_;
  std::optional<Difference> first_;
  bool excused_ = false;
  std::int64_t compared_ = 0, borderline_ = 0;
  double worst_ = 0;
};

}  // namespace throng::sim
