#include "cli/output_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "export/formats.hpp"
#include "throng/error.hpp"

namespace throng::cli {

void OutputChoice::set_region(const std::string& text) {
  std::array<double, 4> box{};
  const std::string ended = text + ',';
  const char* next = ended.data();
  const char* const end = next + ended.size();
  const bool is_read = std::ranges::all_of(box, [&](double& value) {
    const std::from_chars_result result = std::from_chars(next, end, value);
    next = std::min(result.ptr + 1, end);
    return result.ec == std::errc{} && *result.ptr == ',' && std::isfinite(value);
  });
  if (!is_read || next != end || box[0] >= box[2] || box[1] >= box[3]) {
    throw InputError(fmt::format(
        "--region must be the least x and y and then the greatest, such as 0,-5,20,5, not \"{}\"",
        text));
  }
  region = box;
}

void OutputChoice::check() const {
  bool has_usd = false;
  bool has_csv = false;
  for (const std::filesystem::path& path : files) {
    const cache::Format* const format = &exports::format_of(path);
    has_usd = has_usd || format == &exports::usda_format || format == &exports::usd_format;
    has_csv = has_csv || format == &exports::csv_format;
  }
  if ((y_is_up || unit) && !has_usd && !has_csv)
    throw InputError(
        "--up and --unit are for USD and CSV: the other formats fix their axes, and are in metres");
  if ((usd || clip_frames) && !has_usd)
    throw InputError("--usd and --clip-frames need an output that ends in .usda or .usd");
  if (clip_frames && usd == cache::UsdForm::skel)
    throw InputError("--clip-frames is for --usd instancer or points, not skel");
  if ((region || frames.first) && files.empty())
    throw InputError("--frames and --region choose what -o writes, and there is no -o");
}

cache::WriteOptions OutputChoice::options(double usual_fps) const {
  return {fps.value_or(usual_fps), y_is_up.value_or(false), unit.value_or(1),
          usd.value_or(cache::UsdForm::instancer), clip_frames.value_or(0)};
}

}  // namespace throng::cli
