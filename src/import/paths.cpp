#include "import/paths.hpp"

#include <algorithm>
#include <map>
#include <numbers>

namespace throng::imports {

using world::Point;

Affine Affine::turned(double degrees) {
  const double angle = degrees * std::numbers::pi / 180;
  return {{std::cos(angle), std::sin(angle)}, {-std::sin(angle), std::cos(angle)}, {}};
}

void add_arc(const Affine& shape, double start, double sweep, std::vector<Point>& line) {
  constexpr double pieces_in_a_turn = 72;
  const int pieces = static_cast<int>(std::fmin(std::abs(sweep) / (2 * std::numbers::pi), 1) *
                                      (pieces_in_a_turn - 1e-6)) +
                     1;
  for (int k = 0; k <= pieces; ++k) {
    const double angle = start + sweep * k / pieces;
    line.push_back(shape({std::cos(angle), std::sin(angle)}));
  }
}

Rings close_rings(world::Lines lines, double gap) {
  std::erase_if(lines, [](const std::vector<Point>& line) { return line.size() < 2; });
  // Ends by the square that they lie in. End 2k is the start of line k.
  using Square = std::pair<double, double>;
  const auto square_of = [gap](Point point) {
    return Square(std::floor(point.x / gap), std::floor(point.y / gap));
  };
  const auto place_of = [&](std::size_t end) {
    return end % 2 == 0 ? lines[end / 2].front() : lines[end / 2].back();
  };
  std::multimap<Square, std::size_t> ends;
  std::vector<decltype(ends)::iterator> entries;
  for (std::size_t end = 0; end < 2 * lines.size(); ++end) {
    entries.push_back(ends.emplace(square_of(place_of(end)), end));
  }
  std::vector<bool> is_taken(lines.size());
  const auto take = [&](std::size_t line) {
    is_taken[line] = true;
    ends.erase(entries[2 * line]);
    ends.erase(entries[2 * line + 1]);
  };
  const auto nearest_end = [&](Point point, double least) {
    constexpr int most_in_a_square = 64;
    std::optional<std::size_t> found;
    for (const double east : {-1, 0, 1}) {
      for (const double north : {-1, 0, 1}) {
        const Square square(square_of(point).first + east, square_of(point).second + north);
        auto entry = ends.lower_bound(square);
        for (int k = 0; k < most_in_a_square && entry != ends.end() && entry->first == square;
             ++k, ++entry) {
          if (const double apart = distance(point, place_of(entry->second)); apart < least) {
            least = apart;
            found = entry->second;
          }
        }
      }
    }
    return found;
  };

  Rings result;
  for (std::size_t first = 0; first < lines.size(); ++first) {
    if (is_taken[first]) {
      continue;
    }
    take(first);
    std::vector<Point> chain = lines[first];
    const auto opening = [&] {
      return chain.size() > 3 ? distance(chain.front(), chain.back()) : INFINITY;
    };
    while (const auto end = nearest_end(chain.back(), std::min(gap, opening()))) {
      take(*end / 2);
      const std::vector<Point>& next = lines[*end / 2];
      *end % 2 == 0 ? chain.insert(chain.end(), next.begin(), next.end())
                    : chain.insert(chain.end(), next.rbegin(), next.rend());
    }
    (opening() <= gap && world::signed_area(chain) != 0 ? result.rings : result.open)
        .push_back(std::move(chain));
  }
  return result;
}

}  // namespace throng::imports
