#pragma once

#include <cstdlib>

#include "tests/engine/support.hpp"
#include "viewer/draw/renderer.hpp"
#include "viewer/gl/headless.hpp"

namespace throng::viewer {

/// All that it takes to draw a scene. A context must be current.
struct Studio {
  explicit Studio(const test::Script& script, Backend backend = Backend::cpu, bool interop = true)
      : Studio(script, test::on(backend), interop) {}
  Studio(const test::Script& script, const BackendOptions& backend, bool interop = true)
      : playback(script.load(), backend), crowd(playback, interop) {}
  explicit Studio(Cache cache) : playback(std::move(cache), {}), crowd(playback, true) {}

  Image shoot(Shot shot) {
    shot.time = crowd.show(shot.time);
    renderer.draw(crowd, shot, target);
    return target.read();
  }

  Playback playback;
  CrowdStates crowd;
  Renderer renderer{playback.info()};
  Target target{{320, 200}};
};

/// The number of pixels that differ by more than `tolerance` in any channel.
inline int pixels_apart(const Image& a, const Image& b, int tolerance = 0) {
  int count = 0;
  for (std::size_t k = 0; k < a.rgb.size(); k += 3) {
    const auto differs = [&](std::size_t at) {
      return std::abs(a.rgb[at] - b.rgb.at(at)) > tolerance;
    };
    count += differs(k) || differs(k + 1) || differs(k + 2) ? 1 : 0;
  }
  return count;
}

}  // namespace throng::viewer
