#pragma once

// The channels that hold the members of `Person`. A new one is a row at the end of the table. What
// a row's name stands for, with its unit and its steps, is part of the format and never changes.

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <string_view>

#include "throng/frame.hpp"

namespace throng::cache {

struct BuiltInChannel {
  enum class Kind {
    required,
    optional,  ///< Without it, people keep the default of `Person`.
    circular,  ///< Optional, and wraps at one unit. Its steps are a power of two.
  };

  std::string_view name, unit;
  std::int32_t steps;  ///< In one unit.
  Kind kind;
  /// In these two, x and y count from the scene's origin. `set` may read what earlier rows have
  /// set.
  double (*get)(const Person&);
  void (*set)(Person&, double);
};

/// The library's arctangent differs between machines, and caches should not.
inline double facing_in_turns(const Person& person) {
  const double x = person.facing_x;
  const double y = person.facing_y;
  const double ratio =
      std::min(std::abs(x), std::abs(y)) / std::max({std::abs(x), std::abs(y), 1e-9});
  // The arctangent's continued fraction, which is within 0.01 degrees up to a ratio of 1.
  const double r2 = ratio * ratio;
  double angle =
      ratio / (1 + r2 / (3 + 4 * r2 / (5 + 9 * r2 / (7 + 16 * r2 / (9 + 25 * r2 / 11)))));
  if (std::abs(y) > std::abs(x)) angle = std::numbers::pi / 2 - angle;
  if (x < 0) angle = std::numbers::pi - angle;
  return std::copysign(angle, y) * (1 / (2 * std::numbers::pi));
}

inline constexpr std::int32_t facing_steps = 1024, phase_steps = 256;

inline void face(Person& person, double turns) {
  static const auto facings = [] {
    std::array<std::array<float, 2>, facing_steps> table{};
    for (std::size_t k = 0; k < table.size(); ++k) {
      const double angle = static_cast<double>(k) * (2 * std::numbers::pi / facing_steps);
      table[k] = {static_cast<float>(std::cos(angle)), static_cast<float>(std::sin(angle))};
    }
    return table;
  }();
  const auto& [x, y] = facings[static_cast<std::size_t>(turns * facing_steps)];
  person.facing_x = x;
  person.facing_y = y;
}

/// By the gait phase as a cache rounds it.
inline bool left_is_planted(const Person& person) {
  return (std::lrint(person.gait_phase * phase_steps) & (phase_steps - 1)) < phase_steps / 2;
}

/// The row for a member that is stored as it is.
template <auto member>
constexpr BuiltInChannel member_channel(std::string_view name, std::string_view unit,
                                        std::int32_t steps, BuiltInChannel::Kind kind) {
  return {name,
          unit,
          steps,
          kind,
          [](const Person& person) { return static_cast<double>(person.*member); },
          [](Person& person, double value) {
            using Member = std::remove_reference_t<decltype(person.*member)>;
            if constexpr (std::is_floating_point_v<Member>) {
              person.*member = static_cast<Member>(value);
            } else {
              person.*member = static_cast<Member>(static_cast<std::int32_t>(value));
            }
          }};
}

/// Feet count from the origin, so a planted one keeps its value.
template <bool planted, auto body, auto left, auto right>
constexpr BuiltInChannel foot_channel(std::string_view name) {
  return {name,
          "m",
          250,
          BuiltInChannel::Kind::optional,
          [](const Person& person) {
            return person.*body +
                   (left_is_planted(person) == planted ? person.*left : person.*right);
          },
          [](Person& person, double value) {
            // This phase has been rounded already.
            ((person.gait_phase < 0.5F) == planted ? person.*left : person.*right) =
                static_cast<float>(value - person.*body);
          }};
}

inline constexpr auto built_in_channels = [] {
  using enum BuiltInChannel::Kind;
  using P = Person;
  return std::to_array<BuiltInChannel>({
      member_channel<&P::x>("x", "m", 1000, required),
      member_channel<&P::y>("y", "m", 1000, required),
      member_channel<&P::vx>("vx", "m/s", 100, optional),
      member_channel<&P::vy>("vy", "m/s", 100, optional),
      {"facing", "turn", facing_steps, circular, facing_in_turns, face},
      member_channel<&P::gait_phase>("gait_phase", "cycle", phase_steps, circular),
      foot_channel<true, &P::x, &P::left_x, &P::right_x>("planted_x"),
      foot_channel<true, &P::y, &P::left_y, &P::right_y>("planted_y"),
      foot_channel<false, &P::x, &P::left_x, &P::right_x>("swinging_x"),
      foot_channel<false, &P::y, &P::left_y, &P::right_y>("swinging_y"),
      member_channel<&P::influence>("influence", "m", 10, optional),
      member_channel<&P::activity>("activity", "", 1, optional),
      {"state", "", 1, optional, [](const P& person) { return person.state + 1.0; },
       [](P& person, double value) { person.state = static_cast<std::int16_t>(value - 1); }},
      member_channel<&P::traits>("traits", "", 1, optional),
  });
}();

/// The size of the table if it has no such row.
constexpr std::size_t built_in_row(std::string_view name) {
  return static_cast<std::size_t>(
      std::ranges::find(built_in_channels, name, &BuiltInChannel::name) -
      built_in_channels.begin());
}

}  // namespace throng::cache
