#include "base/units.hpp"

#include <gtest/gtest.h>

namespace throng {
namespace {

double size_of(std::string_view text, std::span<const Unit> among) {
  const Unit* unit = find_unit(text, among);
  return unit != nullptr ? unit->size() : 0;
}

TEST(Units, CasePunctuationAndALeadingInMakeNoDifference) {
  for (const char* text : {"cm", "(CM)", "/cm", "[in cm]", "_centimetres", " in centimeters"}) {
    EXPECT_EQ(size_of(text, units::lengths), 0.01) << text;
  }
  EXPECT_EQ(size_of("(km/h)", units::speeds), 10.0 / 36);
}

TEST(Units, InAloneMeansInches) {
  for (const char* text : {"in", "inches", "in inches"}) {
    EXPECT_EQ(size_of(text, units::lengths), 0.0254) << text;
  }
}

TEST(Units, OnlyThoseOfTheRightKindAreFound) {
  EXPECT_EQ(size_of("min", units::times), 60);
  for (const char* text : {"", "-", "px", "min", "m/s"}) {
    EXPECT_EQ(find_unit(text, units::lengths), nullptr) << text;
  }
}

}  // namespace
}  // namespace throng
