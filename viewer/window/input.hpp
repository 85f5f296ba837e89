#pragma once

#include <optional>
#include <span>

#include "viewer/window/screen.hpp"
#include "viewer/window/state.hpp"

namespace throng::viewer {

/// Turns keys and the mouse into changes of the state.
class Input {
 public:
  /// What starts over one of `panels` is theirs.
  void handle(const Event& event, std::span<const Box> panels, State& state);

 private:
  struct Drag {
    int button;
    bool shift;
    glm::vec2 start, last;
    bool has_moved = false;
  };

  void drag_to(glm::vec2 pixel, State& state);

  std::optional<Drag> drag_;
};

/// For people: a line for each key.
extern const char* const key_help;

}  // namespace throng::viewer
