#include "viewer/gl/headless.hpp"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <vector>

#include "throng/error.hpp"
#include "viewer/gl/objects.hpp"

namespace throng::viewer::gl {
namespace {

/// NVIDIA's come first, since only they can share buffers with CUDA, and software comes last.
std::vector<EGLDeviceEXT> devices_by_preference() {
  const auto list =
      reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
  const auto ask = reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(
      eglGetProcAddress("eglQueryDeviceStringEXT"));
  constexpr EGLint most = 64;
  std::vector<EGLDeviceEXT> devices(most);
  EGLint count = 0;
  if (list == nullptr || ask == nullptr || list(most, devices.data(), &count) == EGL_FALSE)
    return {};
  devices.resize(static_cast<std::size_t>(count));
  const auto has = [&](EGLDeviceEXT device, std::string_view extension) {
    const char* const all = ask(device, EGL_EXTENSIONS);
    return all != nullptr && std::string_view(all).find(extension) != std::string_view::npos;
  };
  const char* const forced = std::getenv("LIBGL_ALWAYS_SOFTWARE");
  const bool software_first = forced != nullptr && std::string_view(forced) != "0";
  std::ranges::stable_sort(devices, {}, [&](EGLDeviceEXT device) {
    if (has(device, "EGL_MESA_device_software")) return software_first ? 0 : 3;
    return has(device, "EGL_NV_device_cuda") ? 1 : 2;
  });
  return devices;
}

}  // namespace

HeadlessContext::HeadlessContext() {
  if (std::ranges::none_of(devices_by_preference(),
                           [&](EGLDeviceEXT device) { return open(device); })) {
    throw Error(
        "EGL has no device with OpenGL 4.5: install your GPU's driver, or Mesa's software renderer "
        "(libegl-mesa0 and libgl1-mesa-dri)");
  }
  description_ = start();
}

bool HeadlessContext::open(void* device) {
  display_ = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, nullptr);
  if (display_ == EGL_NO_DISPLAY || eglInitialize(display_, nullptr, nullptr) == EGL_FALSE)
    return false;
  constexpr std::array<EGLint, 5> needs{EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                                        EGL_OPENGL_BIT, EGL_NONE};
  constexpr std::array<EGLint, 7> version{EGL_CONTEXT_MAJOR_VERSION,
                                          4,
                                          EGL_CONTEXT_MINOR_VERSION,
                                          5,
                                          EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                          EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                          EGL_NONE};
  EGLConfig config = nullptr;
  EGLint configs = 0;
  if (eglBindAPI(EGL_OPENGL_API) == EGL_TRUE &&
      eglChooseConfig(display_, needs.data(), &config, 1, &configs) == EGL_TRUE && configs == 1) {
    context_ = eglCreateContext(display_, config, EGL_NO_CONTEXT, version.data());
    if (context_ != EGL_NO_CONTEXT &&
        eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_TRUE)
      return true;
  }
  eglTerminate(display_);
  return false;
}

HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
  eglTerminate(display_);
}

}  // namespace throng::viewer::gl
