#pragma once

// The pieces that error messages are made of.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "throng/set.hpp"

namespace throng {

using Names = std::vector<std::string>;

/// Safe to print: on one line, free of control characters, and cut short after `bytes`.
std::string excerpt(std::string_view text, std::size_t bytes = 60);

/// An excerpt in double quotes.
std::string quote(std::string_view text);

/// "20,000,000".
std::string grouped(std::int64_t number);

/// "(15, 5)", to a tenth of a millimetre.
std::string coordinates(double x, double y);
template <class Place = Point>
std::string coordinates(Place point) {
  return coordinates(point.x, point.y);
}

/// The characters to add, drop, change or swap to turn one text into the other.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// The name that `word` may be a slip for.
std::optional<std::string> nearest(std::string_view word, const Names& known);

/// The way out of an unknown word: `did you mean "exit"?`, or else the names to choose from.
std::string suggest(std::string_view word, const Names& known);

}  // namespace throng
