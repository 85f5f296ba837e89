// `steer_probe SCENE STRIDE` prints what `steer` is given and what it chooses in every STRIDE-th
// step, at full precision, for tests/cli/test_orca.py. A row holds the step, the position, the last
// velocity, the desired direction, the person's speed, the seconds stalled and the new velocity.

#include <fmt/core.h>

#include <exception>

#include "api/baked_scene.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "verify/snapshot.hpp"

int main(int argc, char** argv) try {
  using namespace throng;
  if (argc != 3) return 2;
  const auto scene = api::BakedScene::of(Scene::load(argv[1]));
  engine::DeviceEngine engine(*scene, kernels::make_cpu_device(1, ""));
  for (int step = 0; step < scene->steps; ++step) {
    reference::Crowd before;
    for (const kernels::Stage stage : kernels::all_stages) {
      const bool shown = stage == kernels::Stage::steer && step % std::stoi(argv[2]) == 0;
      if (shown) before = verification::crowd_of(engine);
      engine.run_stage(stage);
      if (!shown) continue;
      const reference::Crowd after = verification::crowd_of(engine);
      for (std::size_t k = 0; k < before.agents.size(); ++k) {
        const reference::Agent& agent = before.agents[k];
        const reference::Vec last = agent.speed * agent.heading;
        const reference::Vec chosen = after.agents[k].move / scene->info.time_step;
        fmt::print("{} {} {} {} {} {} {} {} {} {} {}\n", step, scene->origin.x + agent.position.x,
                   scene->origin.y + agent.position.y, last.x, last.y, agent.desired.x,
                   agent.desired.y, agent.top_speed, agent.stalled, chosen.x, chosen.y);
      }
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
