#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "base/limits.hpp"
#include "tests/scene/support.hpp"

namespace throng::scene::test {
namespace {

/// The `keys` start on line 10.
std::string with_crowd(const std::string& keys) {
  return hall + "[[crowd]]\ngoal = 'exit'\n" + keys + '\n';
}

std::int64_t people(const std::string& keys, const SceneOverrides& overrides = {}) {
  return parse(with_crowd(keys), overrides).crowds.at(0).count;
}

const std::string every_key = R"-(format = 1
duration = 120
seed = 7
model = "hidac"
time_step = 0.02
[world]
walkable = "POLYGON ((0 0, 2000 0, 2000 1000, 0 1000, 0 0))"
scale = 0.01
[routing]
avoid_jams = false
[[goal]]
name = "bar"
area = "POINT (2 3)"
arrive = "stay"
[[goal]]
name = "door"
area = "POLYGON ((19 4, 20 4, 20 6, 19 6, 19 4))"
[[crowd]]
name = "guests"
model = "hidac"
area = "POINT (1 1)"
count = 1e2
rate = 2
start = 5
goal = ["bar"]
via = ["door", ["bar", "door"]]
speed = { mean = 1, sd = 0.1 }
radius = 0.25
personal_space = 0.3
pushers = 0.5
hidac = { queue_width = "narrow", time_gap = 0, stopping_rule = false, waiting_rule = false, right_preference = false }
)-";

TEST(SceneKeys, EveryKeyReachesTheSpec) {
  const Spec spec = parse(every_key);
  EXPECT_EQ(spec.duration, 120);
  EXPECT_EQ(spec.seed, 7U);
  EXPECT_EQ(spec.time_step, 0.02);
  EXPECT_FALSE(spec.avoid_jams);
  EXPECT_EQ(to_text(spec.walkable), "(-10 -5, 10 -5, 10 5, -10 5)");
  EXPECT_EQ(to_text(spec.goals.at(0).area), "-8 -2");
  EXPECT_EQ(spec.goals.at(0).arrive, Arrive::stay);
  EXPECT_EQ(spec.goals.at(1).where.line, 17);
  EXPECT_TRUE(spec.warnings.empty());

  const Crowd& crowd = spec.crowds.at(0);
  EXPECT_EQ(crowd.name, "guests");
  EXPECT_EQ(crowd.source, Crowd::Source::rate);
  EXPECT_EQ(to_text(crowd.area), "-9 -4");
  EXPECT_EQ(crowd.count, 100);
  EXPECT_EQ(crowd.rate, 2);
  EXPECT_EQ(crowd.start, 5);
  EXPECT_EQ(crowd.goal, GoalChoice{0});
  EXPECT_EQ(crowd.via, (std::vector<GoalChoice>{{1}, {0, 1}}));
  EXPECT_EQ(crowd.speed.mean, 1);
  EXPECT_EQ(crowd.speed.sd, 0.1);
  EXPECT_EQ(crowd.radius, 0.25);
  EXPECT_EQ(crowd.personal_space, 0.3);
  EXPECT_EQ(crowd.pushers, 0.5);
  EXPECT_EQ(crowd.values_in("hidac"), (kernels::ModelValues{{"queue_width", 0},
                                                            {"time_gap", 0},
                                                            {"stopping_rule", 0},
                                                            {"waiting_rule", 0},
                                                            {"right_preference", 0}}));
  EXPECT_EQ(crowd.where.line, 18);
  EXPECT_EQ(crowd.source_where.line, 23);
  EXPECT_EQ(crowd.goal_where.line, 25);
}

TEST(SceneKeys, ACrowdNeedsOnlyACountAndAGoal) {
  const Spec spec = parse(with_crowd("count = 3"));
  EXPECT_EQ(spec.crowds.at(0).name, "crowd 1");
  EXPECT_EQ(spec.crowds.at(0).model, "natural");
  EXPECT_EQ(spec.crowds.at(0).source, Crowd::Source::count);
  EXPECT_EQ(to_text(spec.crowds.at(0).area), to_text(spec.walkable));
}

TEST(SceneKeys, AnEmptySceneIsValid) {
  EXPECT_TRUE(parse(hall).crowds.empty());
  EXPECT_EQ(people("count = 0"), 0);
}

TEST(SceneKeys, OneSpeedHasNoSpread) {
  const Speed speed = parse(with_crowd("count = 1\nspeed = 1.2")).crowds.at(0).speed;
  EXPECT_EQ(speed.mean, 1.2);
  EXPECT_EQ(speed.sd, 0);
}

TEST(SceneKeys, AHeadingOfAnyLengthBecomesAUnitVector) {
  for (const std::string heading : {"[3, -4]", "[3e-200, -4e-200]"}) {
    const auto unit = parse(hall + "[[crowd]]\ncount = 1\nheading = " + heading).crowds[0].heading;
    EXPECT_DOUBLE_EQ(unit.value().x, 0.6);
    EXPECT_DOUBLE_EQ(unit.value().y, -0.8);
  }
}

TEST(SceneKeys, ARateCountsThoseDueBeforeTheEnd) {
  EXPECT_EQ(people("rate = 4"), 400);
  EXPECT_EQ(people("rate = 0.07"), 7);
  EXPECT_EQ(people("rate = 0.071"), 8);
  EXPECT_EQ(people("rate = 1e-9"), 1);
  EXPECT_EQ(people("rate = 4\nstart = 90"), 40);
  EXPECT_EQ(people("rate = 4\ncount = 25"), 25);
  EXPECT_EQ(people("rate = 4", {{}, 200.0, {}}), 800);
  // A shorter run keeps the ids of the whole one.
  EXPECT_EQ(people("rate = 4", {{}, 10.0, {}}), 400);
}

TEST(SceneKeys, PeopleWhoAreDueTooLateEarnAWarning) {
  const Spec slow = parse(with_crowd("rate = 1\ncount = 500"));
  EXPECT_EQ(slow.crowds.at(0).count, 100);
  expect_says(slow.warnings.at(0), "hall.toml:11: only 100 of the 500 people");
  const Spec late = parse(with_crowd("count = 5\nstart = 100"));
  EXPECT_EQ(late.crowds.at(0).count, 0);
  expect_says(late.warnings.at(0), "hall.toml:11: crowd \"crowd 1\" starts at 100 s");
}

TEST(SceneKeys, OverridesReplaceTheFilesValues) {
  const Spec spec = parse(every_key, {"hidac", 9.0, 42});
  EXPECT_EQ(spec.duration, 9);
  EXPECT_EQ(spec.seed, 42U);
}

TEST(SceneKeys, ABadOverrideNamesItsFlag) {
  expect_says(error_of(hall, {{}, -1.0, {}}), "--duration is -1, but must be more than 0");
  expect_says(error_of(hall, {{}, std::nan(""), {}}), "--duration is nan");
  EXPECT_EQ(error_of(hall, {"hidak", {}, {}}),
            R"(--model: unknown model "hidak": did you mean "hidac"?)");
}

TEST(SceneKeys, AnUnknownWordSuggestsTheNearest) {
  EXPECT_EQ(error_of(with_crowd("cuont = 1")),
            R"(hall.toml:10: unknown key "cuont" in [[crowd]]: did you mean "count"?)");
  expect_says(error_of(with_crowd("hidac.timegap = 1")), R"(did you mean "time_gap"?)");
  expect_says(error_of(with_crowd("via = 'Exit'")), R"(unknown goal "Exit": did you mean "exit"?)");
  expect_says(error_of(with_crowd("model = 'flock'")), R"(unknown model "flock": use "hidac", )");
  expect_says(error_of(hall + "arrive = 'wait'"), R"(:8: unknown arrive "wait": use "leave" or)");
  expect_says(error_of(hall + "[[crowds]]"), R"(:8: unknown key "crowds" in the scene: did you)");
}

TEST(SceneKeys, AKeyUnderTheWrongHeadingIsSentHome) {
  expect_says(error_of(hall + "seed = 2"), "it belongs at the top of the file");
  expect_says(error_of(with_crowd("time_gap = 1")), "it belongs in a crowd's hidac");
}

TEST(SceneKeys, ABadValueIsNamedWithItsLineAndRange) {
  EXPECT_EQ(error_of(with_crowd("radius = -0.2")),
            "hall.toml:10: radius is -0.2, but must be from 0.1 to 0.5 m");
  expect_says(error_of(with_crowd("speed = nan")), ":10: speed is nan");
  expect_says(error_of(with_crowd("speed = { sd = -1 }")), ":10: sd is -1");
  expect_says(error_of(with_crowd("rate = inf")), ":10: rate is inf");
  expect_says(error_of(with_crowd("rate = 0")), ":10: rate is 0, but must be more than 0");
  expect_says(error_of(with_crowd("count = 2.5")), ":10: count is 2.5, but must be a whole number");
  expect_says(error_of(with_crowd("count = -1")), ":10: count is -1");
  expect_says(error_of(with_crowd("count = '5'")), "without quotes");
  expect_says(error_of(with_crowd("pushers = 30")), "must be from 0 to 1");
  expect_says(error_of(with_crowd("hidac.waiting_rule = 1")), "must be true or false");
  expect_says(error_of(with_crowd("via = [[]]")), "an item of via is an empty list");
  expect_says(error_of(hall + "[[crowd]]\nheading = [0, 0]"), ":9: heading is [0, 0]");
  expect_says(error_of(hall + "[crowd]\ncount = 1"), "must be written [[crowd]]");
}

TEST(SceneKeys, AnotherFormatIsReportedBeforeItsKeys) {
  expect_says(error_of("format = 2\nfloors = 3"), "hall.toml:1: format is 2, but must be");
}

TEST(SceneKeys, AMissingKeyIsShownByExample) {
  expect_says(error_of(""), "hall.toml:1: the scene has no format: add format = 1");
  expect_says(error_of("format = 1"), "has no duration");
  expect_says(error_of(header), "has no world");
  expect_says(error_of(with_crowd("")), ":8: [[crowd]] has no count: add count = 100, rate");
  expect_says(error_of(hall + "[[crowd]]\ncount = 1"), ":8: crowd \"crowd 1\" has nowhere to go");
}

TEST(SceneKeys, KeysThatConflictAreRefused) {
  expect_says(error_of(with_crowd("heading = [1, 0]")), ":10: [[crowd]] has both goal and heading");
  expect_says(error_of(with_crowd("count = 1\npeople = 'a'")), "has both count and people");
  expect_says(error_of(header + "[world]\nwalkable = 'a'\nfile = 'b'"), "both walkable and file");
  expect_says(error_of(with_crowd("arrive = 'stay'")), "move it to the [[goal]]");
  expect_says(error_of(hall + goal("bar", "POINT (1 1)") +
                       "arrive = 'stay'\n[[crowd]]\ngoal = ['exit', 'bar']"),
              "give the goals of one list the same arrive");
}

TEST(SceneKeys, ANameMayBeUsedOnce) {
  expect_says(error_of(hall + goal("exit", "POINT (1 1)")),
              R"(:9: there is already a goal named "exit", on line 5)");
  expect_says(error_of(hall + repeat("[[crowd]]\nname = 'a'\ncount = 1\ngoal = 'exit'\n", 2)),
              R"(:13: there is already a crowd named "a", on line 8)");
}

TEST(SceneKeys, ASyntaxErrorShowsTheLineAndAWayOut) {
  expect_says(error_of(with_crowd("radius = 0,2")), "hall.toml:10: ");
  expect_says(error_of(with_crowd("radius = 0,2")), "in `radius = 0,2`; write a number as in 0.5");
  expect_says(error_of(with_crowd("name = 'fans")), "close the quotes on the same line");
  expect_says(error_of(with_crowd("name = fans")), "put text in quotes");
  expect_says(error_of(with_crowd("name = “fans”")), "straight quotes");
  expect_says(error_of(with_crowd("goal = 'exit'")), "give each key once");
}

TEST(SceneKeys, DeepNestingIsRefusedBeforeItCanOverflowTheStack) {
  for (const char* level : {"[", "{a = ", "a.", "\"a\" . ", "[{a.b = "}) {
    expect_says(error_of(header + "a = " + repeat(level, 100'000)), ":3: lists, tables or dotted");
  }
  expect_says(error_of(header + '[' + repeat("a.", 100'000) + "a]"), "nested more than 32 deep");
}

TEST(SceneKeys, BracketsAndDotsInStringsAndCommentsAreNotNesting) {
  const std::string noise = repeat("[.", 40);
  EXPECT_EQ(people("count = 2 # " + noise + "\nname = \"\\\"" + noise + '"'), 2);
  EXPECT_EQ(people("count = 2\nname = '''it's " + noise + "''''"), 2);
}

TEST(SceneKeys, CountsPastTheLimitsAreRefused) {
  expect_says(error_of(with_crowd("count = 20_000_001")), "from 0 to 20,000,000");
  expect_says(error_of(with_crowd("rate = 1e6")), "brings the scene to 100,000,000 people");
  expect_says(error_of(hall + repeat("[[goal]]\n", limits::goals)), "has 10,001 goals");
  expect_says(error_of(hall + repeat("[[crowd]]\n", limits::crowds + 1)), "has 1,001 crowds");
  expect_says(error_of("a = [" + repeat("1,", limits::scene_items)), "more than 200,000 keys");
  expect_says(error_of(with_crowd("via = [" + repeat("'exit',", 101) + ']')), "at most 100 stops");
}

TEST(SceneKeys, AHugeValueIsNeverEchoedWhole) {
  const std::string huge(50'000, 'w');
  for (const std::string& keys : {huge + " = 1", "via = '" + huge + "'", "name = " + huge,
                                  "count = 1\narea = '" + huge + "'", "people = '" + huge + "'"}) {
    EXPECT_LT(error_of(with_crowd(keys)).size(), 400U);
  }
}

TEST(SceneKeys, ADamagedSceneIsReadOrRefusedWithItsFileName) {
  std::mt19937 random(1);
  const std::string alphabet = "[]{}()\"'=.,#\\\n -+e019az\xc3\xa9\xff";
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = every_key;
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const std::size_t at = random() % text.size();
      const std::size_t dropped = random() % 3;
      text.replace(at, dropped, 1, alphabet[random() % alphabet.size()]);
    }
    const std::string message = error_of(text);
    ASSERT_TRUE(message == "no error" || message.starts_with("hall.toml:")) << message << text;
  }
}

}  // namespace
}  // namespace throng::scene::test
