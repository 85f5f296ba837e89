// Runs a scene inside a program: works a door, adds and steers a person, and records a cache.

#include <iostream>
#include <throng/cache.hpp>
#include <throng/error.hpp>
#include <throng/simulation.hpp>

constexpr const char* hall = R"toml(
format = 1
duration = 90

[world]
walkable = "POLYGON ((0 0, 14 0, 14 4, 18 4, 18 6, 14 6, 14 10, 0 10, 0 0))"

[[goal]]
name = "street"
area = "POLYGON ((17 4, 18 4, 18 6, 17 6, 17 4))"

[[door]]
name = "gate"
line = [[14.5, 4], [14.5, 6]]

[[crowd]]
area = "POLYGON ((3 1, 9 1, 9 9, 3 9, 3 1))"
count = 60
goal = "street"

[[crowd]]
name = "staff"
reserve = 1
goal = "street"
)toml";

int main() try {
  const throng::Scene scene = throng::Scene::parse(hall, "hall.toml");
  throng::Simulation run(scene);
  throng::Recorder recorder("hall.throng", scene.info(), 1 / scene.info().time_step);
  const auto run_until = [&](double time) {
    while (run.time() < time && !run.finished()) {
      run.advance();
      recorder.write(run.frame());
    }
  };
  recorder.write(run.frame());

  run.shut_door("gate");
  const std::int32_t steward = run.add("staff", {{1, 1}}).front();
  run.steer({{steward, 0, 0.8}});
  run_until(10);
  std::cout << run.counts().present << " people wait at the gate\n";

  run.shut_door("gate", false);
  run.release({steward});
  run_until(scene.info().duration);
  recorder.close();
  std::cout << run.counts().exited << " have left after " << run.time() << " s\n";
} catch (const throng::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
