#include "viewer/window/screen.hpp"

#include "viewer/gl/objects.hpp"
// GLEW must come first.
#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#include <fmt/core.h>
#include <imgui.h>

#include <cmath>
#include <utility>

#include "throng/error.hpp"
#include "viewer/gl/debug.hpp"

namespace throng::viewer {
namespace {

[[noreturn]] void fail(std::string_view problem, std::string_view way_out) {
  const char* cause = nullptr;
  glfwGetError(&cause);
  throw Error(fmt::format("{} ({}); {}", problem, cause != nullptr ? cause : "no reason was given",
                          way_out));
}

GLFWwindow* open_window(Size size) {
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 5);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_DEBUG_CONTEXT, gl::wants_debug_output() ? GLFW_TRUE : GLFW_FALSE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  GLFWwindow* const window = glfwCreateWindow(size.width, size.height, "Throng", nullptr, nullptr);
  if (window == nullptr) {
    fail("cannot open a window with OpenGL 4.5",
         "update the GPU's driver, or set LIBGL_ALWAYS_SOFTWARE=1");
  }
  glfwMakeContextCurrent(window);
  glfwSwapInterval(1);
  return window;
}

void start_imgui(GLFWwindow* window) {
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowRounding = style.FrameRounding = style.GrabRounding = 3;
  style.WindowBorderSize = 0;
  style.Colors[ImGuiCol_WindowBg] = {0.07F, 0.08F, 0.1F, 0.88F};
  float scale = 1;
  glfwGetWindowContentScale(window, &scale, nullptr);
  // The font is a bitmap, which only whole multiples keep sharp.
  ImGui::GetIO().FontGlobalScale = std::max(std::round(scale), 1.0F);
  style.ScaleAllSizes(ImGui::GetIO().FontGlobalScale);
  ImGui_ImplGlfw_InitForOpenGL(window, true);
  ImGui_ImplOpenGL3_Init("#version 450 core");
}

}  // namespace

Screen::Library::Library() {
  if (glfwInit() == GLFW_FALSE) fail("cannot open a window", "`throng render` needs no display");
}

Screen::Library::~Library() { glfwTerminate(); }

void Screen::queue(GLFWwindow* window, Event event) {
  Screen& screen = *static_cast<Screen*>(glfwGetWindowUserPointer(window));
  if (event.kind == Event::Kind::move) {
    int width = 0;
    glfwGetWindowSize(window, &width, nullptr);
    screen.pointer_ = event.pixel * (static_cast<float>(screen.size().width) /
                                     static_cast<float>(std::max(width, 1)));
  }
  event.pixel = screen.pointer_;
  screen.events_.push_back(event);
}

Screen::Screen(Size size) : window_(open_window(size)), description_(gl::start()) {
  using enum Event::Kind;
  glfwSetWindowUserPointer(window_, this);
  glfwSetKeyCallback(window_, [](GLFWwindow* window, int code, int /*scan*/, int action, int held) {
    if (action != GLFW_RELEASE) queue(window, {key, {}, code, (held & GLFW_MOD_SHIFT) != 0});
  });
  glfwSetMouseButtonCallback(window_, [](GLFWwindow* window, int button, int action, int held) {
    queue(window,
          {action == GLFW_PRESS ? press : release, {}, button, (held & GLFW_MOD_SHIFT) != 0});
  });
  glfwSetCursorPosCallback(window_, [](GLFWwindow* window, double x, double y) {
    queue(window, {move, {x, y}});
  });
  glfwSetScrollCallback(window_, [](GLFWwindow* window, double /*x*/, double y) {
    queue(window, {scroll, {}, 0, false, static_cast<float>(y)});
  });
  glfwSetWindowRefreshCallback(window_, [](GLFWwindow* window) { queue(window, {expose, {}}); });
  start_imgui(window_);
}

Screen::~Screen() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
}

Size Screen::size() const {
  Size size;
  glfwGetFramebufferSize(window_, &size.width, &size.height);
  return size;
}

bool Screen::is_closing() const { return glfwWindowShouldClose(window_) == GLFW_TRUE; }

std::vector<Event> Screen::events(double seconds) {
  if (seconds > 0 && events_.empty()) {
    glfwWaitEventsTimeout(seconds);
  } else {
    glfwPollEvents();
  }
  return std::exchange(events_, {});
}

void Screen::start_panels() {
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  ImGui::NewFrame();
}

void Screen::present(const std::string& title) {
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  glfwSwapBuffers(window_);
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(window_, title.c_str());
}

}  // namespace throng::viewer
