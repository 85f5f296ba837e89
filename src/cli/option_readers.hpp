#pragma once

// Options whose values are checked as they are read. Each throws `InputError`.

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <algorithm>
#include <charconv>
#include <string>
#include <vector>

#include "throng/error.hpp"

namespace throng::cli {

using Text = const std::string&;

/// CLI11's own conversion lets "nan" through a range, reads "010" as 8, and wraps "-1" round.
template <class Number, class Target>
CLI::Option* add_number(CLI::App& command, Text flag, Target& target, Number least, Number most,
                        Text help) {
  const auto read = [&target, flag, least, most](Text text) {
    Number value{};
    const char* const end = text.data() + text.size();
    const std::from_chars_result result = std::from_chars(text.data(), end, value);
    if (result.ec != std::errc{} || result.ptr != end || !(value >= least && value <= most)) {
      throw InputError(fmt::format("{} must be a {}number from {} to {}, not \"{}\"", flag,
                                   std::is_integral_v<Number> ? "whole " : "", least, most, text));
    }
    target = value;
  };
  return command.add_option_function<std::string>(flag, read, help)->type_name("N");
}

template <class Target>
CLI::Option* add_text(CLI::App& command, Text name, Text kind, Target& target, Text help) {
  const auto read = [&target, name](Text text) {
    if (text.empty()) throw InputError(name + " cannot be empty");
    target = text;
  };
  return command.add_option_function<std::string>(name, read, help)->type_name(kind);
}

/// Calls `choose` with the index of the name that was given.
template <class Choose>
CLI::Option* add_choice(CLI::App& command, Text flag, const std::vector<std::string>& names,
                        const Choose& choose, Text help) {
  std::string all;
  for (const std::string& name : names) all += (all.empty() ? "" : "|") + name;
  const auto read = [=](Text text) {
    const auto found = std::find(names.begin(), names.end(), text);
    if (found == names.end())
      throw InputError(fmt::format("{} must be one of {}, not \"{}\"", flag, all, text));
    choose(static_cast<std::size_t>(found - names.begin()));
  };
  return command.add_option(flag)->description(help)->each(read)->type_name(all);
}

}  // namespace throng::cli
