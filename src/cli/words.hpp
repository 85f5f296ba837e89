#pragma once

// Numbers and names as people read them.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "throng/backend.hpp"

namespace throng::cli {

/// As --backend spells it.
std::string_view name_of(Backend backend);

/// "20,000".
std::string grouped(std::int64_t number);

/// "1 step", "2,500 steps".
std::string counted(std::int64_t number, std::string_view noun);

/// "1 person", "2,500 people".
std::string people_text(std::int64_t number);

/// "36.2 GB".
std::string size_text(double bytes);

/// "36.2 M agent-steps/s".
std::string rate_text(double agent_steps_per_second);

/// "420 ms", "1.5 s", "12 s", "3 min 5 s", "2 h 10 min".
std::string clock_text(double seconds);

/// "a, b, c".
std::string listed(const std::vector<std::string>& items);

}  // namespace throng::cli
