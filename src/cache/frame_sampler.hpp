#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "throng/frame.hpp"
#include "throng/scene_info.hpp"

namespace throng::cache {

/// Linear, and with only the people who are present in both. Whole attributes stay as in `from`.
Frame blend(const Frame& from, const Frame& to, double weight,
            std::span<const Attribute> attributes);

/// Makes frames at an output rate from states at a simulation's steps. Frame k shows time k / fps.
/// Between two steps it is their blend.
class FrameSampler {
 public:
  using Sink = std::function<void(std::int64_t number, const Frame& frame)>;

  /// Starts with the first frame that needs no step before `first_step`.
  FrameSampler(double fps, double time_step, std::vector<Attribute> attributes, Sink sink,
               std::int64_t first_step = 0);

  /// The next step whose state is needed. Those before it can be run unseen.
  [[nodiscard]] std::int64_t next_step() const;
  /// What `next_step()` will be once that state has been taken.
  [[nodiscard]] std::int64_t step_after_next() const;

  /// Takes the state at `next_step()`, and hands every frame that it completes to the sink. Returns
  /// the state before, which it no longer needs.
  Frame take(Frame state);

  /// The number of the next frame.
  [[nodiscard]] std::int64_t frames() const { return frames_; }

 private:
  /// The steps around a frame, which are equal if it falls on one, and how far between it lies.
  struct Bracket {
    std::int64_t before, after;
    double weight;
  };
  [[nodiscard]] Bracket bracket(std::int64_t frame) const;
  [[nodiscard]] Bracket next_bracket() const { return bracket(frames_); }

  double fps_, time_step_;
  std::vector<Attribute> attributes_;
  Sink sink_;
  std::int64_t frames_ = 0;
  std::int64_t held_step_ = -1;
  Frame held_;
};

}  // namespace throng::cache
