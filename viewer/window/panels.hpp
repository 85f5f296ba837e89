#pragma once

#include <string>
#include <vector>

#include "viewer/window/state.hpp"

namespace throng::viewer {

/// What the loop knows, and the state does not.
struct Status {
  std::string drawn_by;
  bool is_reloading = false;
  double frame_seconds = 0, step_seconds = 0;  ///< Of a whole frame, and of getting its crowd.
  CrowdDrawer::Counts drawn = {};
};

/// Lays out this frame's panels, and acts on them. Returns the pixels that they cover.
std::vector<Box> show_panels(State& state, const Status& status);

}  // namespace throng::viewer
