#pragma once

#include "figure/mannequin.hpp"
#include "throng/frame.hpp"

namespace throng::figure {

/// Of someone who walks straight on.
Gait steady_gait(float phase, float speed);

/// Turns people's states into poses of the scene's own character, or else of the built-in one.
/// Metres, with z up.
class Poser {
 public:
  /// `set` must outlive it.
  explicit Poser(const Set& set);

  [[nodiscard]] const RiggedCharacter& character() const;
  /// Null if the scene has a character of its own.
  [[nodiscard]] const Mannequin* mannequin() const { return own_ ? nullptr : &mannequin_; }
  /// The character's height, in multiples of 1.75 m.
  [[nodiscard]] float stature() const { return stature_; }
  /// What the character is scaled by, to a hundredth.
  [[nodiscard]] float size_of(std::int32_t id) const;

  [[nodiscard]] Pose pose(const Gait& gait, float size, bool has_fallen) const;
  [[nodiscard]] Pose pose_of(const Person& person) const;
  /// Where each joint is bound, from its parent.
  [[nodiscard]] Pose rest() const;
  /// Whether any pose moves a joint from its place at rest, and does not only turn it.
  [[nodiscard]] bool slides(std::size_t joint) const;

 private:
  const std::optional<RiggedCharacter>& own_;
  Mannequin mannequin_;
  Pose standing_;  ///< Of the scene's own character.
  float stature_ = 1;
};

}  // namespace throng::figure
