#pragma once

// Units as the headings of users' tables spell them.

#include <array>
#include <span>
#include <string_view>

namespace throng {

struct Unit {
  std::string_view name;
  /// A value times `numerator`, over `denominator`, is in metres and seconds. Unlike a product with
  /// 0.01, that makes of 35 cm the very number that "0.35" spells.
  double numerator = 1, denominator = 1;
  /// False for further spellings, which messages do not offer.
  bool is_usual = true;

  [[nodiscard]] double size() const { return numerator / denominator; }
};

namespace units {

inline constexpr auto lengths = std::to_array<Unit>({{"m"},
                                                     {"cm", 1, 100},
                                                     {"mm", 1, 1000},
                                                     {"km", 1000, 1},
                                                     {"ft", 3048, 10000},
                                                     {"metres"},
                                                     {"meters"},
                                                     {"centimetres", 1, 100, false},
                                                     {"centimeters", 1, 100, false},
                                                     {"millimetres", 1, 1000, false},
                                                     {"millimeters", 1, 1000, false},
                                                     {"feet", 3048, 10000, false},
                                                     {"in", 254, 10000, false},
                                                     {"inches", 254, 10000, false}});
inline constexpr auto times = std::to_array<Unit>(
    {{"s"}, {"ms", 1, 1000}, {"min", 60, 1}, {"h", 3600, 1}, {"sec"}, {"seconds"}});
inline constexpr auto speeds = std::to_array<Unit>(
    {{"m/s"}, {"cm/s", 1, 100}, {"km/h", 10, 36}, {"ft/s", 3048, 10000}, {"mps"}});

}  // namespace units

/// Reads "cm", "(CM)", "/cm" and "in cm". Null for text that names none of `among`.
const Unit* find_unit(std::string_view text, std::span<const Unit> among);

}  // namespace throng
