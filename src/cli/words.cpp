#include "cli/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace throng::cli {
namespace {

/// Three figures, a space and a metric prefix, if one is needed.
std::string with_prefix(double value) {
  constexpr std::array prefixes{"", "k", "M", "G", "T", "P", "E"};
  std::size_t prefix = 0;
  for (; value >= 999.5 && prefix + 1 < prefixes.size(); ++prefix) value /= 1000;
  return fmt::format("{:.3g} {}", value, prefixes[prefix]);
}

}  // namespace

std::string_view name_of(Backend backend) {
  constexpr std::array names{"auto", "cuda", "cpu", "reference"};
  return names.at(static_cast<std::size_t>(backend));
}

std::string grouped(std::int64_t number) {
  if (std::abs(number) < 1000) return std::to_string(number);
  return fmt::format("{},{:03}", grouped(number / 1000), std::abs(number % 1000));
}

std::string counted(std::int64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
}

std::string people_text(std::int64_t number) {
  return grouped(number) + (number == 1 ? " person" : " people");
}

std::string size_text(double bytes) { return with_prefix(bytes) + "B"; }

std::string rate_text(double agent_steps_per_second) {
  const std::string figure = with_prefix(agent_steps_per_second);
  return figure + (figure.ends_with(' ') ? "" : " ") + "agent-steps/s";
}

std::string clock_text(double seconds) {
  if (seconds < 1) return fmt::format("{:.3g} ms", std::min(1000 * seconds, 999.0));
  if (seconds < 10) return fmt::format("{:.1f} s", seconds);
  const std::int64_t whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

std::string listed(const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text += (text.empty() ? "" : ", ") + item;
  return text;
}

}  // namespace throng::cli
