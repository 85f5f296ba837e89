#include "cli/progress.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "cli/console.hpp"
#include "cli/words.hpp"

namespace throng::cli {
namespace {

constexpr double redraw_seconds = 0.2;

std::size_t terminal_columns() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Progress::Progress() : on_terminal_(::isatty(STDERR_FILENO) == 1) {}

Progress::~Progress() {
  if (width_ > 0) print_aside(fmt::format("\r{:{}}\r", "", width_));
}

bool Progress::due() const { return on_terminal_ && since_shown_.seconds() >= redraw_seconds; }

void Progress::show(double share, std::string_view detail) {
  std::string line = fmt::format("{:3.0f}%", std::floor(100 * share));
  if (share > 0) line += fmt::format(", about {} left", clock_text(seconds() * (1 / share - 1)));
  line += fmt::format(": {}", detail);
  // Blanks cover the last line. One that wrapped could not be redrawn, so it is cut short.
  width_ = std::min(std::max(width_, line.size()), terminal_columns() - 1);
  line.resize(width_, ' ');
  print_aside("\r" + line);
  since_shown_ = {};
}

}  // namespace throng::cli
