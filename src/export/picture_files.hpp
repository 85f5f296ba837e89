#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>

namespace throng::exports {

/// Red, green and blue, row by row from the top.
struct Pixels {
  int width, height;
  std::span<const std::uint8_t> rgb;
};

/// The bytes of the file.
std::string to_png(const Pixels& pixels);

/// The last run of # in the file's name, as the frame's number with that many digits or more.
std::filesystem::path with_number(const std::filesystem::path& pattern, std::int64_t number);
/// The number that gives `pattern` the name of `file`, if any does. Folders are not compared.
std::optional<std::int64_t> number_in(const std::filesystem::path& pattern,
                                      const std::filesystem::path& file);
bool has_place_for_number(const std::filesystem::path& pattern);

}  // namespace throng::exports
