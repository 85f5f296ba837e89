#include <gtest/gtest.h>

#include "tests/import/plans.hpp"
#include "world/region.hpp"

namespace throng::scene::test {
namespace {

bool is_walkable(const Spec& spec, double x, double y) {
  return world::Region(spec.walkable.polygons).contains(world::Point{x, y} - spec.origin);
}

TEST(GeoJson, ProjectsToMetresAndKeepsItsOriginAndHeights) {
  const Spec spec = import("a.geojson",
                           geojson_of(geojson_house(13.4, R"("height": "40 ft")") + "," +
                                      geojson_house(13.41, R"("building:levels": 5)") + "," +
                                      geojson_house(13.405, R"("landuse": "grass")")),
                           "origin = [13.4, 52.5]");
  ASSERT_EQ(spec.buildings.size(), 2U);
  EXPECT_NEAR(spec.buildings[0].height.value_or(0), 12.192, 1e-9);
  EXPECT_NEAR(spec.buildings[1].height.value_or(0), 16, 1e-9);
  EXPECT_EQ(spec.geographic_origin.value_or(world::Point{}).x, 13.4);
  // At this latitude, a degree is 67,910 m of a parallel and 111,277 m of a meridian.
  const auto& ring = spec.buildings[1].area.polygons.at(0).at(0);
  EXPECT_NEAR(std::ranges::min(ring, {}, &Point::x).x, 679.10, 0.02);
  EXPECT_NEAR(std::ranges::max(ring, {}, &Point::y).y - std::ranges::min(ring, {}, &Point::y).y,
              22.255, 0.01);
  EXPECT_FALSE(is_walkable(spec, 10, 10));
  EXPECT_TRUE(is_walkable(spec, 350, 10));
}

TEST(GeoJson, WebMercatorComesToTrueMetres) {
  // At 60 degrees north, its metre is half a true one.
  const Spec spec = import("a.geojson", R"({"type": "Feature", "properties": {"amenity": "school"},
"crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}, "geometry": {"type": "Polygon",
"coordinates": [[[0, 8399738], [40, 8399738], [40, 8399778], [0, 8399778], [0, 8399738]]]}})");
  const auto& ring = spec.buildings.at(0).area.polygons.at(0).at(0);
  EXPECT_NEAR(std::ranges::max(ring, {}, &Point::x).x - std::ranges::min(ring, {}, &Point::x).x, 20,
              0.1);
  expect_says(import_error("a.geojson", R"({"type": "Polygn"})"), "does not know");
}

TEST(Osm, JoinsTheWaysOfARelationAndLeavesRoadsOut) {
  const Spec spec = import("a.osm", osm_yard, "origin = [0, 0]\nmargin = 5");
  ASSERT_EQ(spec.buildings.size(), 1U);
  EXPECT_EQ(spec.buildings[0].area.polygons.at(0).size(), 2U);
  EXPECT_EQ(spec.buildings[0].height, 16);
  EXPECT_FALSE(is_walkable(spec, 5, 5));
  EXPECT_TRUE(is_walkable(spec, 36, 36));
  EXPECT_FALSE(is_walkable(spec, 40, 40));
}

TEST(Osm, LeavesOutWhatAnEditorHasDeletedAndNamesWhatIsBroken) {
  std::string text = osm_yard;
  text.insert(text.rfind("</osm>"), R"(
<way id="7" action="delete"><nd ref="5"/><nd ref="6"/><nd ref="7"/><nd ref="5"/>
<tag k="building" v="yes"/></way>
<way id="8"><nd ref="5"/><nd ref="66"/><nd ref="7"/><nd ref="5"/><tag k="building" v="yes"/></way>
<remark>runtime error: Query timed out</remark>)");
  const Spec spec = import("a.osm", text);
  EXPECT_EQ(spec.buildings.size(), 1U);
  ASSERT_EQ(spec.warnings.size(), 2U);
  expect_says(spec.warnings[0], "Query timed out");
  expect_says(spec.warnings[1], "a.osm:17: way 8: this building is left out");
}

TEST(Osm, FilesThatCannotServeAreRefusedWithTheCause) {
  expect_says(import_error("a.osm.pbf", osm_yard), "not OpenStreetMap's PBF");
  expect_says(import_error("a.json", R"({"elements": [{"type": "node", "id": 1, "lat": 99}]})"),
              "element 1 needs a lon");
  expect_says(import_error("a.json", R"({"elements": [{"type": "Node"}]})"), "should be a node");
  expect_says(import_error("a.json", R"({"elements": [{"type": "way", "id": 1,
"nodes": [1, 2, 3, 1], "tags": {"building": "yes"}}]})"),
              "out geom");
}

