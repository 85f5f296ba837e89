#include "cli/frame_range.hpp"

#include <fmt/core.h>

#include <charconv>

#include "throng/error.hpp"

namespace throng::cli {

WantedFrames WantedFrames::parse(const std::string& text) {
  const auto refuse = [&] {
    return InputError(fmt::format(
        "--frames must be one frame, such as 240, or a range, such as 240-480 or 240-, not \"{}\"",
        text));
  };
  const auto number = [&](std::string_view digits) {
    std::uint32_t value = 0;
    const char* const end = digits.data() + digits.size();
    const std::from_chars_result result = std::from_chars(digits.data(), end, value);
    if (result.ec != std::errc{} || result.ptr != end) throw refuse();
    return std::int64_t{value};
  };
  const std::size_t dash = text.find('-');
  const std::int64_t from = number(text.substr(0, dash));
  if (dash == std::string::npos) return {from, from};
  if (dash + 1 == text.size()) return {from, std::nullopt};
  const std::int64_t to = number(text.substr(dash + 1));
  if (to < from) throw refuse();
  return {from, to};
}

FrameRange WantedFrames::within(std::int64_t lowest, std::int64_t highest) const {
  if (highest < lowest) throw InputError("no frame falls within the cache at this --fps");
  const FrameRange range{first.value_or(lowest), last.value_or(highest)};
  for (const std::int64_t end : {range.first, range.last}) {
    if (end < lowest || end > highest) {
      throw InputError(fmt::format("--frames asks for frame {}, but there are only {} to {}", end,
                                   lowest, highest));
    }
  }
  return range;
}

}  // namespace throng::cli
