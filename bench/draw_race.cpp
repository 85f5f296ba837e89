// Times one wide shot of a scene with culling and levels of detail, and with everyone drawn in
// full. Shadows have levels of detail both times, which favours the second.

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "viewer/draw/renderer.hpp"
#include "viewer/gl/headless.hpp"

namespace throng::viewer {
namespace {

constexpr double target_ratio = 10;

bool race(const char* file) {
  Playback playback(Subject{file, {}, {}});
  const gl::HeadlessContext context;
  CrowdStates crowd(playback, true);
  const Renderer renderer(playback.info());
  const Target target(Size{});
  Shot shot{figure::overview(playback.info(), target.size()), crowd.show(1)};
  const auto seconds = [&] {
    const auto start = std::chrono::steady_clock::now();
    renderer.draw(crowd, shot, target);
    glFinish();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  seconds();  // Shaders are compiled when they are first used.
  std::array times{seconds(), seconds(), seconds(), seconds(), seconds()};
  std::ranges::sort(times);
  const CrowdDrawer::Counts counts = renderer.counts();
  fmt::print("{}, {} x {}\n", context.description(), target.size().width, target.size().height);
  fmt::print("levels of detail  {:8.3f} s  ({} + {} + {} meshes, {} impostors)\n", times[2],
             counts[0], counts[1], counts[2], counts[3]);
  std::fflush(stdout);
  shot.draws_all = true;
  const double full = seconds();
  fmt::print("everyone in full  {:8.3f} s  ({} meshes)\n", full, renderer.counts()[0]);
  fmt::print("ratio {:.0f}; the target is at least {}\n", full / times[2], target_ratio);
  return full / times[2] >= target_ratio;
}

}  // namespace
}  // namespace throng::viewer

int main(int argc, char** argv) try {
  if (argc != 2) throw throng::InputError("usage: draw_race SCENE");
  return throng::viewer::race(argv[1]) ? 0 : 1;
} catch (const throng::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
