#pragma once

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <functional>
#include <iterator>
#include <string>
#include <utility>

namespace throng::exports {

/// Text that is handed on in pieces. What has not been flushed is lost.
class Text {
 public:
  using Sink = std::function<void(std::string_view)>;

  explicit Text(Sink sink) : sink_(std::move(sink)) {}

  Text& operator<<(std::string_view more) {
    constexpr std::size_t piece = 1 << 16;
    buffer_ += more;
    if (buffer_.size() > piece) flush();
    return *this;
  }

  template <class... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    *this << fmt::format(format, std::forward<Values>(values)...);
  }

  /// With no trailing zeros. It goes through integers, which print several times faster.
  Text& number(double value, int decimals = 0) {
    constexpr std::array<std::int64_t, 8> powers{1,      10,      100,       1000,
                                                 10'000, 100'000, 1'000'000, 10'000'000};
    const std::int64_t one = powers[static_cast<std::size_t>(decimals)];
    const std::int64_t ticks = std::llrint(value * static_cast<double>(one));
    std::array<char, 48> letters{'-'};
    constexpr int longest = 20;
    char* end = letters.data() + (ticks < 0 ? 1 : 0);
    end = std::to_chars(end, end + longest, std::abs(ticks / one)).ptr;
    if (const std::int64_t fraction = std::abs(ticks % one); fraction != 0) {
      char* const point = end;
      end = std::to_chars(end, end + longest, one + fraction).ptr;
      *point = '.';
      while (end[-1] == '0') --end;
    }
    return *this << std::string_view(letters.data(), end);
  }

  void flush() {
    sink_(buffer_);
    buffer_.clear();
  }

 private:
  Sink sink_;
  std::string buffer_;
};

}  // namespace throng::exports
