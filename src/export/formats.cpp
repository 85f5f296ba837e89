#include "export/formats.hpp"

#include <fmt/core.h>

#include <array>

#include "throng/error.hpp"

namespace throng::exports {

namespace {
constexpr std::array formats{&cache::cache_format, &text_format, &usda_format,
                             &usd_format,          &glb_format,  &gltf_format,
                             &sqlite_format,       &csv_format,  &wkt_format};
}

const cache::Format& format_of(const std::filesystem::path& path) {
  for (const cache::Format* format : formats) {
    if (format->ending == cache::ending_of(path)) return *format;
  }
  throw InputError(fmt::format("cannot write \"{}\": the ending chooses the format, and must be {}",
                               path.string(), describe_formats()));
}

std::string describe_formats() {
  std::string text;
  for (std::size_t k = 0; k < formats.size(); ++k) {
    const bool has_twin =
        k + 1 < formats.size() && formats[k + 1]->description == formats[k]->description;
    text += has_twin ? fmt::format("{} or ", formats[k]->ending)
                     : fmt::format("{} ({}), ", formats[k]->ending, formats[k]->description);
  }
  return text.substr(0, text.size() - 2);
}

}  // namespace throng::exports
