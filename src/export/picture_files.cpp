#include "export/picture_files.hpp"

#include <fmt/core.h>
#include <png.h>

#include <charconv>

#include "throng/error.hpp"

namespace throng::exports {

std::string to_png(const Pixels& pixels) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = static_cast<png_uint_32>(pixels.width);
  image.height = static_cast<png_uint_32>(pixels.height);
  image.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.rgb.data(), 0, nullptr) ==
      0) {
    throw Error(fmt::format("cannot encode a PNG: {}", image.message));
  }
  bytes.resize(size);
  return bytes;
}

bool has_place_for_number(const std::filesystem::path& pattern) {
  return pattern.filename().string().find('#') != std::string::npos;
}

std::filesystem::path with_number(const std::filesystem::path& pattern, std::int64_t number) {
  if (!has_place_for_number(pattern)) return pattern;
  std::string name = pattern.filename().string();
  const std::size_t end = name.rfind('#') + 1;
  const std::size_t start = name.find_last_not_of('#', end - 1) + 1;
  return pattern.parent_path() /
         name.replace(start, end - start, fmt::format("{:0{}}", number, end - start));
}

std::optional<std::int64_t> number_in(const std::filesystem::path& pattern,
                                      const std::filesystem::path& file) {
  const std::string model = pattern.filename().string();
  const std::string name = file.filename().string();
  if (!has_place_for_number(pattern) || name.size() < model.size()) return std::nullopt;
  const std::size_t last = model.rfind('#');
  const char* const start = name.data() + (model.find_last_not_of('#', last) + 1);
  std::int64_t number = 0;
  std::from_chars(start, name.data() + name.size() - (model.size() - 1 - last), number);
  return with_number(model, number) == name ? std::optional(number) : std::nullopt;
}

}  // namespace throng::exports
