#include "base/units.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace throng {

const Unit* find_unit(std::string_view text, std::span<const Unit> among) {
  const std::string word = bare(text);
  const auto found = std::ranges::find_if(among, [&](const Unit& unit) {
    const std::string name = bare(unit.name);
    return word == name || word == "in" + name;
  });
  return found == among.end() ? nullptr : &*found;
}

}  // namespace throng
