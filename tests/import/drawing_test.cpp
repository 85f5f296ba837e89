// How the figures of DXF and SVG become floors, walls, doors and a scale.

#include <gtest/gtest.h>

#include <numbers>

#include "tests/import/plans.hpp"

namespace throng::scene::test {
namespace {

constexpr double pi = std::numbers::pi;

/// What the entities take of a floor of 20 by 10 m.
double taken_by(const std::string& entities, const std::string& keys = "") {
  return 200 - area_of(import("a.dxf", dxf(dxf_box("floor", 20, 10) + entities), keys).walkable);
}

/// An open polyline through x, y, x, y and so on, in units of that many metres.
std::string dxf_line(const std::string& layer, const std::vector<double>& xy, double unit = 1) {
  std::string text = "0 LWPOLYLINE 8 " + layer + ' ';
  for (std::size_t k = 0; k < xy.size(); ++k) {
    text += fmt::format("{} {} ", k % 2 == 0 ? 10 : 20, xy[k] / unit);
  }
  return text;
}

/// A hall of 40 by 12 m with an entrance of 4 m, and two rooms behind doorways of 0.9 m.
std::string open_hall(double unit = 1) {
  return dxf_line("Walls", {0, 4, 0, 0, 40, 0, 40, 20, 0, 20, 0, 8}, unit) +
         dxf_line("Walls", {0, 12, 10, 12}, unit) +
         dxf_line("Walls", {10.9, 12, 20, 12, 20, 20}, unit) +
         dxf_line("Walls", {20, 12, 30, 12}, unit) + dxf_line("Walls", {30.9, 12, 40, 12}, unit);
}

Spec drawn(const std::string& elements, const std::string& keys = "") {
  return import("a.svg", "<svg viewBox='0 0 20 10'>" + elements + "</svg>", "scale = 1\n" + keys);
}

Spec among_walls(const std::string& elements) {
  return drawn("<rect id='floor' width='20' height='10'/><g id='walls'>" + elements + "</g>");
}

TEST(Entrances, AnOpenOneIsClosedInLineWithItsWall) {
  const Spec spec = import("a.dxf", dxf(open_hall()));
  EXPECT_NEAR(area_of(spec.walkable), 790, 1);
  EXPECT_TRUE(spec.warnings.empty());
  EXPECT_EQ(spec.walkable.polygons.size(), 1);
  EXPECT_FALSE(is_walkable(spec, -0.1, 6));
}

TEST(Entrances, AGivenGapHoldsAndAWarningNamesOneThatBringsBackTheRest) {
  const Spec spec = import("a.dxf", dxf(open_hall()), "gap = 1");
  EXPECT_NEAR(area_of(spec.walkable), 314, 1);
  expect_says(spec.warnings.at(0), "of its walls lie outside the floor");
  expect_says(spec.warnings.at(0), "set gap = 4 in [world]");
  EXPECT_NEAR(area_of(import("a.dxf", dxf(open_hall()), "gap = 4").walkable), 790, 1);
}

TEST(Entrances, ABayInTheOutsideStaysOutsideAndACorridorMayBeOpenAtBothEnds) {
  const Spec bay = drawn("<path d='M0 4V0H8V6H11V0H20V10H0V5'/>");
  EXPECT_TRUE(is_walkable(bay, 4, -4));
  EXPECT_FALSE(is_walkable(bay, 9.5, -3));
  EXPECT_NEAR(area_of(drawn("<path d='M0 0H20M0 2H20'/>").walkable), 38, 0.1);
  EXPECT_NEAR(area_of(drawn("<path d='M0 0H60V60M0 2H58V60'/>").walkable), 118 * 1.9, 0.5);
}

TEST(Entrances, InARoundWallTheyAreClosedBetweenItsEnds) {
  for (const double degrees : {3, 5, 8, 10, 14, 20, 25}) {
    const std::string arcs =
        fmt::format("0 ARC 8 walls 40 15 50 {} 51 {} 0 ARC 8 walls 40 15 50 {} 51 {} ", degrees,
                    180 - degrees, 180 + degrees, 360 - degrees);
    const double angle = degrees * pi / 90;
    EXPECT_NEAR(area_of(import("a.dxf", dxf(arcs)).walkable),
                14.95 * 14.95 * (pi - angle + std::sin(angle)), 2.5)
        << degrees;
  }
}

TEST(Entrances, AtACornerTheyAreClosedWhereTheWallsWouldMeet) {
  for (const char* turn : {"0", "30"}) {
    const auto area = [&](const char* path) {
      return area_of(
          drawn(fmt::format("<path transform='rotate({})' d='{}'/>", turn, path)).walkable);
    };
    EXPECT_NEAR(area("M3 0H20V12H0V3"), 19.9 * 11.9, 0.5) << turn;
    EXPECT_NEAR(area("M2 0H20V12H0V5"), 19.9 * 11.9, 0.5) << turn;
    EXPECT_NEAR(area("M3 0H20V12H0V3H-.4V12.4H20.4V-.4H3Z"), 240 + 2.3, 0.5) << turn;
    EXPECT_NEAR(area("M12 10H20V0H0V20H10V12"), 296, 2.5) << turn;
  }
}

TEST(Entrances, TheYardOfAClosedBuildingStaysOutside) {
  const Spec spec = drawn("<path d='M0 0H13V5H7V15H23V5H17V0H30V22H0Z'/>");
  EXPECT_FALSE(is_walkable(spec, 15, -10));
  EXPECT_NEAR(area_of(spec.walkable), 472, 1);
}

TEST(Entrances, AWindowOnAWallAddsNoCorners) {
  const Spec spec =
      drawn("<path id='walls' d='M0 0H20V10H0Z'/><path id='windows' d='M4 0H6M8 -.1h2v.2h-2z'/>");
  EXPECT_EQ(spec.walkable.polygons.at(0).rings.at(0).size(), 4U);
}

TEST(Entrances, WindowsAreShut) {
  const Spec spec =
      drawn("<path class='wall' d='M0 0H20V10H0ZM9 0V2M9 8V10'/><path class='window' d='M9 2V8'/>");
  EXPECT_FALSE(is_walkable(spec, 9, -5));
  expect_says(spec.warnings.at(0), "walls shut off 88 of its 196 m²");
  expect_says(spec.warnings.at(0), "the key walls");
}

TEST(Scale, FollowsTheDoorways) {
  for (const double unit : {1.0, 0.01, 0.001, 0.0254, 0.3048}) {
    const std::string message = import_error("a.dxf", dxf(open_hall(unit), "", 0));
    EXPECT_TRUE(message.ends_with(fmt::format("perhaps to {}", unit))) << message;
  }
}

TEST(Scale, DoorsOverruleAStatedUnitButNotTheScene) {
  const std::string corridor = dxf_box("Walls", 10000, 1200) +
                               dxf_line("Walls", {5000, 0, 5000, 550}) +
                               dxf_line("Walls", {5000, 650, 5000, 1200});
  expect_says(import_error("a.dxf", dxf(corridor, "", 0)), "perhaps to 0.01");
  expect_says(import_error("a.dxf", dxf(corridor, "", 4)),
              "its doors are 0.1 m wide: set scale in [world], perhaps to 0.01");
  EXPECT_NEAR(area_of(import("a.dxf", dxf(corridor, "", 5)).walkable), 1188, 1);
  EXPECT_NEAR(area_of(import("a.dxf", dxf(corridor, "", 4), "scale = 0.001").walkable), 10.8, 0.1);
}

TEST(Scale, AFairgroundInMetresIsNoHouseInInches) {
  const Spec spec = import("a.dxf", dxf(dxf_box("floor", 40 / 0.03, 20 / 0.03) + open_hall(0.03)));
  EXPECT_NEAR(area_of(spec.walkable), 800 / 0.03 / 0.03, 1000);
}

TEST(Scale, NorIsOneInMillimetres) {
  const Spec spec =
      import("a.dxf", dxf(dxf_box("floor", 40 / 3e-5, 20 / 3e-5) + open_hall(3e-5), "", 4));
  EXPECT_NEAR(area_of(spec.walkable), 800 / 0.03 / 0.03, 1000);
}

TEST(Scale, OfAPageFollowsTheSwingsOfItsDoors) {
  expect_says(import_error("a.svg",
                           "<svg><path d='M0 0H400V300H0ZM200 0V100M200 118V300'/>"
                           "<path d='M200 100h18a18 18 0 0 1-18 18'/></svg>"),
              "perhaps to 0.05");
}

TEST(Doors, ALeafAndItsSwingLetPeopleThroughHoweverTheyAreDrawn) {
  for (const char* wall : {"M12 0V4.5M12 5.5V10", "M12 0V10"}) {
    for (const char* door :
         {"M12 4.5H13A1 1 0 0 1 12 5.5", "M12 4.5H13A1 1 0 0 1 12 5.5Z",
          "M12 4.5h1c0 .552-.448 1-1 1", "M12 4.5h1q0 1-1 1",
          "M12 4.5h1M13 4.5l-.134 .5M12.866 5l-.366 .366M12.5 5.366L12 5.5",
          "M12 5.5l-.707-.707A1 1 0 0 1 12 4.5",
          "M12 4.5h1v.04h-1zM13 4.5L12.924 4.883 12.707 5.207 12.383 5.424 12 5.5",
          "M12 4.5h.5a.5 .5 0 0 1-.5 .5M12 5.5h.5a.5 .5 0 0 0-.5-.5"}) {
      const Spec spec = drawn(fmt::format("<path d='M0 0H20V10H0Z{}'/><path d='{}'/>", wall, door));
      EXPECT_EQ(spec.walkable.polygons.size(), 1) << wall << door;
      EXPECT_NEAR(area_of(spec.walkable), 196.1, 0.03) << wall << door;
    }
  }
}

TEST(Doors, ARoundedWallAndAQuarterOfADiscAreNone) {
  EXPECT_FALSE(is_walkable(among_walls("<path d='M2 5H5A1 1 0 0 0 6 4V2'/>"), 5.707, -4.707));
  EXPECT_FALSE(is_walkable(among_walls("<path d='M5 5h1a1 1 0 0 1-1 1z'/>"), 5.3, -5.3));
  EXPECT_FALSE(is_walkable(among_walls("<path d='M9 5H5V9M5 5h1a1 1 0 0 1-1 1z'/>"), 5.3, -5.3));
}

TEST(Doors, InBlocksTheyOpenAHatchedWall) {
  const std::string wall =
      dxf_box("walls", 20, 10) +
      "0 HATCH 8 walls 92 2 10 12 20 0 10 12.3 20 0 10 12.3 20 10 10 12 20 10 ";
  const std::string blocks =
      "0 BLOCK 2 B7 0 ARC 40 1 51 90 0 LINE 11 0 21 1 0 ENDBLK "
      "0 BLOCK 2 SlidingDoor " +
      dxf_box("0", 1, 0.3) + "0 ENDBLK ";
  for (const char* door : {"2 B7 10 12 20 4.5 50 90 ", "2 SlidingDoor 10 12.3 20 4.5 50 90 "}) {
    const Spec spec = import("a.dxf", dxf(wall + "0 INSERT 8 walls " + door, blocks));
    EXPECT_EQ(spec.walkable.polygons.size(), 1) << door;
    EXPECT_TRUE(is_walkable(spec, 12.15, 5)) << door;
    EXPECT_FALSE(is_walkable(spec, 12.15, 6)) << door;
  }
}

TEST(Doors, TheyAreShutIfTheSceneListsThemAsWalls) {
  const std::string plan =
      "<path id='a' d='M0 0H20V10H0ZM12 0V4.5M12 5.5V10'/><path id='doors' d='M12 4.5v1'/>";
  EXPECT_TRUE(is_walkable(drawn(plan), 12, -5));
  EXPECT_FALSE(is_walkable(drawn(plan, "walls = ['a', 'doors']"), 12, -5));
}

TEST(Floor, AnOutlineHasItsHolesWhicheverWayItRuns) {
  for (const char* outline : {"M0 0H20V10H0Z", "M0 0V10H20V0Z"}) {
    EXPECT_NEAR(
        area_of(drawn(fmt::format("<path id='floor' d='{}M5 5h2v2h-2z'/>", outline)).walkable), 196,
        1e-6);
  }
}

TEST(Hatch, IsSolidButForItsIslands) {
  const std::string core = "92 2 72 0 73 1 93 4 10 8 20 3 10 12 20 3 10 12 20 7 10 8 20 7 97 0 ";
  const std::string start = "0 HATCH 8 Walls 10 0 20 0 2 SOLID 70 1 71 0 91 1 " + core;
  EXPECT_NEAR(
      area_of(import("a.dxf", dxf(dxf_box("Walls", 20, 10) + start + "75 0 76 1 98 1 10 1 20 1 "))
                  .walkable),
      181, 0.1);
  const std::string island = "92 0 93 1 72 2 10 10 20 5 40 1 50 0 51 360 73 1 97 0 ";
  EXPECT_NEAR(taken_by(start + island + "75 0 "), 16 - pi, 0.02);
}

TEST(Hatch, HasEdgesOfEveryKindInEitherDirection) {
  const auto with_chord = [](const std::string& edge) {
    return "0 HATCH 8 walls 92 1 93 2 72 1 10 8 20 5 11 12 21 5 " + edge + "97 0 75 0 ";
  };
  const std::string clockwise = with_chord("72 2 10 10 20 5 40 2 50 0 51 180 73 0 ");
  EXPECT_NEAR(taken_by(clockwise), 2 * pi, 0.02);
  EXPECT_FALSE(is_walkable(import("a.dxf", dxf(dxf_box("floor", 20, 10) + clockwise)), 10, 4));
  EXPECT_NEAR(taken_by(with_chord("72 3 10 10 20 5 11 2 21 0 40 0.5 50 0 51 180 73 1 ")), pi, 0.02);
  EXPECT_NEAR(taken_by(with_chord("72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 "
                                  "10 8 20 5 10 10 20 8 10 12 20 5 97 0 ")),
              4, 0.05);
}

TEST(Hatch, ThatCoversTheFloorIsItsFinish) {
  const Spec spec = import(
      "a.dxf",
      dxf(dxf_box("0", 20, 10) + "0 HATCH 92 2 10 0 20 0 10 20 20 0 10 20 20 10 10 0 20 10 "));
  EXPECT_NEAR(area_of(spec.walkable), 197, 0.1);
  expect_says(spec.warnings.at(0), "left out: 200 m² of hatches");
}

TEST(Dxf, APolylineIsAsWideAsItSays) {
  EXPECT_NEAR(taken_by("0 LWPOLYLINE 8 walls 43 1 10 2 20 2 10 8 20 2 10 8 20 6 "), 10, 0.02);
  EXPECT_NEAR(taken_by("0 LWPOLYLINE 8 walls 10 2 20 5 40 1 41 3 10 8 20 5 "), 12, 0.02);
  EXPECT_NEAR(taken_by("0 POLYLINE 8 walls 70 1 40 1 41 1 0 VERTEX 10 7 20 5 42 1 "
                       "0 VERTEX 10 13 20 5 42 1 0 SEQEND "),
              6 * pi, 0.05);
}

TEST(Dxf, NamesMayBeEscapedOrInTheCodePageOfTheHeader) {
  EXPECT_NEAR(taken_by(dxf_box("W\\U+00E4nde", 2, 2), "walls = ['Wände']"), 4, 1e-6);
  EXPECT_NEAR(taken_by(dxf_box("\\M+195C7\\M+5C7BD", 2, 2), "walls = ['壁墙']"), 4, 1e-6);
  EXPECT_NEAR(taken_by(dxf_box("\\U+D83D\\U+DEAA\\U+12", 2, 2), "walls = ['🚪\\U+12']"), 4, 1e-6);
  std::string text = dxf(dxf_box("floor", 20, 10) + dxf_box("Zdi\xe8", 2, 2));
  text.insert(text.find("9\n$INSUNITS"), "9\n$DWGCODEPAGE\n3\nANSI_1250\n");
  expect_says(import("a.dxf", text).warnings.at(0), "left out: \"Zdič\"");
}

TEST(Dxf, CountsAllThatItSkipsButLettering) {
  const Spec spec =
      import("a.dxf", dxf(dxf_box("floor", 20, 10) +
                              "0 MESH 0 MESH 0 POLYLINE 70 64 0 VERTEX 0 SEQEND 0 TEXT 0 AEC_WALL "
                              "0 CIRCLE 40 1 210 1 230 0 0 INSERT 2 site ",
                          "0 BLOCK 2 site 70 4 0 ENDBLK "));
  expect_says(spec.warnings.at(0),
              "not read: AEC_WALL (1), MESH (2), POLYLINE mesh (1), external reference \"site\" "
              "(1), tilted CIRCLE (1);");
}

TEST(Svg, ASymbolIsFittedToItsUse) {
  const auto with = [](const std::string& symbol, const std::string& use) {
    return among_walls("<symbol id='c' viewBox='0 0 100 100' " + symbol +
                       "><rect width='100' height='100'/></symbol><use href='#c' x='5' y='5' " +
                       use + "/>");
  };
  EXPECT_NEAR(area_of(with("", "width='2' height='2'").walkable), 196, 1e-6);
  EXPECT_NEAR(area_of(with("width='3' height='3'", "").walkable), 191, 1e-6);
  EXPECT_NEAR(area_of(with("preserveAspectRatio='none'", "width='20%' height='2'").walkable), 192,
              1e-6);
  EXPECT_TRUE(is_walkable(with("", "width='4' height='2'"), 5.5, -6));
  EXPECT_FALSE(
      is_walkable(with("preserveAspectRatio='xMinYMin'", "width='4' height='2'"), 5.5, -6));
}

TEST(Svg, ASwitchShowsOneChild) {
  EXPECT_NEAR(
      area_of(
          among_walls("<switch><foreignObject/><rect requiredExtensions='x' width='1' height='1'/>"
                      "<rect systemLanguage='fr' width='4' height='4'/>"
                      "<rect width='2' height='2'/><rect width='3' height='3'/></switch>")
              .walkable),
      196, 1e-6);
}

TEST(Svg, TransformsMayBeInCss) {
  const auto covers = [](const std::string& style, double x, double y) {
    return !is_walkable(
        among_walls("<rect x='2' y='2' width='4' height='1' transform='scale(.1)' style='" + style +
                    "'/>"),
        x, -y);
  };
  EXPECT_TRUE(covers("transform: translate(10px, 50%)", 14, 7.5));
  EXPECT_TRUE(covers("transform: translateY(4px) scaleX(2)", 11, 6.5));
  EXPECT_TRUE(covers("transform: rotate(0.5turn); transform-origin: center", 16, 7.5));
  EXPECT_TRUE(covers("transform: rotate(90deg); transform-origin: 50% 50%; transform-box: fill-box",
                     4, 4.2));
}

TEST(Svg, StyleSheetsCascade) {
  const auto is_shown = [](const std::string& sheet) {
    return !is_walkable(among_walls("<style><![CDATA[" + sheet +
                                    "]]></style><g class='outer'><g>"
                                    "<rect id='r' class='a b' width='2' height='2'/></g></g>"),
                        1, -1);
  };
  for (const char* sheet :
       {".b { display: none }", "/* } */ p, .outer rect.a.b{DISPLAY:none;}",
        ".outer {visibility: hidden}", "#r {display: none} .a {display: inline}",
        "@font-face {x: y} .a {display: none !important} #r {display: inline}",
        ".a {transform: translate(5px)}"}) {
    EXPECT_FALSE(is_shown(sheet)) << sheet;
  }
  for (const char* sheet : {".c {display: none}", ".outer > rect {display: none}",
                            ".a {display: none} .b {display: inline}",
                            ".outer {visibility: hidden} #r {visibility: visible}"}) {
    EXPECT_TRUE(is_shown(sheet)) << sheet;
  }
}

TEST(Svg, SaysWhatItSkips) {
  const std::string warning =
      among_walls(
          "<style>g:first-child {display: none}</style><image/><use href='b.svg#c'/>"
          "<g style='transform: scale(var(--k))'/>")
          .warnings.at(0);
  for (const char* part : {"g:first-child", "images", "b.svg#c", "a transform in CSS"}) {
    expect_says(warning, part);
  }
}

TEST(Svg, DimensionsAndUnpaintedShapesAreNoWalls) {
  const Spec spec = drawn(
      "<path d='M0 0H20V10H0Z'/><path class='dimension' d='M0 5H20'/>"
      "<path fill='none' d='M5 0V10'/>");
  EXPECT_NEAR(area_of(spec.walkable), 197, 0.1);
  expect_says(spec.warnings.at(0), "left out: \"(unpainted)\", \"dimension\"");
}

}  // namespace
}  // namespace throng::scene::test
