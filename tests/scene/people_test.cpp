#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/scene/support.hpp"

namespace throng::scene::test {
namespace {

class People : public testing::Test {
 protected:
  [[nodiscard]] Spec read(const std::string& csv, const std::string& keys = "goal = 'exit'") const {
    folder_.write("people.csv", csv);
    return folder_.read(hall + goal("Café, Süd", "POINT (1 1)") + goal("gate", "POINT (2 2)") +
                        goal("Gate", "POINT (3 3)") + "[[crowd]]\npeople = 'people.csv'\n" + keys);
  }

  /// Each row's x, y, time, speed and goal, in the scene's coordinates; -1 for none.
  [[nodiscard]] std::string rows(const std::string& csv) const {
    const Spec spec = read(csv);
    std::string text;
    for (const Row& row : spec.crowds.at(0).rows) {
      text += fmt::format("{:g} {:g} {:g} {:g} {};", row.place.x + spec.origin.x,
                          row.place.y + spec.origin.y, row.time, row.speed.value_or(-1),
                          row.goal.value_or(-1));
    }
    return text;
  }

  [[nodiscard]] std::string error(const std::string& csv) const {
    return error_from([&] { return read(csv); });
  }

 private:
  Folder folder_;
};

TEST_F(People, RowsKeepTheirOrderAndLines) {
  const Spec spec = read("x,y,goal,goal_x,goal_y\n1,2,exit,,\n\n20,10,,3,4\n", "arrive = 'stay'");
  const Crowd& crowd = spec.crowds.at(0);
  EXPECT_EQ(crowd.source, Crowd::Source::file);
  EXPECT_EQ(crowd.count, 2);
  EXPECT_EQ(crowd.arrive, Arrive::stay);
  EXPECT_EQ(crowd.rows.at(0).goal, 0);
  EXPECT_EQ(crowd.rows.at(1).line, 4);
  EXPECT_EQ(crowd.rows.at(1).place.x, 10);
  EXPECT_EQ(crowd.rows.at(1).target.value().x, -7);
  EXPECT_EQ(crowd.rows.at(1).target.value().y, -1);
  EXPECT_TRUE(spec.warnings.empty());
}

TEST_F(People, EveryWayOfSavingATableGivesTheSameRows) {
  for (
      const char* csv : {
          "x,y,time,speed,goal\n1.5,2,30,1.25,exit\n3,4.5,,,\n",
          "x;y;time;speed;goal\r\n1,5;2;30;1,25;exit\r\n3;4,5;;;\r\n",
          "x\ty\ttime\tspeed\tgoal\r1,5\t2\t30\t1,25\texit\r3\t4,5",
          "x,y,time,speed,goal\r\r\n1.5,2,30,1.25,exit\r\r\n3,4.5\r\r\n",
          "sep=:\nx:y:time:speed:goal\n1.5:2:30:1.25:exit\n3:4.5\n",
          "\"x\",\"y\",\"time\",\"speed\",\"goal\"\n\"1,5\", \"2\",30,\"1,25\",\"exit\"\n3,\"4,5\"",
          "\"Visitors, day 1;;\n;;;\n\nx;y;time;speed;goal;;\n1,5;2;30;1,25;EXIT;;\n;;;\n3;4,5;;\n",
          " X (m) , Y [m],Time/s,speed_m/s,Goal\n 1.5\u00a0,+2,3E+01,1.25, exit \n3,4.5,−0\n",
          "x (cm),y_mm,time in min,Speed (km/h),goal\n150,2000,0.5,4.5,exit\n300,4500\n",
          "x,y,time,speed,goal\ncm,[m],ms,m/s,-\n150,2,30000,1.25,exit\n300,4.5\n",
          "# x,y,time,speed,goal\n1.5,2,30,1.25,exit\n# the late ones\n3,4.5\n",
          ",goal,speed,time,y,x\n0,exit,1.25,30,2,1.5\n1,,,,4.5,3\n",
          "x,y,note,time,speed,goal\n1.5,2,\"a \"\"b\"\",\nc\",30,1.25,exit\n3,4.5,5\" heels\n",
      }) {
    EXPECT_EQ(rows(csv), "1.5 2 30 1.25 0;3 4.5 0 -1 -1;") << csv;
  }
}

TEST_F(People, InchesNeedBracketsSinceASuffixMayNameAnotherColumn) {
  EXPECT_EQ(rows("x (in),y [feet]\n100,10"), "2.54 3.048 0 -1 -1;");
  EXPECT_EQ(rows("x,y,x_in,y_feet\n1,2,100,10"), "1 2 0 -1 -1;");
}

TEST_F(People, GoalNamesMayDifferInCaseUnlessThatIsAmbiguous) {
  EXPECT_EQ(rows("x;y;goal\n1;1;CAFÉ,\u00a0SÜD\n1;1;Cafe\u0301, Su\u0308d\n1;1;Gate"),
            "1 1 0 -1 1;1 1 0 -1 1;1 1 0 -1 3;");
  expect_says(error("x,y,goal\n1,1,GATE"), R"(people.csv:2: goal "GATE" could be any of several)");
  expect_says(error("x,y,goal\n1,1,exot"), R"(:2: unknown goal "exot": did you mean "exit"?)");
}

TEST_F(People, OtherCellsSettleADoubtfulNumber) {
  EXPECT_EQ(rows("x;y\n1,234;2,5"), "1.234 2.5 0 -1 -1;");
  EXPECT_TRUE(read("x;y\n1,234;2,5").warnings.empty());
  EXPECT_TRUE(read("x,y\n1.234,2.345").warnings.empty());
  EXPECT_EQ(rows("x;y;time\n1;1;1.234\n1;1;2.000,5"), "1 1 1234 -1 -1;1 1 2000.5 -1 -1;");
  EXPECT_EQ(rows("x,y,time\n1,1,\"1,234\"\n1,1,\"2,000.5\""), "1 1 1234 -1 -1;1 1 2000.5 -1 -1;");
  EXPECT_EQ(rows("x;y;time\n1;1;1\u202f234,5\n1;1;2’000"), "1 1 1234.5 -1 -1;1 1 2000 -1 -1;");
}

TEST_F(People, ADoubtfulNumberIsNeverGuessedSilently) {
  expect_says(error("x;y;time\n1,5;2;1.234"),
              R"(:2: time is "1.234", which could mean 1.234 or 1234)");
  expect_says(error("x,y,time\n1,2,\"1,234\""), "could mean 1.234 or 1234");
  expect_says(read("x;y\n1,234;2").warnings.at(0),
              "could mean 1.234 or 1234; it was read as 1.234");
  expect_says(error("x,y\n1,5,2,5"), ":2: the row has 4 cells, and the header 2");
}

TEST_F(People, AnUnknownColumnWarnsAndAMisspeltOneFails) {
  const Spec spec = read("id,x,y,z,start_time\n1,2,3,0,5");
  ASSERT_EQ(spec.warnings.size(), 3U);
  expect_says(spec.warnings[0], R"(people.csv:1: column "id" is ignored)");
  expect_says(spec.warnings[2], R"(column "start_time" is ignored: did you mean "time"?)");
  expect_says(error("x,y,sped\n1,2,1"), R"(:1: unknown column "sped": did you mean "speed"?)");
  expect_says(error("x,y,Tiem (s)\n1,2,1"), R"(did you mean "time"?)");
}

TEST_F(People, ABadFileIsRefusedWithLineAndCause) {
  for (const auto& [csv, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"", ":1: there is no header with the columns x and y; the file is empty"},
           {"1,2\n3,4", R"(:1: there is no header with the columns x and y; the file starts)"},
           {"x,y,X", R"(:1: columns 1 and 3 are both "x")"},
           {"x,y,goal_x", ":1: the header has only one of goal_x and goal_y"},
           {"x (px),y", R"-(:1: column "x (px)" has an unknown unit)-"},
           {"x,y\n1,2\n15,5", ":3: the person at (15, 5) is outside the walkable area"},
           {"x,y,goal_x,goal_y\n1,2,−3,5", ":2: the goal at (-3, 5) is outside the walkable area"},
           {"x,y,goal_x,goal_y\n1,2,3", ":2: goal_y is empty"},
           {"x,y,goal,goal_x,goal_y\n1,2,exit,3,4", ":2: the row has both goal"},
           {"x,y\n,2", ":2: x is empty"},
           {"x,y\nNaN,2", R"(:2: x is "NaN", but must be a plain number)"},
           {"x,y\n#N/A,2", R"(:2: x is "#N/A")"},
           {"x;y\n1 2;2", R"(:2: x is "1 2")"},
           {"x;y\n1.2.3;2", R"(:2: x is "1.2.3")"},
           {"x,y,time\n1,2,-1", ":2: time is -1, but must be from 0"},
           {"x,y,speed\n1,2,0", ":2: speed is 0, but must be from 0.05 to 10 m/s"},
           {"x,y,a\n1,2,\"b\nc\"\n1,\"2\n", ":4: the quote that opens"},
       }) {
    expect_says(error(csv), std::string("people.csv") + cause);
  }
}

TEST_F(People, ARowWithNowhereToGoIsNamed) {
  expect_says(error_from([&] { return read("x,y,goal\n1,2,exit\n3,4,", ""); }),
              "people.csv:3: the person has nowhere to go");
}

TEST_F(People, NoRowsOrLateRowsEarnAWarning) {
  expect_says(read("x,y\n").warnings.at(0), "lists nobody");
  expect_says(read("x,y,time\n1,1,5\n1,1,150").warnings.at(0), ":3: this person is due at 150 s");
}

}  // namespace
}  // namespace throng::scene::test
