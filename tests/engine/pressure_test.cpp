#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "problem.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

class Solver : public testing::TestWithParam<std::string> {
 protected:
  static std::string settings(const std::string& keys = "") {
    return fmt::format("[pressure];solver = '{}';{}", GetParam(), keys);
  }
};

INSTANTIATE_TEST_SUITE_P(Each, Solver, testing::Values("multigrid", "mprgp", "sor"),
                         [](const auto& solver) { return solver.param; });

/// A square crowd that presses towards its middle, in a square world.
Script huddle(int people, double world, double duration) {
  const double half = std::sqrt(people / 3.5) / 2;
  return Script(box(-world / 2, -world / 2, world / 2, world / 2),
                fmt::format("duration = {};model = 'aggregate'", duration))
      .goal("middle", "POINT (0 0)")
      .crowd(box(-half, -half, half, half), fmt::format("count = {};goal = 'middle'", people));
}

PressureReport report_of(const Simulation& run) {
  return run.pressure_report().value_or(PressureReport{});
}

TEST_P(Solver, AgreesWithAnExactSolutionOfSmallProblems) {
  for (const std::uint64_t seed : {1, 2, 3}) {
    Stepper stepper(Script(room_with_door(11, 1.1, 0.05), "duration = 20;model = 'aggregate'")
                        .add(settings("tolerance = 1e-5;max_iterations = 20000"))
                        .goal("exit", box(15, 0, 16, 11))
                        .crowd(box(0, 0, 11, 11), "count = 330;goal = 'exit'")
                        .load({{}, {}, seed}));
    for (const int steps : {1, 60, 150}) {
      const Problem problem = stepper.advance(steps);
      const std::vector<double> exact = problem.exact_solution();
      ASSERT_GT(std::ranges::count_if(exact, [](double pressure) { return pressure > 0.01; }), 3);
      for (std::size_t node = 0; node < exact.size(); ++node) {
        ASSERT_NEAR(problem.pressure[node], exact[node], 2e-3)
            << "seed " << seed << ", node " << node;
      }
    }
  }
}

