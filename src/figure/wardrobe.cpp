#include "figure/wardrobe.hpp"

#include <algorithm>
#include <tuple>

#include "figure/palette.hpp"

namespace throng::figure {
namespace {

/// As `chances` in viewer/shaders/scene.glsl.
glm::vec4 chances(std::int32_t id, std::uint32_t purpose) {
  std::uint32_t word = static_cast<std::uint32_t>(id) * 8 + purpose + 0x9E3779B9U;
  word = (word ^ word >> 16) * 0x7FEB352DU;
  word = (word ^ word >> 15) * 0x846CA68BU;
  return glm::unpackUnorm4x8(word ^ word >> 16);
}

struct Outfit {
  enum Has { short_sleeves = 1, long_hair = 2, skirt = 4, bag = 8, cap = 16 };

  std::uint32_t skin, hair, top, bottom;
  int has;
};

constexpr std::array<Outfit, outfits> wardrobe{{
    {0xDDAE90, 0x453022, 0x1F2B45, 0x383A3F, 0},
    {0x8A5F48, 0x161312, 0xE4E2DC, 0x2F4262, Outfit::short_sleeves},
    {0xD6A586, 0xA88750, 0xB0332E, 0x1B1C20, Outfit::long_hair | Outfit::skirt},
    {0xB98866, 0x1E1815, 0x4F5A3C, 0x222B3F, Outfit::bag},
    {0x5E3E30, 0x161312, 0xD9AE3C, 0x26272B, Outfit::long_hair},
    {0xDDAE90, 0x9B9893, 0x6D7178, 0x1B1C20, 0},
    {0xC79873, 0x2E2018, 0x3C6FAE, 0x9A8A6C, Outfit::short_sleeves | Outfit::cap},
    {0xD6A586, 0x7A3F22, 0x2F5545, 0x4C6688, Outfit::long_hair | Outfit::bag},
    {0x9C7054, 0x1E1815, 0x24262B, 0x2F4262, 0},
    {0xC79873, 0x161312, 0xD8CBB0, 0x4A4A3A,
     Outfit::long_hair | Outfit::skirt | Outfit::short_sleeves},
    {0x6E4A38, 0x161312, 0x6E2630, 0x383A3F, Outfit::short_sleeves},
    {0xDDAE90, 0x654630, 0x86A9CF, 0x222B3F, 0},
}};

Colour unpacked(std::uint32_t rgb) {
  return {static_cast<std::uint8_t>(rgb >> 16), static_cast<std::uint8_t>(rgb >> 8),
          static_cast<std::uint8_t>(rgb)};
}

}  // namespace

int outfit_of(std::int32_t id) { return static_cast<int>(chances(id, 2).y * 0.999F * outfits); }

float height_of(std::int32_t id) {
  // As `figure_of` in viewer/shaders/figure.glsl.
  const glm::vec4 body = chances(id, 0);
  return (body.x < 0.5F ? 1.01F : 0.94F) + 0.085F * (body.y + body.z - 1);
}

std::optional<glm::vec3> colour_of(int outfit, Material material, std::optional<Colour> tint) {
  const Outfit& worn = wardrobe.at(static_cast<std::size_t>(outfit));
  const auto own = [](std::uint32_t rgb) { return linear(unpacked(rgb)); };
  const glm::vec3 top = tint ? linear(*tint) : own(worn.top);
  const glm::vec3 bottom = tint ? 0.6F * top : own(worn.bottom);
  const glm::vec3 hair = (worn.has & Outfit::cap) != 0 ? 0.5F * top : own(worn.hair);
  const auto with = [&](Outfit::Has part, glm::vec3 colour) {
    return (worn.has & part) != 0 ? std::optional(colour) : std::nullopt;
  };
  switch (material) {
    case Material::skin:
      return own(worn.skin);
    case Material::hair:
      return hair;
    case Material::top:
      return top;
    case Material::sleeve:
      return with(Outfit::short_sleeves, own(worn.skin)).value_or(top);
    case Material::trousers:
      return bottom;
    case Material::trouser_leg:
      return with(Outfit::skirt, own(worn.skin)).value_or(bottom);
    case Material::long_hair:
      return with(Outfit::long_hair, hair);
    case Material::skirt:
      return with(Outfit::skirt, bottom);
    case Material::bag:
      return with(Outfit::bag, 0.4F * (top + bottom));
    case Material::peak:
      return with(Outfit::cap, hair);
    case Material::shoe:
    case Material::dark:
      break;
  }
  return glm::vec3(0.02F, 0.015F, 0.012F);
}

glm::vec3 colour_of(const RiggedCharacter::Vertex& vertex, std::optional<Colour> tint) {
  const glm::vec3 own = linear(vertex.colour);
  return tint ? linear(*tint) * (0.35F + 0.65F * (own.r + own.g + own.b) / 3) : own;
}

Tints::Tints(const std::vector<Tint>& tints) : runs_{{0, -1}} {
  // Where each run of a tint's ids starts (+1) and ends (-1): there are far fewer than ids.
  std::vector<std::tuple<std::int32_t, std::size_t, int>> edges;
  for (std::size_t k = 0; k < tints.size(); ++k) {
    for (const std::int32_t id : tints[k].ids) {
      if (!edges.empty() && edges.back() == std::tuple(id, k, -1)) {
        edges.pop_back();
      } else {
        edges.emplace_back(id, k, 1);
      }
      if (id < INT32_MAX) edges.emplace_back(id + 1, k, -1);
    }
  }
  std::ranges::sort(edges);
  std::vector<int> open(tints.size());
  for (const auto& [id, k, step] : edges) {
    open[k] += step;
    // Someone's latest tint overrules the others.
    auto tint = static_cast<int>(open.size()) - 1;
    while (tint >= 0 && open[static_cast<std::size_t>(tint)] <= 0) --tint;
    if (!runs_.empty() && runs_.back().first_id == id) runs_.pop_back();
    if (runs_.empty() || runs_.back().tint != tint) runs_.push_back({id, tint});
  }
}

int Tints::of(std::int32_t id) const {
  return std::prev(std::ranges::upper_bound(runs_, id, {}, &Run::first_id))->tint;
}

}  // namespace throng::figure
