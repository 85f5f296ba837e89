#pragma once

// The pieces of OpenUSD's text format.

#include <string>
#include <vector>

#include "export/mesh.hpp"
#include "export/space.hpp"
#include "export/text.hpp"

namespace throng::exports::usd {

std::string string_of(std::string_view text);
/// Letters, digits and underscores only.
std::string identifier(std::string_view name);

void put(Text& out, glm::dvec3 vector, int decimals);
inline void put(Text& out, glm::vec3 vector, int decimals) {
  put(out, glm::dvec3(vector), decimals);
}
void put(Text& out, glm::quat turn, int decimals = 5);

template <class Items, class PutItem>
void put_list(Text& out, const Items& items, PutItem put_item) {
  const char* separator = "";
  out << "[";
  for (const auto& item : items) {
    out << std::exchange(separator, ",");
    put_item(item);
  }
  out << "]";
}

/// These write attributes of a mesh: its points and normals, and its faces and colours.
void put_shape(Text& out, const Mesh& mesh, const Space& space);
void put_surface(Text& out, const Mesh& mesh);
void put_extent(Text& out, glm::dvec3 low, glm::dvec3 high, const Space& space);

/// Some readers ignore animated visibility, so what is hidden is also scaled to next to nothing.
void put_presence(Text& out, const std::vector<std::pair<std::int64_t, bool>>& shown, float size);

/// A change between two frames comes this long before the later one.
inline constexpr double instant = 0.001;

inline constexpr const char* paint = "rel material:binding = </Shot/Paint>\n";
inline constexpr const char* binds_paint = R"(prepend apiSchemas = ["MaterialBindingAPI"])";

}  // namespace throng::exports::usd
