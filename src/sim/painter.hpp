#pragma once

#include <cstdint>
#include <span>

#include "bake/baked.hpp"
#include "throng/simulation.hpp"

namespace throng::sim {

/// The paint of one run: the scene's timed strokes as they fall due, and those of the caller.
class Painter {
 public:
  explicit Painter(const bake::Baked& scene);

  [[nodiscard]] const bake::Canvas& canvas() const { return canvas_; }
  /// The step in which the next timed stroke counts, or a number past all steps.
  [[nodiscard]] std::int64_t next_due() const;

  /// Paints the strokes that count in `step`, and says whether there were any.
  bool catch_up(std::int64_t step);
  /// See `Simulation::paint`.
  void paint(const Stroke& stroke);

 private:
  const bake::Baked& scene_;
  bake::Canvas canvas_;
  std::span<const bake::TimedStroke> to_come_;
};

}  // namespace throng::sim
