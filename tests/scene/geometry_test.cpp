#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "base/limits.hpp"
#include "tests/scene/support.hpp"

namespace throng::scene::test {
namespace {

using world::Point;

/// The WKT starts on line 4.
std::string world_of(const std::string& wkt) {
  return header + "[world]\nwalkable = '''" + wkt + "'''\n";
}

world::Shape walkable(const std::string& wkt) { return parse(world_of(wkt)).walkable; }

/// A rectangle, turned about zero by the unit vector `turn`, then moved.
std::string ring(Point low, Point high, Point turn = {1, 0}, Point shift = {}) {
  std::string text;
  for (const Point p : {low, Point{high.x, low.y}, high, Point{low.x, high.y}, low}) {
    text += fmt::format("{}{:.6f} {:.6f}", text.empty() ? "(" : ", ",
                        shift.x + std::round((p.x * turn.x - p.y * turn.y) * 1e6) / 1e6,
                        shift.y + std::round((p.x * turn.y + p.y * turn.x) * 1e6) / 1e6);
  }
  return text + ')';
}

Point random_turn(std::mt19937& random) {
  const double t = static_cast<double>(random() % 20001) / 10007 - 1;
  return {(1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)};
}

TEST(Geometry, EverySpellingOfAShapeGivesTheSameRings) {
  for (const char* wkt : {
           "POLYGON ((0 0, 4 0, 4 2, 0 2, 0 0))",
           "polygon((4 2,4 0,0 0,0 2,4 2))",
           "\n Polygon\t(\n(0 0, 4 0, 4 0, 4 2,\n0 2, 0 0, 0 0)\n)\n",
           "POLYGON Z ((0 0 1, 4 0 1, 4 2 1, 0 2 1, 0 0 1))",
           "POLYGONM((0 0 NaN, 4 0 NaN, 4 2 1, 0 2 1, 0 0 1))",
           "POLYGON ZM ((0 0 1 2, 4 0 1 2, 4 2 1 2, 0 2 1 2, 0 0 1 2))",
           "SRID=25832;POLYGON ((−0 0, +4. 0, 4e0\u00a02, .0 2, 0 0))",
           "MULTIPOLYGON (EMPTY, ((0 0, 4 0, 4 2, 0 2, 0 0)))",
           "GEOMETRYCOLLECTION (POINT EMPTY, GEOMETRYCOLLECTION (POLYGON ((0 0,4 0,4 2,0 2,0 0))))",
       }) {
    EXPECT_EQ(to_text(walkable(wkt)), "(-2 -1, 2 -1, 2 1, -2 1)") << wkt;
  }
}

TEST(Geometry, HolesRunClockwise) {
  EXPECT_EQ(to_text(parse(hall).walkable), "(-10 -5, 10 -5, 10 5, -10 5)(4 -1, 4 1, 6 1, 6 -1)");
}

TEST(Geometry, PartsThatOverlapAreUnitedAndOthersStayApart) {
  const world::Shape shape =
      walkable(fmt::format("MULTIPOLYGON (({}), ({}), ({}))", ring({0, 0}, {4, 4}),
                           ring({2, 2}, {6, 6}), ring({8, 0}, {9, 1})));
  EXPECT_EQ(shape.polygons.size(), 2U);
  EXPECT_DOUBLE_EQ(area_of(shape), 29);
}

TEST(Geometry, RoomsThatShareASlantedWallJoinWithoutACrack) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const Point turn = random_turn(random);
    const world::Shape shape =
        walkable(fmt::format("MULTIPOLYGON (({}), ({}), ({}))", ring({0, 0}, {5, 7}, turn),
                             ring({5, 2}, {6, 3}, turn), ring({6, 1}, {9, 8}, turn)));
    ASSERT_EQ(shape.polygons.size(), 1U) << trial;
    ASSERT_EQ(shape.polygons[0].rings.size(), 1U) << trial;
    ASSERT_NEAR(area_of(shape), 57, 1e-3);
  }
}

