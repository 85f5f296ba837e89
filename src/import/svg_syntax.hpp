#pragma once

// The small languages within SVG's attributes.

#include <stdexcept>
#include <string_view>

#include "import/paths.hpp"

namespace throng::imports::svg {

/// The message says what is wrong with the attribute.
class Flaw : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

std::vector<double> read_numbers(std::string_view text);
/// In user units, of which there are 96 to the inch. A percentage is of `whole`, and no text is 0.
double read_length(std::string_view text, double whole);
/// The attribute, or the property of CSS. Percentages are of `size`.
Affine read_transform(std::string_view text, world::Point size);
/// The property `transform-origin`, from the corner of a box of that size.
world::Point read_origin(std::string_view text, world::Point size);
/// Takes a `viewBox` into the box from (0, 0) to `size`, as `preserveAspectRatio` says.
Affine fit_view(const world::Box& view, world::Point size, std::string_view aspect);
world::Lines read_path(std::string_view text);

}  // namespace throng::imports::svg
