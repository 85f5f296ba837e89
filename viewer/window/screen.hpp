#pragma once

#include <glm/glm.hpp>
#include <memory>
#include <string>
#include <vector>

#include "viewer/options.hpp"

struct GLFWwindow;

namespace throng::viewer {

/// Something that the user did. Events are queued, so that none is lost in a slow frame.
struct Event {
  enum class Kind { key, press, release, move, scroll, expose };

  Kind kind;
  glm::vec2 pixel;  ///< Of the pointer, from the top left.
  int code = 0;     ///< GLFW's key or button.
  bool shift = false;
  float amount = 0;  ///< Of a scroll.
};

/// The window, with its OpenGL context and Dear ImGui.
class Screen {
 public:
  /// Throws `Error` if there is no display, or no OpenGL 4.5.
  explicit Screen(Size size);
  Screen(const Screen&) = delete;
  Screen& operator=(const Screen&) = delete;
  ~Screen();

  [[nodiscard]] const std::string& description() const { return description_; }
  /// In pixels. It is 0 by 0 while the window is an icon.
  [[nodiscard]] Size size() const;
  [[nodiscard]] bool is_closing() const;

  /// Waits up to `seconds` for the first.
  std::vector<Event> events(double seconds);

  void start_panels();
  /// Draws the panels over what is in the window, and shows it.
  void present(const std::string& title);

 private:
  struct Library {
    Library();
    ~Library();
  };

  static void queue(GLFWwindow* window, Event event);

  Library library_;
  GLFWwindow* window_;
  std::string description_, title_;
  std::vector<Event> events_;
  glm::vec2 pointer_{};
};

}  // namespace throng::viewer