TEST(Geometry, SurveyCoordinatesGiveTheSameLocalGeometry) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 200; ++trial) {
    const Point turn = trial == 0 ? Point{1, 0} : random_turn(random);
    const auto moved = [&](Point shift) {
      return parse(
          world_of(fmt::format("POLYGON ({}, {})", ring({0.1, 0.3}, {20.9, 10.7}, turn, shift),
                               ring({3.000005, 3}, {4, 4.5}, turn, shift))) +
          goal("g", fmt::format("POLYGON ({})", ring({3.5, -1}, {8, 4}, turn, shift))));
    };
    const Spec near = moved({});
    const Spec far = moved({500'000, 5'700'000});
    ASSERT_EQ(far.origin.x, near.origin.x + 500'000);
    ASSERT_EQ(far.origin.y, near.origin.y + 5'700'000);
    ASSERT_EQ(to_text(far.walkable), to_text(near.walkable));
    ASSERT_EQ(to_text(far.goals[0].area), to_text(near.goals[0].area));
    ASSERT_NEAR(area_of(near.goals[0].area), 4.5 * 3.7 - 0.5, 1e-3);
  }
}

TEST(Geometry, DetailFinerThanTheGridIsNotTheUsersFault) {
  const world::Shape shape =
      walkable(fmt::format("POLYGON ({}, {})", ring({0, 0}, {4, 4}), ring({0.000001, 1}, {1, 2})));
  EXPECT_DOUBLE_EQ(area_of(shape), 15);
}

TEST(Geometry, AreasAreClippedToTheWalkableArea) {
  const Spec spec = parse(hall + goal("g", "POLYGON ((19 4, 25 4, 25 6, 19 6, 19 4))") +
                          "[[crowd]]\ncount = 1\ngoal = 'g'\n"
                          "area = 'POLYGON ((13 -3, 17 -3, 17 7, 13 7, 13 -3))'");
  EXPECT_EQ(to_text(spec.goals.at(1).area), "(9 -1, 10 -1, 10 1, 9 1)");
  EXPECT_DOUBLE_EQ(area_of(spec.crowds.at(0).area), 24);
}

TEST(Geometry, AGoalOutsideIsNamedInSceneCoordinates) {
  expect_says(error_of(hall + goal("g", "POINT (15 5)")),
              R"(hall.toml:10: goal "g" at (15, 5) is outside the walkable area: move it off)");
  expect_says(error_of(hall + goal("g", "POLYGON ((20 4, 22 4, 22 6, 20 6, 20 4))")),
              "at (21, 5) is outside the walkable area: move it inside; the world spans (0, 0) to");
}

TEST(Geometry, OnASlantedWallAPointIsInsideAndAnAreaThatTouchesIsNot) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 200; ++trial) {
    const Point turn = random_turn(random);
    const std::string room = world_of(fmt::format("POLYGON ({})", ring({0, 0}, {5, 7}, turn)));
    EXPECT_EQ(error_of(room + goal("g", fmt::format("POINT ({} {})", 3 * turn.x, 3 * turn.y))),
              "no error");
    expect_says(error_of(room + goal("g", fmt::format("POLYGON ({})", ring({5, 2}, {6, 3}, turn)))),
                "is outside the walkable area");
  }
}

TEST(Geometry, ACrowdStartsInPolygonsOrAtOnePoint) {
  expect_says(
      error_of(hall + "[[crowd]]\ncount = 1\ngoal = 'exit'\narea = 'MULTIPOINT (1 1, 2 2)'"),
      "must be polygons or one POINT");
}

TEST(Geometry, AnInvalidPolygonIsRefusedWithReasonPlaceAndLine) {
  expect_says(error_of(world_of("POLYGON ((100 0, 104 4, 104 0, 100 4, 100 0))")),
              ":4: the walkable area is not a valid polygon: self-intersection at (102, 2)");
  expect_says(error_of(world_of("\nPOLYGON ((0 0, 4 0, 4 4, 0 0),\n(7 7, 8 7, 8 8, 7 7)\n)")),
              ":6: the walkable area is not a valid polygon: hole lies outside shell at (7, 7)");
}