/// GeoJSON in metres, for `scale = 1`.
class Map {
 public:
  /// `tags` are as in "highway=footway footway=sidewalk".
  Map& point(const std::string& tags, double x, double y) {
    return add(tags, "Point", fmt::format("[{}, {}]", x, y));
  }
  Map& line(const std::string& tags, double x0, double y0, double x1, double y1) {
    return add(tags, "LineString", fmt::format("[[{}, {}], [{}, {}]]", x0, y0, x1, y1));
  }
  Map& box(const std::string& tags, double x0, double y0, double x1, double y1) {
    return add(tags, "Polygon",
               fmt::format("[[[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}], [{0}, {1}]]]", x0, y0,
                           x1, y1));
  }

  [[nodiscard]] Spec read(const std::string& keys = "") const {
    return import("a.geojson", geojson_of(features_), "scale = 1\n" + keys);
  }
  [[nodiscard]] std::string error(const std::string& keys = "") const {
    return error_from([&] { std::ignore = read(keys); });
  }

 private:
  Map& add(const std::string& tags, const char* type, const std::string& coordinates) {
    std::string properties;
    for (const char letter : tags) {
      properties += letter == '=' ? R"(": ")" : (letter == ' ' ? R"(", ")" : std::string{letter});
    }
    features_ += fmt::format(R"({}{{"type": "Feature", "properties": {{"{}"}},
"geometry": {{"type": "{}", "coordinates": {}}}}})",
                             features_.empty() ? "" : ",", properties, type, coordinates);
    return *this;
  }

  std::string features_;
};

TEST(Indoor, RoomsHaveWallsWhichTheirDoorsOpen) {
  const Spec spec = Map()
                        .box("building=school", 0, 0, 20, 10)
                        .box("indoor=corridor", 0, 0, 20, 3)
                        .box("indoor=room", 0, 3, 10, 10)
                        .box("indoor=room", 10, 3, 20, 10)
                        .box("indoor=column", 4, 6, 5, 7)
                        .point("door=hinged", 5, 3)
                        .point("door=no width=2", 15, 3)
                        .read();
  EXPECT_TRUE(spec.buildings.empty());
  EXPECT_TRUE(spec.warnings.empty());
  EXPECT_EQ(spec.walkable.polygons.size(), 1U);
  EXPECT_NEAR(area_of(spec.walkable), 195, 0.3);
  for (const double x : {4.6, 5.4, 14.1, 15.9}) EXPECT_TRUE(is_walkable(spec, x, 3)) << x;
  for (const double x : {4.4, 5.6, 13.9, 16.1}) EXPECT_FALSE(is_walkable(spec, x, 3)) << x;
  EXPECT_FALSE(is_walkable(spec, 10, 6));
  EXPECT_FALSE(is_walkable(spec, 4.5, 6.5));
}

TEST(Indoor, AnOpeningLeadsOverTheRoomThatIsLeftForAWall) {
  const Spec spec = Map()
                        .box("feature_type=venue", -50, -50, 50, 50)
                        .box("feature_type=unit category=walkway", 0, 0, 5, 3)
                        .box("feature_type=unit category=walkway", 5, 0, 10, 3)
                        .box("feature_type=unit category=laboratory", 0, 3.3, 10, 8)
                        .box("feature_type=unit category=opentobelow", 10, 0, 15, 8)
                        .line("feature_type=opening category=pedestrian", 2, 3.15, 3, 3.15)
                        .read();
  EXPECT_EQ(spec.walkable.polygons.size(), 1U);
  EXPECT_NEAR(area_of(spec.walkable), 76, 0.5);
  EXPECT_TRUE(is_walkable(spec, 2.5, 3.15));
  EXPECT_FALSE(is_walkable(spec, 3.5, 3.15));
}

TEST(Indoor, WallsAloneEncloseAFloor) {
  Map map;
  map.line("kind=Wall", 0, 0, 10, 0).line("kind=Wall", 10, 0, 10, 6).line("kind=Wall", 0, 0, 0, 6);
  expect_says(map.error(), "close its outer wall");
  EXPECT_NEAR(area_of(map.line("kind=Wall", 0, 6, 10, 6).read().walkable), 9.9 * 5.9, 0.1);
}

