#pragma once

#include <cstdint>
#include <span>

#include "bake/baked.hpp"
#include "engine/checkpoint_file.hpp"
#include "throng/simulation.hpp"

namespace throng::engine {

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
  void paint(const Stroke& stroke, std::int64_t step);

  /// The caller's strokes are stored, and painted again.
  void save(CheckpointWriter& file) const;
  void restore(const CheckpointReader& file);

 private:
  const bake::Baked& scene_;
  bake::Canvas canvas_;
  std::span<const bake::TimedStroke> to_come_;
  /// For each of the caller's strokes: its step, radius, density and count of points, then those.
  std::vector<double> log_;
};

}  // namespace throng::engine
