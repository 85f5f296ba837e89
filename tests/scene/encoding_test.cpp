#include <gtest/gtest.h>

#include <string_view>

#include "base/decode.hpp"
#include "tests/scene/support.hpp"

namespace throng::scene::test {
namespace {

/// UTF-16 or UTF-32, for characters that fit in one unit.
std::string widen(std::u32string_view text, unsigned bytes, bool big_endian) {
  std::string result;
  for (const char32_t code : text) {
    for (unsigned i = 0; i < bytes; ++i) {
      result += static_cast<char>(code >> (8 * (big_endian ? bytes - 1 - i : i)));
    }
  }
  return result;
}

std::string decoded(const std::string& bytes, const Names& expected = {}) {
  std::vector<std::string> warnings;
  return decode(bytes, "a.csv", warnings, expected);
}

TEST(Encoding, Utf16AndUtf32AreReadWithOrWithoutAMark) {
  for (const unsigned bytes : {2U, 4U}) {
    for (const bool big_endian : {false, true}) {
      for (const char32_t* text :
           {U"x,y,goal\r\n1,2,Süd 東\r\n", U"\ufeffx,y,goal\r\n1,2,Süd 東\r\n"}) {
        EXPECT_EQ(decoded(widen(text, bytes, big_endian)), "x,y,goal\n1,2,Süd 東\n");
      }
    }
  }
}

TEST(Encoding, MarksAndLineEndsAreRemoved) {
  EXPECT_EQ(decoded("\ufeffa\r\nb\rc\r\rd\n\x1a"), "a\nb\nc\n\nd\n");
}

TEST(Encoding, ACodePageIsReadWithAWarning) {
  std::vector<std::string> warnings;
  EXPECT_EQ(decode("x\nS\xfc"
                   "d \x80",
                   "a.csv", warnings),
            "x\nSüd €");
  expect_says(warnings.at(0), "a.csv:2: the text is not UTF-8, and was read as WINDOWS-1252");
}

TEST(Encoding, TheNamesOfGoalsChooseTheCodePage) {
  EXPECT_EQ(decoded("wyj\x9c"
                    "cie",
                    {"Wyjście"}),
            "wyjście");
  EXPECT_EQ(decoded("\xe2\xfb\xf5\xee\xe4", {"выход"}), "выход");
  EXPECT_EQ(decoded("\x8f\x6f\x8c\xfb", {"出口"}), "出口");
  EXPECT_EQ(decoded("T\x81r", {"Tür"}), "Tür");
}

TEST(Encoding, WhatIsNotTextIsRefused) {
  const auto error = [](const std::string& bytes) {
    return error_from([&] { return decoded(bytes); });
  };
  expect_says(error("PK\3\4"), "a.csv: this is a workbook");
  expect_says(error(std::string("x,y\n1,2\n") + '\0'), "a.csv:3: this is not a text file");
  expect_says(error(widen(U"\ufeffx\ny", 2, false) + 'z'), "a.csv:2: the text starts as UTF-16LE");
}

TEST(Encoding, SceneWktAndPeopleAreAllDecoded) {
  const Folder folder;
  folder.write("plan.wkt", widen(U"POLYGON ((0 0, 4 0,\r\n4 2, 0 2, 0 0))\r\n", 2, true));
  folder.write("people.csv", "x;y;goal\r\n1;1;T\xfcr\r\n");
  const Spec spec = folder.read(
      widen(U"\ufeffformat\u00a0= 1\r\nduration = 9\r\n[world]\r\nfile = 'plan.wkt'\r\n[[goal]]\r\n"
            U"name = 'Tür'\r\narea = 'POINT (3 1)'\r\n[[crowd]]\r\npeople = 'people.csv'\r\n",
            2, false));
  EXPECT_EQ(area_of(spec.walkable), 8);
  EXPECT_EQ(spec.goals.at(0).name, "Tür");
  EXPECT_EQ(spec.crowds.at(0).rows.at(0).goal, 0);
}

}  // namespace
}  // namespace throng::scene::test
