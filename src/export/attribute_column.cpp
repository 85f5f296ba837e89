#include "export/attribute_column.hpp"

#include <algorithm>
#include <set>

#include "cache/attributes.hpp"
#include "cache/frame_codec.hpp"

namespace throng::exports {

void AttributeColumn::put(Text& out, float value) const {
  if (std::isnan(value)) value = 0;  // As in a cache.
  if (is_whole) {
    out.number(std::clamp<double>(value, -cache::most_steps, cache::most_steps));
  } else {
    out.print("{}", value);
  }
}

std::vector<AttributeColumn> attribute_columns(const SceneInfo& scene,
                                               const std::vector<std::string_view>& taken) {
  std::set<std::string> used(taken.begin(), taken.end());
  for (const Attribute& attribute : scene.attributes) used.insert(attribute.name);
  std::vector<AttributeColumn> columns;
  for (const Attribute& attribute : scene.attributes) {
    std::string name = attribute.name;
    if (std::ranges::count(taken, name) > 0) {
      while (!used.insert(name).second) name += '_';
    }
    columns.push_back({name, attribute.unit, attribute.resolution, cache::is_whole(attribute)});
  }
  return columns;
}

}  // namespace throng::exports
