#include "scene/pressure.hpp"

namespace throng::scene {

Names pressure_keys() { return {"solver", "tolerance", "max_iterations", "packing", "look_ahead"}; }

PressureSettings read_pressure(const TomlValue& table) {
  if (!table.is(Value::Kind::table)) {
    table.must_be(
        "the table [pressure]; to turn pressure on, write pressure = true under a [[crowd]]");
  }
  table.expect_keys(pressure_keys());
  PressureSettings pressure;
  if (const auto solver = table.find("solver")) {
    pressure.solver = static_cast<int>(solver->choice(solver_names()));
  }
  table.read("tolerance", ranges::tolerance, pressure.tolerance);
  table.read("max_iterations", 1, limits::solver_iterations, pressure.max_iterations);
  table.read("packing", ranges::packing, pressure.packing);
  table.read("look_ahead", ranges::look_ahead, pressure.look_ahead);
  return pressure;
}

}  // namespace throng::scene
