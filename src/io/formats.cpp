#include "io/formats.hpp"

#include <fmt/core.h>

#include <array>
#include <cctype>

#include "throng/error.hpp"

namespace throng::io {

namespace {
constexpr std::array formats{&cache_format, &text_format};
}

std::string ending_of(const std::filesystem::path& path) {
  std::string ending = path.extension().string();
  for (char& letter : ending) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return ending;
}

const Format& format_of(const std::filesystem::path& path) {
  for (const Format* format : formats) {
    if (format->ending == ending_of(path)) return *format;
  }
  throw InputError(fmt::format("cannot write \"{}\": the ending chooses the format, and must be {}",
                               path.string(), describe_formats()));
}

std::string describe_formats() {
  std::string text;
  for (const Format* format : formats) {
    text += fmt::format("{}{} ({})", text.empty() ? "" : ", ", format->ending, format->description);
  }
  return text;
}

}  // namespace throng::io