TEST_P(Solver, MeetsComplementarityOnLargeProblems) {
  Stepper stepper(huddle(40'000, 130, 10).add(settings("tolerance = 0.001")).load());
  for (const int steps : {1, 20, 60}) {
    const Problem problem = stepper.advance(steps);
    EXPECT_GT(std::ranges::count_if(problem.pressure, [](double pressure) { return pressure > 0; }),
              900);
    EXPECT_LT(problem.residual(), 0.00101);
  }
}

TEST_P(Solver, WorksOnTheJamAndNotOnTheWorld) {
  const auto cells = [&](double world) {
    Script script = huddle(1500, world, 2).add(settings());
    // A thin crowd, which is on the grid but needs no pressure.
    script.crowd("", fmt::format("count = {:.0f};heading = [1, 0];speed = 1", world * world / 40));
    return report_of(finish(script.load())).most_cells;
  };
  EXPECT_GT(cells(48), 170);
  EXPECT_LT(cells(48), 700);
  EXPECT_LT(cells(480), 700);
}

TEST_P(Solver, HasNothingToDoOnAnEmptyGrid) {
  const Simulation run =
      finish(Script(box(0, 0, 20, 20), "duration = 1.2;model = 'aggregate'")
                 .add(settings())
                 .crowd("POINT (5 5)", "count = 1;start = 1;heading = [1, 0];speed = 1")
                 .load());
  EXPECT_EQ(report_of(run).solves, 0);
  EXPECT_NEAR(run.frame().people.at(0).x, 5.2, 1e-3);
}

TEST_P(Solver, GivesASealedOverfullRoomAFiniteAndCalmResult) {
  const Scene scene = Script(box(0, 0, 8, 7), "duration = 10;model = 'aggregate'")
                          .add(settings())
                          .crowd("", "count = 310;heading = [1, 0.3]")
                          .load();
  Simulation run(scene, on(Backend::cpu));
  Inspector(scene).supervise(run);
  for (const GridCell& cell : run.grid()) {
    EXPECT_TRUE(cell.pressure >= 0 && cell.pressure < 20'000) << cell.pressure;
  }
  for (const Person& person : run.frame().people) {
    EXPECT_LT(std::hypot(person.vx, person.vy), 2.5);
  }
  EXPECT_GT(closest_pair(run.frame()), 0.15);
  EXPECT_TRUE(std::isfinite(report_of(run).worst_residual));
  if (GetParam() != "sor") {
    EXPECT_EQ(report_of(run).capped, 0);
  }
}

TEST_P(Solver, ReportsTheSolvesThatHitTheirCap) {
  const PressureReport free = report_of(finish(huddle(3000, 60, 3).add(settings()).load()));
  EXPECT_EQ(free.solver, GetParam());
  EXPECT_EQ(free.solves, 150);
  EXPECT_EQ(free.capped, 0);
  EXPECT_LE(free.worst_residual, free.tolerance);
  EXPECT_GT(free.iterations, free.most_iterations);

  const PressureReport capped = report_of(
      finish(huddle(3000, 60, 3).add(settings("max_iterations = 1;tolerance = 1e-4")).load()));
  EXPECT_GT(capped.capped, 50);
  EXPECT_GT(capped.worst_residual, 1e-4);
  EXPECT_EQ(capped.most_iterations, 1);
}

TEST(Pressure, NothingLeaksThroughAWallThinnerThanACell) {
  // Upright at several places within a cell, and slanted.
  for (const auto& [low, high] :
       {std::pair{10.0, 10.0}, {10.4, 10.4}, {10.75, 10.75}, {11.2, 11.2}, {9.0, 12.0}}) {
    SCOPED_TRACE(low);
    const auto side = [&, foot = low, head = high](double far, double shift) {
      return fmt::format("(({0} 0, {1} 0, {2} 12, {0} 12, {0} 0))", far, foot + shift,
                         head + shift);
    };
    Script script(fmt::format("MULTIPOLYGON ({}, {})", side(0, 0), side(20, 0.03)),
                  "duration = 7;model = 'aggregate'");
    script.people(fmt::format("x,y\n{},1\n", low + 0.6),
                  fmt::format("heading = [{}, 12];speed = 1.2", high - low));
    const Person alone = finish(script.load()).frame().people.at(0);

    script.goal("wall", fmt::format("POINT ({} 6)", (low + high) / 2 - 0.3), "arrive = 'stay'");
    const Simulation run =
        finish(script.crowd(box(0, 0, 8.5, 12), "count = 300;goal = 'wall'").load());
    EXPECT_EQ(distance(run.frame().people.at(0), alone), 0);
    double crush = 0;
    for (const GridCell& cell : run.grid()) {
      crush = std::max<double>(crush, cell.pressure);
      if (cell.x > std::lerp(low, high, cell.y / 12) + 0.8) {
        EXPECT_EQ(cell.pressure, 0);
        EXPECT_LT(cell.density * cell.free_area, 0.45);
      }
    }
    EXPECT_GT(crush, 1);
  }
}

TEST(Pressure, LetsTheOtherModelsHoldACrush) {
  for (const std::string model : {"hidac", "orca"}) {
    const auto peak = [&](bool pressure) {
      Simulation run(
          Script(room_with_door(24, 0.8), "duration = 25;model = '" + model + "'")
              .goal("exit", box(28, 0, 29, 24))
              .crowd(box(0, 0, 24, 24),
                     fmt::format("count = 1200;goal = 'exit';pushers = 1;pressure = {}", pressure))
              .load(),
          on(Backend::cpu));
      double most = 0;
      for (; !run.finished(); run.advance(10)) {
        most = std::max(most, peak_density(run));
      }
      EXPECT_GT(run.counts().exited, 10);
      return most / density_limit;
    };
    EXPECT_GT(peak(false), 1.4) << model;
    EXPECT_LT(peak(true), 1.1) << model;
  }
}

TEST(Pressure, ChangesNothingForAnotherModelUntilThereIsAJam) {
  const auto shot = [](const char* keys) {
    return finish(Script(box(0, 0, 30, 10), "duration = 8")
                      .crowd(box(0, 0, 10, 10), std::string("count = 60;heading = [1, 0];") + keys)
                      .load())
        .state_hash();
  };
  EXPECT_EQ(shot("pressure = true"), shot(""));
}

TEST(Pressure, TheGridCountsEveryoneAndGivesTheDensityOfAnEvenCrowd) {
  std::string rows = "x,y\n";
  for (int k = 0; k < 1600; ++k) {
    const int row = k / 40;
    rows += fmt::format("{},{}\n", 1000.25 + k % 40 * 0.5, 0.25 + row * 0.5);
  }
  const Simulation run(Script(box(1000, 0, 1020, 20)).people(rows, "heading = [1, 0]").load(),
                       on(Backend::cpu));
  EXPECT_FALSE(run.pressure_report());
  double people = 0;
  for (const GridCell& cell : run.grid()) {
    people += cell.density * cell.free_area * GridCell::side * GridCell::side;
    EXPECT_NEAR(cell.x, 1010, 11.5);
    if (cell.free_area > 0.4) {
      EXPECT_NEAR(cell.density, 4, 0.3) << cell.x << ", " << cell.y;
    }
  }
  EXPECT_NEAR(people, 1600, 16);
}

}  // namespace
}  // namespace throng::test
