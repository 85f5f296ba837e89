// Pavements, crossings, wandering, signals and entrances.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "support.hpp"
#include "throng/survey.hpp"

namespace throng::test {
namespace {

/// From the nearest building of `town`.
double from_buildings(Point place) {
  const auto beyond = [](double metres) {
    const double block = std::clamp(std::floor(metres / 40), 0.0, 2.0);
    return std::max(std::abs(metres - 40 * block - 20) - 13, 0.0);
  };
  return std::max(beyond(place.x), beyond(place.y));
}

/// The crossing that someone is on, at least `inside` metres from its kerbs.
const Crossing* crossing_under(const Person& person, const Set& set, double inside) {
  const auto found = std::ranges::find_if(set.crossings, [&](const Crossing& crossing) {
    const double dx = crossing.to.x - crossing.from.x, dy = crossing.to.y - crossing.from.y;
    const double x = person.x - crossing.from.x, y = person.y - crossing.from.y;
    const double length = std::hypot(dx, dy), along = (x * dx + y * dy) / length;
    return along > inside && along < length - inside &&
           std::abs(x * dy - y * dx) / length < crossing.width / 2;
  });
  return found == set.crossings.end() ? nullptr : &*found;
}

TEST(Streets, WanderersOfEveryModelRoamTheTownOnPavementsAndCrossings) {
  for (const std::string model : {"natural", "city", "hidac", "aggregate", "orca", "biocrowds"}) {
    const Scene scene =
        town("duration = 120").crowd("", "count = 300;wander = true").load({model, {}, {}});
    Simulation run(scene, on(Backend::cpu));
    std::set<int> crossed;
    double metres = 0;
    play(
        run,
        [&](const Frame& before, const Frame& now) {
          for_each_move(before, now, [&](const Person& from, const Person& to) {
            metres += distance(from, to);
            if (from_buildings({to.x, to.y}) > 3) {
              ASSERT_TRUE(crossing_under(to, scene.info().set, -1.5)) << to.x << ' ' << to.y;
              crossed.insert(to.id);
            }
            ASSERT_GT(from_buildings({to.x, to.y}), 0.1);
          });
        },
        25);
    EXPECT_GT(crossed.size(), 220U) << model;
    EXPECT_GT(metres / 300 / 120, 1) << model;
    EXPECT_TRUE(run.stuck().empty()) << model;
  }
}

TEST(Streets, AGridHasTwoCrossingsBetweenNeighboursAndTheSyntaxOfAGrid) {
  const Scene scene = town().load();
  EXPECT_EQ(scene.info().set.crossings.size(), 24U);
  // Each of 12 lines meets the 6 that run across it, and is two steps from the other 5.
  const Survey found = survey(scene);
  ASSERT_GT(found.streets.size(), 60U);
  for (const Survey::Street& street : found.streets) {
    EXPECT_EQ(street.connectivity, 6);
    EXPECT_NEAR(street.control, 1, 1e-9);
    EXPECT_NEAR(street.depth, 16.0 / 11, 1e-9);
    EXPECT_NEAR(street.integration, 11, 1e-9);
  }
}

TEST(Streets, WanderersNeverTurnStraightBack) {
  Simulation run(town("duration = 200").crowd("", "count = 10;wander = true;speed = 1.3").load(),
                 on(Backend::cpu));
  play(
      run,
      [](const Frame& before, const Frame& now) {
        for_each_move(before, now, [&](const Person& from, const Person& to) {
          EXPECT_TRUE(before.time < 10 || distance(from, to) > 5) << now.time << ' ' << to.id;
        });
      },
      200);
}

TEST(Streets, ThePredictedDensityIsNearTheMeasuredOne) {
  const Scene scene = town("duration = 400").crowd("", "count = 400;wander = true").load();
  const std::vector<Survey::District> districts = survey(scene).districts;
  std::vector<double> seen(districts.size());
  double total = 0;
  Simulation run(scene, on(Backend::cpu));
  play(
      run,
      [&](const Frame&, const Frame& now) {
        for (const Person& person : now.people) {
          const auto nearest = std::ranges::min_element(districts, {}, [&](const auto& district) {
            return std::hypot(district.middle.x - person.x, district.middle.y - person.y);
          });
          ++seen[static_cast<std::size_t>(nearest - districts.begin())];
          ++total;
        }
      },
      100);
  double error = 0;
  double error_of_a_guess = 0;
  for (std::size_t k = 0; k < seen.size(); ++k) {
    error += std::abs(seen[k] / total - districts[k].share);
    error_of_a_guess += std::abs(seen[k] / total - 1 / static_cast<double>(seen.size()));
  }
  EXPECT_LT(error, 0.1);
  EXPECT_LT(error, 0.6 * error_of_a_guess);
}

TEST(Streets, AttractionDrawsPeopleToWellConnectedLines) {
  const auto on_the_long_street = [](const std::string& keys) {
    std::string holes;
    for (int k = 0; k < 6; ++k) holes += ", " + ring(7 + 30 * k, 7, 23 + 30 * k, 27);
    Simulation run(
        Script("POLYGON (" + ring(0, 0, 180, 34) + holes + ")", "duration = 200;model = 'city'")
            .add("[city];" + keys)
            .crowd("", "count = 400;wander = true")
            .load(),
        on(Backend::cpu));
    run.advance(100'000);
    return std::ranges::count_if(run.frame().people,
                                 [](const Person& person) { return std::abs(person.y - 17) > 10; });
  };
  const auto plain = on_the_long_street("");
  for (const std::string measure : {"connectivity", "control", "depth", "integration"}) {
    EXPECT_GT(on_the_long_street("attraction = '" + measure + "'"), plain + 40) << measure;
  }
}

TEST(Streets, PeopleSetOutOnGreenAndCarsWaitForThem) {
  const Scene scene =
      town("duration = 160", "signals = 40;cars = 4").crowd("", "count = 300;wander = true").load();
  const Set& set = scene.info().set;
  Simulation run(scene, on(Backend::cpu));
  int on_green = 0;
  int on_red = 0;
  play(
      run,
      [&](const Frame&, const Frame& now) {
        for (const Person& person : now.people) {
          if (const Crossing* crossing = crossing_under(person, set, 1);
              crossing && now.time > 20) {
            ++(std::fmod(now.time + 40 - crossing->opens, 40) < 20 ? on_green : on_red);
          }
        }
      },
      25);
  EXPECT_GT(on_green, 1000);
  EXPECT_LT(on_red, on_green / 50);
  EXPECT_TRUE(run.stuck().empty());

  ASSERT_EQ(set.obstacles.size(), 4U);
  int passings = 0;
  for (const MovingObstacle& car : set.obstacles) {
    for (std::size_t k = 1; k < car.keys.size(); ++k) {
      const MovingObstacle::Key& a = car.keys[k - 1];
      const MovingObstacle::Key& b = car.keys[k];
      for (int part = 0; part < 100; ++part) {
        const Person nose{0, std::lerp(a.place.x, b.place.x, part / 100.0),
                          std::lerp(a.place.y, b.place.y, part / 100.0)};
        if (const Crossing* crossing = crossing_under(nose, set, 0)) {
          ++passings;
          EXPECT_GT(std::fmod(std::lerp(a.time, b.time, part / 100.0) + 40 - crossing->opens, 40),
                    20);
        }
      }
    }
  }
  EXPECT_GT(passings, 50);
}

TEST(Streets, PeopleComeOutOfEntrancesAndGoIntoThemAfterTheirTrip) {
  Simulation run(town("duration = 200")
                     .add("[[crowd]];area = 'entrances';rate = 2;count = 60;wander.trip = [40, 60]")
                     .load(),
                 on(Backend::cpu));
  std::map<int, double> walked;
  std::map<int, Person> last;
  play(run, [&](const Frame&, const Frame& now) {
    for (const Person& person : now.people) {
      if (last.contains(person.id)) {
        walked[person.id] += distance(last[person.id], person);
      } else {
        EXPECT_LT(from_buildings({person.x, person.y}), 1.1);
      }
      last[person.id] = person;
    }
  });
  EXPECT_EQ(run.counts().exited, 60);
  for (const auto& [id, person] : last) {
    EXPECT_LT(from_buildings({person.x, person.y}), 1.1);
    EXPECT_GT(walked[id], 33);
    EXPECT_LT(walked[id], 110);
  }
}

TEST(Streets, KeysThatCannotWorkAreRefusedWithTheWayOut) {
  const auto says = [](const Script& script, const std::string& part) {
    EXPECT_NE(script.refusal().find(part), std::string::npos) << script.refusal();
  };
  says(Script(box(0, 0, 50, 50)).add("[city]"), "no buildings");
  says(Script(box(0, 0, 50, 50)).crowd("", "count = 1;wander = true"), "[city]");
  says(town("duration = 1", "cars = 3"), "signals = 60");
}

}  // namespace
}  // namespace throng::test
