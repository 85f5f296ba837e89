#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "tests/import/plans.hpp"

namespace throng::scene::test {
namespace {

constexpr double pi = std::numbers::pi;

TEST(GridMap, HasItsFirstRowInTheNorth) {
  const Spec spec = import("a.map", grid_map, "scale = 2");
  EXPECT_NEAR(area_of(spec.walkable), 40, 2);
  EXPECT_FALSE(is_walkable(spec, 1, 5));
  EXPECT_FALSE(is_walkable(spec, 5, 3));
  EXPECT_TRUE(is_walkable(spec, 1, 1));
}

TEST(GridMap, AFlawIsNamedWithItsLine) {
  const std::string top = "height 2\nwidth 2\nmap\n..\n";
  expect_says(import_error("a.map", top + ".\n"), "a.map:5: row 2 of 2 has 1 cells");
  expect_says(import_error("a.map", top + ".x\n"), "a.map:5: cell 2 is neither");
  expect_says(import_error("a.map", "height 99999\n"), "a.map:1: height must be");
}

TEST(Dxf, ReadsArcsBulgesEllipsesAndUnits) {
  const std::string floor = dxf_box("floor", 2000, 1000);
  const auto taken = [&](const std::string& entities) {
    return 200 - area_of(import("a.dxf", dxf(floor + entities, "", 5)).walkable);
  };
  EXPECT_NEAR(taken(""), 0, 1e-9);
  EXPECT_NEAR(taken("0 CIRCLE 8 walls 10 500 20 500 40 200 "), 4 * pi, 0.1);
  EXPECT_NEAR(taken("0 LWPOLYLINE 8 walls 70 1 10 300 20 500 42 1 10 700 20 500 "), 2 * pi, 0.05);
  EXPECT_NEAR(taken("0 ELLIPSE 8 walls 10 500 20 500 11 300 21 0 40 0.5 41 0 42 6.283185307 "),
              4.5 * pi, 0.1);
  // A wall of one line is 0.1 m thick.
  EXPECT_NEAR(taken("0 ARC 8 walls 10 500 20 500 40 400 50 315 51 45 "), 0.2 * pi, 0.02);
}

TEST(Dxf, PlacesNestedBlocksOnTheLayerOfTheirInsertion) {
  const std::string blocks = "0 BLOCK 2 desk 10 0 20 0 " + dxf_box("0", 2, 1) +
                             "0 ENDBLK 0 BLOCK 2 row 10 0 20 0 "
                             "0 INSERT 8 0 2 desk 10 0 20 0 70 2 44 3 0 ENDBLK ";
  const Spec spec = import(
      "a.dxf",
      dxf(dxf_box("floor", 20, 10) + "0 INSERT 8 walls 2 row 10 9 20 1 42 2 50 90 ", blocks));
  EXPECT_NEAR(area_of(spec.walkable), 192, 1e-6);
  EXPECT_FALSE(is_walkable(spec, 7.5, 2));
  EXPECT_TRUE(is_walkable(spec, 7.5, 3.5));
  EXPECT_FALSE(is_walkable(spec, 7.5, 5));
}

TEST(Dxf, KeysChooseItsLayers) {
  const std::string text = dxf(dxf_box("A", 20, 10) + dxf_box("B", 2, 2) + dxf_box("C", 4, 4));
  EXPECT_NEAR(area_of(import("a.dxf", text, "floor = ['a']\nwalls = ['B']").walkable), 196, 1e-6);
  expect_says(import_error("a.dxf", text, "walls = ['D']"), "names \"D\", on which nothing");
}

TEST(Dxf, AStrayLineOnTheFloorLeavesItsHoles) {
  const std::string floor = dxf_box("floor", 20, 10) + "0 CIRCLE 8 floor 10 5 20 5 40 2 ";
  EXPECT_NEAR(
      area_of(import("a.dxf", dxf(floor + "0 LINE 8 floor 10 12 20 2 11 14 21 2 ")).walkable),
      200 - 4 * pi, 0.1);
}

TEST(Dxf, AWallRoundARoomIsALineAndAnObstacleIsSolid) {
  const auto area = [](const std::string& entities) {
    return area_of(import("a.dxf", dxf(dxf_box("floor", 20, 10) + entities)).walkable);
  };
  EXPECT_NEAR(area(dxf_box("walls", 20, 10)), 197, 0.1);
  EXPECT_NEAR(area(dxf_box("walls", 6, 6)), 198.2, 0.1);
  EXPECT_NEAR(area(dxf_box("obstacles", 6, 6)), 164, 1e-6);
  EXPECT_NEAR(area("0 SOLID 8 walls 10 1 20 1 11 3 21 1 12 1 22 2 13 3 23 2 "), 198, 1e-6);
}

TEST(Dxf, SaysWhichEntitiesItSkips) {
  expect_says(import("a.dxf", dxf(dxf_box("floor", 20, 10) + "0 MLINE 8 walls ")).warnings.at(0),
              "not read: MLINE");
}

TEST(Svg, AStoreyIsNoFloorAndAnInnerSvgHasItsOwnUnits) {
  const Spec spec = import("a.svg",
                           "<svg><g id='Ground floor'><rect width='20' height='10'/>"
                           "<svg x='4' y='4' width='2' height='2' viewBox='0 0 10 10'>"
                           "<rect width='10' height='10'/></svg>"
                           "<rect x='9' y='1' width='2' height='2' visibility='hidden'/></g></svg>",
                           "scale = 1");
  EXPECT_FALSE(is_walkable(spec, 5, -5));
  EXPECT_TRUE(is_walkable(spec, 7, -7));
  EXPECT_TRUE(is_walkable(spec, 10, -2));
}

TEST(Svg, ReadsPathsShapesTransformsAndUses) {
  const auto taken = [](const std::string& elements) {
    return 200 - area_of(import("a.svg", svg_of(elements), "scale = 1").walkable);
  };
  EXPECT_NEAR(taken("<path d='m1,1h2v3H1z'/>"), 6, 1e-6);
  EXPECT_NEAR(taken("<path d='M3 5a2 2 0 014 0z'/>"), 2 * pi, 0.05);
  EXPECT_NEAR(taken("<path d='M2 2Q5 8 8 2Z'/>"), 12, 0.1);
  EXPECT_NEAR(taken("<path d='M2 2c0 5 5 5 5 0z'/>"), 15, 0.15);
  EXPECT_NEAR(taken("<circle r='1' transform='translate(5 5) rotate(30) scale(2,1)'/>"), 2 * pi,
              0.05);
  EXPECT_NEAR(taken("<defs><rect id='a' width='1' height='2'/></defs><use href='#a' x='3' y='3'/>"
                    "<rect width='5' height='5' style='display: none'/>"),
              2, 1e-6);
  // Its y runs down the page.
  EXPECT_FALSE(is_walkable(
      import("a.svg", svg_of("<rect x='1' y='1' width='2' height='2'/>"), "scale = 1"), 2, -2));
}

TEST(Mesh, GroundFollowsRampsAndStairsButNotCliffs) {
  std::string text = obj_slab(0, 0, 10, 0) + obj_slab(10, 0, 20, 2);
  for (int step = 0; step < 10; ++step) {
    text += obj_slab(20 + 0.3 * step, 2.17 + 0.17 * step, 20.3 + 0.3 * step, 2.17 + 0.17 * step);
  }
  const Spec spec = import("a.obj", text + obj_slab(23, 3.7, 28, 3.7) + obj_slab(28, 5, 32, 5));
  for (const auto& [x, z] : {std::pair{5.0, 0.0}, {15, 1}, {21.65, 3.02}, {26, 3.7}}) {
    EXPECT_TRUE(is_walkable(spec, x, 3)) << x;
    EXPECT_NEAR(spec.scenery.terrain.height_at({x, 3}), z, x == 21.65 ? 0.1 : 0.03) << x;
  }
  EXPECT_FALSE(is_walkable(spec, 28, 3) && is_walkable(spec, 30, 3));
}

TEST(Mesh, OverlappingFloorsAreReportedAndHeightsChooseOne) {
  const std::string text = obj_slab(0, 0, 12, 0) + obj_slab(0, 3, 8, 3);
  const Spec lower = import("a.obj", text);
  expect_says(lower.warnings.at(0), "floors overlap");
  expect_says(lower.warnings.at(0), "heights = [low, high]");
  const Spec upper = import("a.obj", text, "heights = [2, 4]");
  EXPECT_TRUE(upper.warnings.empty());
  EXPECT_NEAR(lower.scenery.terrain.height_at({4, 3}), 0, 0.03);
  EXPECT_NEAR(upper.scenery.terrain.height_at({4, 3}), 3, 0.03);
  EXPECT_NEAR(area_of(upper.walkable), 48, 4);
}

TEST(Mesh, TheInsideOfALargeSolidIsNoGround) {
  const std::string walls = "v 2 0 0\nv 2 0 -6\nv 2 3 -6\nv 2 3 0\nf -4 -3 -2 -1\n";
  const Spec spec = import("a.obj", obj_slab(0, 0, 12, 0) + obj_slab(2, 3, 12, 3) + walls);
  EXPECT_TRUE(is_walkable(spec, 1, 3));
  EXPECT_NEAR(area_of(spec.walkable), 12, 2);
  expect_says(import_error("a.obj", "v 0 0 0\nv 1 x 0\n"), "a.obj:2: a vertex needs three");
}

TEST(Mesh, ALargeSurfaceThatIsLeftOutIsNamedWithTheHeightsThatChooseIt) {
  const std::string text = obj_slab(0, 0, 12, 0) + obj_slab(12, 3, 18, 3);
  const std::string warning = import("a.obj", text).warnings.at(0);
  expect_says(warning, "left out: a surface of 3");
  expect_says(warning, "heights = [2.9, 3.1]");
  EXPECT_NEAR(area_of(import("a.obj", text, "heights = [2.9, 3.1]").walkable), 36, 2);
}

TEST(Obj, LinesGoOnAfterABackslashAndEndAtAComment) {
  const std::string corners = "v 0 0 0 # A\nv 20 \\\r\n0 0\n# C:\\\nv 20 0 -10\nv 0 0 -10\n";
  for (const char* face : {"f 1 2 \\\n3 4\n", "f 1 2 3 4 # The floor\n", "f 1\\\n2\\\n3 4#5"}) {
    EXPECT_NEAR(area_of(import("a.obj", corners + face).walkable), 200, 4) << face;
  }
  expect_says(import_error("a.obj", corners + "v 1 \\\n2\n"), "a.obj:7: a vertex needs three");
  expect_says(import("a.obj", corners + "f 1 2 3 4\nsurf 0 1 0 1 1 2 3 4\n").warnings.at(0),
              "a.obj:8: free-form surfaces are not read");
}

TEST(NavMesh, KeepsItsPolygonsTheirHeightsAndTheWallsBetweenThem) {
  const Spec spec = import("a.nav", nav_mesh);
  EXPECT_NEAR(area_of(spec.walkable), 120, 0.1);
  EXPECT_FALSE(is_walkable(spec, 10, 2));
  EXPECT_TRUE(is_walkable(spec, 10, 5));
  EXPECT_NEAR(spec.scenery.terrain.height_at({15, 3}), 1, 0.05);
  expect_says(import_error("a.nav", "1\n0 0\n0\n1\n0 7 0 0"), "a.nav:5: it has \"7\" where");
}

TEST(Gltf, AppliesTheTransformsOfItsNodes) {
  const Spec spec = import("a.gltf", gltf_floor);
  EXPECT_NEAR(area_of(spec.walkable), 60, 4);
  EXPECT_TRUE(is_walkable(spec, 5, -3));
  EXPECT_NEAR(spec.scenery.terrain.height_at({5, -3}), 2, 0.03);
}

TEST(Import, AnAmbiguousFileNamesTheCauseAndTheKeyThatSettlesIt) {
  const std::string open =
      dxf("0 LWPOLYLINE 8 a 10 1 20 0 10 9 20 0 10 9 20 9 10 0 20 9 10 0 20 0 ");
  const std::vector<std::array<std::string, 4>> cases{
      {"a.map", grid_map, "how many metres a cell is", "set scale in [world]"},
      {"a.svg", svg_of(""), "how many metres a unit is", "set scale in [world]"},
      {"a.dxf", dxf(dxf_box("a", 20, 10), "", 0), "how many metres a unit is", "perhaps to 1"},
      {"a.dxf", dxf(dxf_box("a", 20, 10), "", 4), "it is 0.02 m long", "set scale in [world]"},
      {"a.dxf", dxf("0 LWPOLYLINE 8 a 10 0 20 0 10 9 20 0 10 9 20 9 "), "no closed outline",
       "set gap in [world]"},
      {"a.geojson", geojson_of(""), "no buildings", "the key walkable"},
      {"a.osm", "<osm/>", "no buildings", "the key walkable"},
      {"a.geojson", geojson_of(geojson_house(390000, "")), "unit is unknown", "set scale"},
      {"a.obj", "v 0 0 0\nv 9 0 0\nv 9 9 0\nf 1 2 3\n", "faces up", "set up in [world]"}};
  for (const auto& [name, bytes, cause, key] : cases) {
    const std::string message = import_error(name, bytes);
    expect_says(message, name);
    expect_says(message, cause);
    expect_says(message, key);
  }
  EXPECT_NEAR(area_of(import("a.dxf", open, "gap = 2").walkable), 80, 3);
}

TEST(Import, NestingAndSizeHaveLimits) {
  expect_says(import_error("a.geojson", repeat("[", 100'000)), "nested more than");
  expect_says(import_error("a.gltf", repeat("{\"a\":", 100'000)), "nested more than");
  expect_says(import_error("a.svg", svg_of(repeat("<g>", 100'000) + repeat("</g>", 100'000))),
              "nested more than");
  expect_says(import_error("a.svg", svg_of("<g id='a'><use href='#a'/></g>")), "use themselves");
  std::string doubling = "<rect id='n0' width='1' height='1'/>";
  for (int k = 1; k < 12; ++k) {
    doubling +=
        fmt::format("<g id='n{}'>{}</g>", k, repeat(fmt::format("<use href='#n{}'/>", k - 1), 10));
  }
  expect_says(import_error("a.svg", svg_of(doubling)), "which is the limit");
  std::string grid;
  for (int k = 0; k < 2000; ++k) {
    grid += fmt::format("<path d='M0 {0}h20M{0} 0v20'/>", k * 0.01);
  }
  expect_says(import_error("a.svg", svg_of(grid), "scale = 1"), "lines cross more than");
  expect_says(import_error("a.obj", repeat(obj_slab(0, 0, 900, 0), 100)), "floors add up to");
  const std::string insert = "0 INSERT 2 a 10 0 20 0 ";
  expect_says(import_error("a.dxf", dxf(insert, "0 BLOCK 2 a " + insert + "0 ENDBLK ")),
              "holds itself");
  expect_says(import_error("a.dxf", dxf(insert + "70 30000 71 30000 ", "0 BLOCK 2 a 0 ENDBLK ")),
              "which is the limit");
}

TEST(Import, ADamagedFileIsReadOrRefusedByName) {
  const std::vector<std::array<std::string, 3>> samples{
      {"a.map", grid_map, "scale = 1"},
      {"a.dxf",
       dxf(dxf_box("floor", 20, 10) +
               "0 INSERT 8 walls 2 b 10 4 20 4 50 30 70 2 44 5 0 SPLINE 8 walls 71 2 40 0 40 0 40 "
               "0 40 1 40 1 40 1 10 1 20 1 10 3 20 2 10 1 20 3 0 ARC 8 walls 10 15 20 5 40 2 51 "
               "90 ",
           "0 BLOCK 2 b 0 POLYLINE 70 1 0 VERTEX 10 0 20 0 42 0.5 0 VERTEX 10 2 20 0 0 ENDBLK "),
       ""},
      {"a.svg",
       svg_of(
           "<path id='p' transform='matrix(1 0 0 1 2 2) skewX(9)' d='M1 1c0 2 2 2 2 0s1-1 2 0"
           "q1 1 2 0t1 1A2 1 30 1 0 4 6z'/><use href='#p' x='6'/><polygon points='1,1 2,1 1,2'/>"),
       "scale = 1"},
      {"a.geojson", geojson_of(geojson_house(13.4, R"("height": 9)")), ""},
      {"a.osm", osm_yard, ""},
      {"a.dxf",
       dxf(dxf_box("walls", 20, 10) +
           "0 HATCH 8 walls 91 2 92 2 10 2 20 2 42 1 10 8 20 2 10 8 20 8 92 0 72 2 10 7 20 4 40 "
           "0.5 "
           "50 0 51 360 73 0 75 0 0 LWPOLYLINE 8 W\\U+00E4ll 43 0.3 10 12 20 0 42 0.2 10 12 20 4 "
           "0 ARC 8 door 10 12 20 4 40 1 51 90 0 LINE 8 door 10 12 20 4 11 13 21 4 "),
       ""},
      {"a.svg",
       svg_of("<style>g > .a, #b {transform: rotate(9deg) scale(2); transform-origin: 50% top}"
              "</style><symbol id='s' viewBox='0 0 4 4'><path d='M0 0h4v4z'/></symbol>"
              "<switch><use class='a' href='#s' x='9' width='10%' height='2'/></switch>"),
       "scale = 1"},
      {"a.nav", nav_mesh, ""},
      {"a.obj", obj_slab(0, 0, 3, 1), ""},
      {"a.gltf", gltf_floor, ""}};
  const std::array<std::string, 10> words{"", "-", "0", "1e30", "nan", "7", "\n", "\"", "<", "-1"};
  std::mt19937 random(8);
  for (const auto& [name, whole, keys] : samples) {
    int refused = 0;
    for (int trial = 0; trial < 150; ++trial) {
      std::string bytes = whole;
      for (int edit = 0; edit <= trial % 2; ++edit) {
        const std::size_t at = random() % bytes.size();
        const std::size_t length = random() % 3;
        bytes.replace(at, length, words.at(random() % words.size()));
      }
      if (const std::string message = import_error(name, bytes, keys); message != "no error") {
        ++refused;
        expect_says(message, name);
      }
    }
    EXPECT_GT(refused, 10) << name;
    EXPECT_LT(refused, 150) << name;
  }
}

}  // namespace
}  // namespace throng::scene::test