TEST(Geometry, BrokenWktIsRefusedWithItsCause) {
  for (const auto& [wkt, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"", "the text is empty"},
           {"POLYGON", "the coordinates are missing"},
           {"POLYGON EMPTY", "is EMPTY"},
           {"GEOMETRYCOLLECTION (POLYGON EMPTY)", "is EMPTY"},
           {"POLYGN ((0 0, 4 0, 4 4, 0 0))", R"(did you mean "POLYGON"?)"},
           {"POLYGON ((0 0, 4 0, 4 4, 0 0)) oops", R"("oops" follows the end)"},
           {"POLYGON ((0 0, 4 0, 4 4, 0 0)))", "follows the end"},
           {"POLYGON ((0 0, 4 0, 4 4, 0 0)", "the text ends early"},
           {"POLYGON (0 0, 4 0, 4 4, 0 0)", "the WKT is malformed"},
           {"POLYGON ((0 0, 4 0, 4 4, 0 4))", "starts at (0 0) and ends at (0 4)"},
           {"POLYGON ((0 0, 4 0, 0 0))", "at least three corners"},
           {"POLYGON ((0 0, 4 0, 4 4, 0 0,))", "something is missing before"},
           {"POLYGON ((0 0, 4 0 4 4, 0 4, 0 0))", R"(the point "4 0 4 4" has 4 numbers)"},
           {"POLYGON ((0 0, 4,5 0, 4 4, 0 0))", R"(the point "4" has 1 number)"},
           {"POLYGON ((0 0, nan 0, 4 4, 0 0))", R"("nan" is not a finite number)"},
           {"POLYGON ((0 0, 4 -inf, 4 4, 0 0))", R"("-inf" is not a finite number)"},
           {"POLYGON ((0 0, 1e999 0, 4 4, 0 0))", R"("1e999" is not a finite number)"},
           {"POLYGON ((0 0, 1e300 0, 4 4, 0 0))", "past the limit"},
           {"LINESTRING (0 0, 4 4)", "a LINESTRING has no area"},
           {"POINT (1 2)", "holds a POINT at (1, 2)"},
           {R"({"type": "Polygon"})", "is not WKT, and no other format is read"},
           {"plan.wkt", "name a file with the key file"},
       }) {
    const std::string message = error_of(world_of(wkt));
    expect_says(message, "hall.toml:4: ");
    expect_says(message, cause);
  }
}

TEST(Geometry, AWorldInTheWrongUnitSuggestsAScale) {
  expect_says(error_of(world_of(fmt::format("POLYGON ({})", ring({0, 0}, {20'000, 900})))),
              "is 20000 by 900 m, and the limit is 10000 m a side");
  expect_says(error_of(world_of(fmt::format("POLYGON ({})", ring({0, 0}, {6000, 6000})))),
              "25 square kilometres");
  expect_says(error_of(world_of(fmt::format("POLYGON ({})", ring({13.4, 52.5}, {13.41, 52.51})))),
              "project longitude and latitude");
}

TEST(Geometry, WktPastTheLimitsIsRefusedBeforeItIsBuilt) {
  expect_says(error_of(world_of(repeat("GEOMETRYCOLLECTION (", 20'000))), "more than 32 deep");
  expect_says(error_of(world_of("POLYGON ((" + repeat("1 1,", limits::vertices + 1))),
              "more than 1,000,000 vertices");
}

TEST(Geometry, APlazaKeepsItsThousandsOfPillars) {
  std::string wkt = "POLYGON (" + ring({-10, 0}, {1010, 1000});
  for (int x = 10; x < 1000; x += 20) {
    for (int y = 10; y < 1000; y += 20) {
      wkt.append(", ").append(ring({x + 0.0, y + 0.0}, {x + 1.0, y + 1.0}));
    }
  }
  const Spec spec = parse(world_of(wkt + ')') +
                          goal("g", fmt::format("POLYGON ({})", ring({0, 0}, {500, 1000}))));
  EXPECT_DOUBLE_EQ(area_of(spec.walkable), 1'020'000 - 2500);
  EXPECT_DOUBLE_EQ(area_of(spec.goals.at(0).area), 500'000 - 1250);
}

}  // namespace
}  // namespace throng::scene::test
