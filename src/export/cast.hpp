#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "export/mannequin.hpp"
#include "export/space.hpp"

namespace throng::exports {

/// Who looks how: the scene's own character or the built-in one, in an output's space.
class Cast {
 public:
  /// An outfit, and one more than the index of a tint.
  using Look = std::pair<int, int>;

  /// The poses of a flipbook: standing, fallen, and then a cycle at each of a few speeds.
  static constexpr int phases = 24, paces = 4, pages = 2 + phases * paces;

  Cast(const SceneInfo& scene, const Space& space);

  /// Its own points are in the scene's axes.
  [[nodiscard]] const RiggedCharacter& character() const;
  /// Its height, in multiples of 1.75 m.
  [[nodiscard]] float stature() const { return stature_; }
  [[nodiscard]] Look look_of(std::int32_t id) const;
  [[nodiscard]] float size_of(std::int32_t id) const;
  [[nodiscard]] static int page_of(const Person& person);

  /// As it is bound.
  [[nodiscard]] Mesh mesh(Look look) const;
  /// Points and normals only.
  [[nodiscard]] Mesh page(int number) const;

  [[nodiscard]] viewer::Pose pose_of(const Person& person) const;
  /// Where each joint is bound, from its parent.
  [[nodiscard]] viewer::Pose rest() const;
  /// Whether any pose moves a joint from its place at rest, and does not only turn it.
  [[nodiscard]] bool slides(std::size_t joint) const;

 private:
  [[nodiscard]] viewer::Pose pose(const Gait& gait, float size, bool has_fallen) const;
  [[nodiscard]] viewer::Pose converted(viewer::Pose pose) const;

  const Set& set_;
  const Space& space_;
  Mannequin mannequin_;
  viewer::Pose standing_;  ///< Of the scene's own character.
  float stature_ = 1;
  std::vector<int> tints_;  ///< By id; empty if there are none.
};

}  // namespace throng::exports
