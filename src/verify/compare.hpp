#pragma once

#include <array>
#include <concepts>
#include <functional>
#include <optional>
#include <span>

#include "reference/state.hpp"
#include "throng/verify.hpp"
#include "verify/quantities.hpp"

namespace throng::verification {

/// A part of the state: before a stage, and after it on two back ends. A value of `got` that is not
/// as `expected` is excused if it is as in `possible`; see leeway.hpp.
template <class Part>
struct Versions {
  const Part &before, &got, &expected, &possible;

  /// The same for `select(part)`, which returns a reference.
  template <class Select>
  auto of(Select select) const {
    using Inner = std::remove_cvref_t<std::invoke_result_t<Select, const Part&>>;
    return Versions<Inner>{std::invoke(select, before), std::invoke(select, got),
                           std::invoke(select, expected), std::invoke(select, possible)};
  }
  auto operator[](std::size_t index) const {
    return of([index](const Part& part) -> const auto& { return part[index]; });
  }
};

/// With nothing to excuse.
template <class Part>
Versions<Part> exactly(const Part& got, const Part& expected) {
  return {expected, got, expected, expected};
}

/// Finds the first difference between two states. It leaves the back ends, the step and the stage
/// of a `Difference` for the caller to fill in.
class Comparison {
 public:
  /// Bit for bit.
  Comparison() = default;
  /// Against the reference; see `Tolerance` for `coarse`.
  explicit Comparison(double coarse) : coarse_(coarse) {}

  std::optional<Difference> compare(const Versions<reference::Crowd>& crowd);
  std::optional<Difference> compare(const Versions<bake::FeatureState>& features);
  std::optional<Difference> compare(const Versions<reference::Jams>& jams);

  std::optional<Difference> compare(const reference::Pressures& got,
                                    const reference::Pressures& expected);
  /// The residual that the reference found may pass the one `claimed` only by rounding, of which an
  /// over-full cell has `urgency` times as much.
  std::optional<Difference> compare_residual(const reference::Pressures& judged, double claimed,
                                             double urgency);

  // As in `Verdict`.
  [[nodiscard]] const auto& counts() const { return counts_; }
  [[nodiscard]] double worst() const { return worst_; }

 private:
  enum class Kind { agents, minds, shared_tables, route_nodes, pressure_nodes, counters };

  struct Subject {
    const char* name;
    std::int64_t number = -1;
  };

  [[nodiscard]] double allowed(Tolerance tolerance, double expected) const;
  void check(const Subject& subject, const char* quantity, const char* part, Tolerance tolerance,
             const Versions<double>& value);
  void check(const Subject& subject, const char* quantity, const char* part, Tolerance tolerance,
             const Versions<reference::Vec>& value);
  template <std::integral Whole>
  void check(const Subject& subject, const char* quantity, const char* part, Tolerance tolerance,
             const Versions<Whole>& value);
  /// Ends one result, which is all that was checked since the last. It counts if the stage changed
  /// it.
  void count(Kind kind);

  void check_people(const Versions<reference::Crowd>& crowd);
  void check_words(const Subject& subject, const char* table,
                   const Versions<std::span<const int>>& words, std::size_t first,
                   std::size_t size);
  void check_field(const char* quantity, const reference::PressureField& got,
                   const reference::PressureField& expected);

  std::optional<double> coarse_;
  std::optional<Difference> first_;
  bool changed_ = false, excused_ = false;
  /// By `Kind`.
  std::array<ResultCount, 6> counts_{{{"agents"},
                                      {"minds"},
                                      {"shared tables"},
                                      {"route nodes"},
                                      {"pressure nodes"},
                                      {"counters"}}};
  double worst_ = 0;
};

}  // namespace throng::verification