TEST(Indoor, MissingDoorsAreReported) {
  Map map;
  map.box("indoor=corridor", 0, 0, 20, 3).box("indoor=room", 0, 3, 10, 10);
  map.box("indoor=room", 10, 3, 20, 10);
  EXPECT_NEAR(area_of(map.read().walkable), 200, 0.01);
  expect_says(map.read().warnings.at(0), "no doors");
  expect_says(map.point("door=yes", 5, 3).read().warnings.at(0), "68 of its 196 m²");
}

TEST(Indoor, LevelChoosesAStoreyAndTheOthersAreNamed) {
  Map map;
  map.box("indoor=area level=1", 0, 0, 10, 10).box("indoor=area level=2;4", 0, 0, 10, 20);
  map.box("indoor=area level=3-4", 10, 0, 15, 10);
  EXPECT_NEAR(area_of(map.read().walkable), 100, 0.01);
  expect_says(map.read().warnings.at(0), "level 1 is read");
  map.box("indoor=area level=-1 repeat_on=0", 0, 0, 5, 5);
  EXPECT_NEAR(area_of(map.read().walkable), 25, 0.01);
  expect_says(map.read().warnings.at(0), "set level in [world] to one of -1, 1, 2, 3, 4");
  EXPECT_NEAR(area_of(map.read("level = 4").walkable), 250, 0.01);
  EXPECT_TRUE(map.read("level = 4").warnings.empty());
  expect_says(map.error("level = 7"), "it has no level 7");
}

TEST(Indoor, StoreysMayHaveIdsOrNames) {
  Map map;
  map.box("feature_type=level id=a ordinal=2", 0, 0, 10, 10);
  map.box("feature_type=unit category=column level_id=a", 1, 1, 2, 2);
  map.box("type=room floor=B1", 0, 0, 6, 6).box("type=room floor=Attic", 0, 0, 7, 7);
  expect_says(map.read().warnings.at(0), "level 0 (\"Attic\") is read");
  EXPECT_NEAR(area_of(map.read("level = 2").walkable), 99, 0.01);
  EXPECT_NEAR(area_of(map.read("level = -1").walkable), 36, 0.01);
}

TEST(Indoor, ATownWithOneMappedBuildingStaysATown) {
  Map map;
  map.box("building=yes", 0, 0, 10, 10).box("type=office", 20, 0, 30, 10);
  map.box("type=hall", 40, 0, 50, 10);
  expect_says(map.error("level = 0"), "remove level");
  map.box("indoor=corridor level=0", 0, 0, 10, 4);
  EXPECT_EQ(map.read().buildings.size(), 3U);
  expect_says(map.read().warnings.at(0), "level in [world]");
  EXPECT_TRUE(is_walkable(map.read("level = 0"), 5, 2));
}

TEST(Indoor, ASceneWithACityReadsItAsATown) {
  Map map;
  map.box("building=yes", 0, 0, 30, 12).box("indoor=corridor level=0", 0, 0, 30, 4);
  EXPECT_TRUE(is_walkable(map.read(), 5, 2));
  const Spec town = map.read("[city]\npavement = 3");
  EXPECT_EQ(town.buildings.size(), 1U);
  EXPECT_FALSE(is_walkable(town, 5, 2));
  EXPECT_TRUE(is_walkable(town, 5, -1.5));
}

/// Two rows of houses of 200 m, at 12 m from the middle of a road.
Map street(const std::string& road_tags) {
  Map map;
  map.box("building=yes", 0, 12, 200, 22).box("building=yes", 0, -22, 200, -12);
  return map.line("highway=residential width=8 " + road_tags, -500, 0, 700, 0);
}

Map street_with_sidewalks() {
  return street("sidewalk=separate")
      .line("highway=footway footway=sidewalk", -500, 10, 700, 10)
      .line("highway=footway footway=sidewalk", -500, -10, 700, -10);
}

/// How far along the street each crossing lies, to the metre. Negative for one without signals.
std::vector<long> crossings_of(const Spec& spec) {
  std::vector<long> places;
  for (const imports::Streets::Crossing& crossing :
       spec.streets.value_or(imports::Streets{}).crossings) {
    places.push_back(std::lround((crossing.from.x + crossing.to.x) / 2 + spec.origin.x) *
                     (crossing.open_for > 0 ? 1 : -1));
  }
  std::ranges::sort(places, {}, [](long place) { return std::abs(place); });
  return places;
}

