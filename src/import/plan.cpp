#include "import/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/limits.hpp"
#include "base/text.hpp"

namespace throng::imports {

Location PlanFile::at_byte(std::size_t offset) const {
  return where(1 + count_line_breaks(std::string_view(bytes).substr(0, offset)));
}

double PlanFile::scale(const std::string& cause, double guess) const {
  if (!options.scale) {
    throw Ambiguity(where(), cause, "scale",
                    fmt::format("{:.4g}", std::clamp(guess, limits::min_scale, limits::max_scale)));
  }
  return *options.scale;
}

void PlanFile::check_vertices(std::size_t count, int line) const {
  if (count > limits::vertices) {
    where(line).fail(
        fmt::format("it has more than {} vertices, which is the limit: crop or simplify it",
                    grouped(limits::vertices)));
  }
}

}  // namespace throng::imports
