// The launches of the pressure stage, on the stand-in for the CUDA runtime. The grid of most other
// tests is so small that one block solves it.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "bake/openings.hpp"
#include "base/limits.hpp"
#include "kernels/features/pressure/strips.hpp"
#include "standin/control.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

using standin::Order;

class PressureLaunches : public testing::Test {
  void TearDown() override { standin::reset(); }
};

/// Over-full crowds press into the first and the last corner of the grid.
Scene corner_jams(double width, double height, const std::string& settings) {
  return Script(box(0, 0, width, height), "duration = 1;model = 'aggregate'")
      .add("[pressure];packing = 0.2;" + settings)
      .crowd(box(0, 0, 20, 24), "count = 800;heading = [-1, -1]")
      .crowd(box(width - 20, height - 12, width, height), "count = 400;heading = [1, 1]")
      .load();
}

PressureReport report_of(const Simulation& run) {
  return run.pressure_report().value_or(PressureReport{});
}

struct Cost {
  std::int64_t iteration, rest_of_step;
};

/// From two steps, whose solves are cut short after `iterations` and after twice as many.
Cost launches_of(const std::string& solver, int iterations, double width, double height) {
  const auto step = [&](int cap) {
    const std::string settings =
        fmt::format("solver = '{}';tolerance = 1e-5;max_iterations = {}", solver, cap);
    Simulation run(corner_jams(width, height, settings), on(Backend::cuda));
    standin::reset_counts();
    run.advance(1);
    const std::int64_t launches = standin::counts().kernels;
    EXPECT_EQ(report_of(run).iterations, 2 * cap);
    return launches;
  };
  const std::int64_t few = step(iterations);
  const std::int64_t added = step(2 * iterations) - few;
  return {added / 2, few - added};
}

TEST_F(PressureLaunches, ACycleIsTwelveAndThreeForEachLargeLevel) {
  EXPECT_EQ(launches_of("multigrid", 1, 120, 120).iteration, 12 + 3);
  EXPECT_EQ(launches_of("multigrid", 1, 20, 4000).iteration, 12 + 3 * 4);
  const Cost jam = launches_of("multigrid", 1, 540, 540);  // The world of bench/jam.toml.
  EXPECT_EQ(jam.iteration, 12 + 3 * 3);
  EXPECT_LE(jam.rest_of_step, 40);
}

TEST_F(PressureLaunches, NoWorldHasMoreThanSixLargeLevels) {
  const auto nodes_at_depth_six = [](double metres) {
    const int nodes = static_cast<int>(metres / kernels::cell_size) + 2 + 2 * kernels::max_rings;
    return (nodes + 63) / 64;
  };
  for (int width = 1; width <= limits::world_side; ++width) {
    // This covers the worlds of up to a metre wider.
    const int rows =
        nodes_at_depth_six(std::min(limits::world_box_area / width, limits::world_side));
    const int nodes = bake::Openings::stride_for(nodes_at_depth_six(width + 1)) * (rows + rows % 2);
    ASSERT_TRUE(
        kernels::pressure::fits_a_block({nullptr, nullptr, nullptr, nodes / kernels::strip_nodes}))
        << width;
  }
}

TEST_F(PressureLaunches, AStepOfMprgpIsSixAndFourSweepsOfSorAreTen) {
  EXPECT_EQ(launches_of("mprgp", 1, 120, 120).iteration, 6);
  EXPECT_EQ(launches_of("sor", 4, 120, 120).iteration, 10);
}

TEST_F(PressureLaunches, ASmallGridIsSolvedInOne) {
  for (const std::string solver : {"multigrid", "mprgp", "sor"}) {
    const Cost cost = launches_of(solver, solver == "sor" ? 4 : 1, 85, 85);
    EXPECT_EQ(cost.iteration, 0) << solver;
    EXPECT_LE(cost.rest_of_step, 22) << solver;
  }
}

void expect_the_bits_of_the_cpu(const Scene& scene, int steps, Order order, bool graph) {
  Simulation cpu(scene, on(Backend::cpu));
  cpu.advance(steps);
  standin::set_order(order, 1);
  Simulation cuda(scene, {Backend::cuda, 0, "", graph});
  cuda.advance(steps);
  EXPECT_GT(report_of(cpu).iterations, report_of(cpu).solves);
  EXPECT_EQ(report_of(cuda).iterations, report_of(cpu).iterations);
  EXPECT_EQ(report_of(cuda).worst_residual, report_of(cpu).worst_residual);
  EXPECT_EQ(cuda.state_hash(), cpu.state_hash());
}

TEST_F(PressureLaunches, GiveTheBitsOfTheCpuOnSmallAndLargeGrids) {
  for (const std::string solver : {"multigrid", "mprgp", "sor"}) {
    for (const double side : {60, solver == "multigrid" ? 420 : 120}) {
      SCOPED_TRACE(fmt::format("{}, {} m", solver, side));
      const Scene scene = corner_jams(side, side, "max_iterations = 8;solver = '" + solver + "'");
      expect_the_bits_of_the_cpu(scene, 2, Order::random, true);
      expect_the_bits_of_the_cpu(scene, 2, Order::reversed, false);
    }
  }
}

TEST_F(PressureLaunches, GiveTheBitsOfTheCpuWithMoreJammedNodesThanThreads) {
  // A long, thin jam that lies across the ends of two strips.
  const Scene scene =
      Script(box(0, 0, 30, 7000), "duration = 1;model = 'aggregate'")
          .add("[pressure];packing = 0.2;max_iterations = 2")
          .crowd(box(18, 0, 22.5, 7000), "count = 12000;radius = 0.5;heading = [0, 1]")
          .load();
  expect_the_bits_of_the_cpu(scene, 1, Order::random, true);
  Simulation run(scene, on(Backend::cpu));
  run.advance(1);
  EXPECT_GT(report_of(run).most_cells, 1 << 17);
}

TEST_F(PressureLaunches, TheHostWaitsInALoopOnlyWithoutAGraph) {
  const Scene scene = corner_jams(120, 120, "");
  for (const bool graph : {true, false}) {
    Simulation run(scene, {Backend::cuda, 0, "", graph});
    standin::reset_counts();
    run.advance(2);
    const standin::Counts counts = standin::counts();
    const PressureReport report = report_of(run);
    EXPECT_GT(report.iterations, 0);
    EXPECT_EQ(counts.host_waits, graph ? 1 : 1 + report.solves + report.iterations);
    EXPECT_EQ(counts.graph_launches, graph ? 2 : 0);
    EXPECT_EQ(counts.launches, graph ? 0 : counts.kernels);
  }
}

}  // namespace
}  // namespace throng::test
