#pragma once

#include <utility>

#include "export/mesh.hpp"
#include "export/space.hpp"
#include "figure/poser.hpp"
#include "figure/wardrobe.hpp"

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
  [[nodiscard]] const RiggedCharacter& character() const { return poser_.character(); }
  /// Its height, in multiples of 1.75 m.
  [[nodiscard]] float stature() const { return poser_.stature(); }
  [[nodiscard]] Look look_of(std::int32_t id) const;
  [[nodiscard]] float size_of(std::int32_t id) const { return poser_.size_of(id); }
  [[nodiscard]] static int page_of(const Person& person);

  /// As it is bound.
  [[nodiscard]] Mesh mesh(Look look) const;
  /// Points and normals only.
  [[nodiscard]] Mesh page(int number) const;

  /// As `figure::Poser` has them.
  [[nodiscard]] figure::Pose pose_of(const Person& person) const {
    return converted(poser_.pose_of(person));
  }
  [[nodiscard]] figure::Pose rest() const { return converted(poser_.rest()); }
  [[nodiscard]] bool slides(std::size_t joint) const { return poser_.slides(joint); }

 private:
  [[nodiscard]] figure::Pose converted(figure::Pose pose) const;

  const Set& set_;
  const Space& space_;
  figure::Poser poser_;
  figure::Tints tints_;
};

}  // namespace throng::exports