TEST(MappedWays, PeopleCrossWhereTheMapSaysAndWaitOnlyAtItsSignals) {
  Map map = street_with_sidewalks();
  map.line("highway=footway footway=crossing crossing=traffic_signals", 20, -10, 20, 10);
  map.point("highway=crossing", 20, 0).point("highway=crossing crossing=zebra", 60, 0);
  map.line("highway=footway", 100, -10, 100, 0).line("highway=footway", 100, 0, 100, 10);
  map.line("highway=footway", 120, -10, 120, 0).point("crossing=no", 140, 0);
  map.point("highway=crossing", 180, 0).point("highway=traffic_signals", 185, 0);
  const Spec spec = map.read("[city]");
  EXPECT_EQ(crossings_of(spec), (std::vector<long>{20, -60, -100, 180}));
  EXPECT_EQ(spec.streets.value_or(imports::Streets{}).cycle, 60);
  EXPECT_TRUE(is_walkable(spec, 40, 10));
  EXPECT_TRUE(is_walkable(spec, 40, 11.9));
  EXPECT_FALSE(is_walkable(spec, 40, 5.5));
  EXPECT_FALSE(is_walkable(spec, 40, 23));

  EXPECT_EQ(crossings_of(map.read("[city]\nsignals = 40")), crossings_of(spec));
  const Spec driven = map.read("[city]\nsignals = 40\ncars = 1");
  EXPECT_EQ(driven.movers.size(), 1U);
  EXPECT_EQ(crossings_of(driven), (std::vector<long>{20, 60, 100, 180}));
}

TEST(MappedWays, MissingSidewalksAndOneCrossingAreInvented) {
  const Spec spec = street("lit=yes").line("highway=footway", -500, 10, 700, 10).read("[city]");
  EXPECT_EQ(crossings_of(spec).size(), 1U);
  int north = 0, south = 0;
  for (int x = 0; x < 200; ++x) {
    north += is_walkable(spec, x, 5.5) ? 1 : 0;
    south += is_walkable(spec, x, -5.5) ? 1 : 0;
  }
  EXPECT_LT(north, 10);
  EXPECT_EQ(south, 200);

  const Spec one_sided = street("sidewalk=left").read("[city]");
  EXPECT_TRUE(is_walkable(one_sided, 100, 5.5));
  EXPECT_FALSE(is_walkable(one_sided, 100, -5.5));
  EXPECT_TRUE(is_walkable(street("sidewalk=no").read("[city]"), 100, 0));
}

TEST(MappedWays, ACrossingNeedsNoRoadOnTheMap) {
  const Spec spec =
      Map()
          .box("building=yes", 0, 12, 200, 22)
          .box("building=yes", 0, -22, 200, -12)
          .line("highway=footway", -10, 10, 210, 10)
          .line("highway=footway", -10, -10, 210, -10)
          .line("highway=footway footway=crossing crossing:signals=yes", 90, -10, 90, 10)
          .read("[city]");
  EXPECT_EQ(std::ranges::count(crossings_of(spec), 90), 1);
  EXPECT_TRUE(is_walkable(spec, 100, 23));
}

TEST(MappedWays, ASquareHasGoalsAllOverAndWhatIsClosedOrBelowIsLeftOut) {
  Map map = street_with_sidewalks();
  map.box("highway=pedestrian", 201, 10, 241, 50)
      .line("highway=footway tunnel=yes", 50, -10, 50, 10);
  map.line("highway=footway access=private", -5, 10, -5, 40).line("highway=path", -20, 10, -20, 40);
  const Spec spec = map.point("highway=crossing", 150, 0).read("margin = 50\n[city]");
  EXPECT_TRUE(spec.warnings.empty());
  EXPECT_EQ(crossings_of(spec), std::vector<long>{-150});
  EXPECT_GE(std::ranges::count_if(spec.streets.value_or(imports::Streets{}).goals,
                                  [&](const imports::Streets::Goal& goal) {
                                    return distance(goal.place + spec.origin, {221, 30}) < 15;
                                  }),
            4);
  EXPECT_TRUE(is_walkable(spec, -20, 30));
  EXPECT_FALSE(is_walkable(spec, -5, 30));
}

TEST(MappedWays, APathLeadsToAnEntranceThatStandsBack) {
  const Spec spec = street("sidewalk=both").point("entrance=main", 77, 12).read("[city]");
  EXPECT_TRUE(is_walkable(spec, 77, 11.6));
}

TEST(MappedWays, TheyCanBeIgnored) {
  const Map bare = Map().box("building=yes", 0, 12, 200, 22).box("building=yes", 0, -22, 200, -12);
  EXPECT_EQ(to_text(street_with_sidewalks().read("[city]\nmapped = false").walkable),
            to_text(bare.read("[city]").walkable));
}

}  // namespace
}  // namespace throng::scene::test
