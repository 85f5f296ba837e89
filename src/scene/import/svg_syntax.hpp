#pragma once

// The small languages within SVG's attributes.

#include <stdexcept>
#include <string_view>

#include "scene/import/paths.hpp"

namespace throng::scene::svg {

/// The message says what is wrong with the attribute.
class Flaw : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

std::vector<double> read_numbers(std::string_view text);
Affine read_transform(std::string_view text);
overlay::Lines read_path(std::string_view text);

}  // namespace throng::scene::svg
