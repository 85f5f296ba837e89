#pragma once

// What someone looks like follows from their id alone.

#include <optional>
#include <vector>

#include "figure/mannequin_mesh.hpp"
#include "throng/set.hpp"

namespace throng::figure {

inline constexpr int outfits = 12;
/// Of `height_of`.
inline constexpr float mean_height = 0.975F;

int outfit_of(std::int32_t id);
/// In multiples of 1.75 m.
float height_of(std::int32_t id);

/// Linear. Nothing for a part that the outfit lacks. `tint` covers the clothes.
std::optional<glm::vec3> colour_of(int outfit, Material material, std::optional<Colour> tint);
/// Of a vertex of a user's character, whose pattern of light and dark a tint keeps.
glm::vec3 colour_of(const RiggedCharacter::Vertex& vertex, std::optional<Colour> tint);

/// Who has which of `Set::tints`, as runs of ids.
class Tints {
 public:
  /// It ends where the next one starts.
  struct Run {
    std::int32_t first_id;
    int tint;  ///< -1 for none.
  };

  explicit Tints(const std::vector<Tint>& tints);

  /// In order, from id 0.
  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] int of(std::int32_t id) const;

 private:
  std::vector<Run> runs_;
};

}  // namespace throng::figure
