#pragma once

// Numbers as spreadsheets write them, in any country.

#include <cmath>
#include <optional>
#include <string_view>

namespace throng {

/// What a cell says, taken alone.
struct Decimal {
  double value = 0;
  char decimal_mark = 0;  ///< '.' or ','; 0 if the cell does not show which is in use.
  char group_mark = 0;    ///< '.' or ',', where one separates thousands beyond doubt.
  /// '.' or ',' in a cell such as "1,234". `value` takes it for the decimal mark, but if it
  /// separates thousands, the cell means `whole_value`.
  char doubtful_mark = 0;

  [[nodiscard]] double whole_value() const { return std::round(value * 1000); }
};

/// Empty unless the cell is a finite number. Thousands may be set apart by points, commas, spaces
/// or apostrophes.
std::optional<Decimal> parse_decimal(std::string_view cell);

/// The marks that the numbers of one file use beyond doubt.
class NumberStyle {
 public:
  void learn(const Decimal& number);

  /// True if no cell has shown a decimal mark.
  [[nodiscard]] bool unknown() const { return !point_.decimal && !comma_.decimal; }

  /// The value of a doubtful number, if the other cells settle it.
  [[nodiscard]] std::optional<double> settle(const Decimal& number) const;

 private:
  struct Uses {
    bool decimal = false, group = false;
  };
  Uses point_, comma_;
};

}  // namespace throng
