#include "viewer/gl/headless.hpp"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <vector>

#include "throng/error.hpp"
#include "viewer/gl/debug.hpp"
#include "viewer/gl/device_choice.hpp"
#include "viewer/gl/objects.hpp"

namespace throng::viewer::gl {
namespace {

template <class Function>
Function extension(const char* name) {
  return reinterpret_cast<Function>(eglGetProcAddress(name));
}

std::vector<EglDevice> list_devices() {
  const auto list = extension<PFNEGLQUERYDEVICESEXTPROC>("eglQueryDevicesEXT");
  const auto text_of = extension<PFNEGLQUERYDEVICESTRINGEXTPROC>("eglQueryDeviceStringEXT");
  const auto number_of = extension<PFNEGLQUERYDEVICEATTRIBEXTPROC>("eglQueryDeviceAttribEXT");
  constexpr EGLint most = 64;
  std::vector<EGLDeviceEXT> handles(most);
  EGLint count = 0;
  if (list == nullptr || text_of == nullptr || list(most, handles.data(), &count) == EGL_FALSE)
    return {};
  handles.resize(static_cast<std::size_t>(count));

  std::vector<EglDevice> devices;
  for (EGLDeviceEXT handle : handles) {
    EglDevice& device = devices.emplace_back(EglDevice{handle});
    const char* const extensions = text_of(handle, EGL_EXTENSIONS);
    const auto has = [&](std::string_view name) {
      return extensions != nullptr &&
             std::string_view(extensions).find(name) != std::string_view::npos;
    };
    if (has("EGL_MESA_device_software")) device.driver = EglDevice::Driver::software;
    if (!has("EGL_NV_device_cuda")) continue;
    device.driver = EglDevice::Driver::nvidia;
    // CUDA_VISIBLE_DEVICES changes these numbers, but not the order of EGL's list.
    if (EGLAttrib ordinal = -1; number_of != nullptr &&
                                number_of(handle, EGL_CUDA_DEVICE_NV, &ordinal) == EGL_TRUE &&
                                ordinal >= 0)
      device.cuda_ordinal = static_cast<int>(ordinal);
  }
  return devices;
}

bool wants_software() {
  const char* const forced = std::getenv("LIBGL_ALWAYS_SOFTWARE");
  return forced != nullptr && std::string_view(forced) != "0";
}

}  // namespace

HeadlessContext::HeadlessContext(std::optional<int> cuda_ordinal) {
  if (std::ranges::none_of(by_preference(list_devices(), cuda_ordinal, wants_software()),
                           [&](const EglDevice& device) { return open(device.handle); })) {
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
  const std::array<EGLint, 9> version{EGL_CONTEXT_MAJOR_VERSION,
                                      4,
                                      EGL_CONTEXT_MINOR_VERSION,
                                      5,
                                      EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                      EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                      EGL_CONTEXT_OPENGL_DEBUG,
                                      wants_debug_output() ? EGL_TRUE : EGL_FALSE,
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
