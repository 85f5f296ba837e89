// Which of EGL's devices a film is drawn on, with EGL made to list three GPUs of NVIDIA's.

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <gmock/gmock.h>

#include "standin/control.hpp"
#include "tests/engine/support.hpp"
#include "throng/error.hpp"
#include "viewer/film_camera.hpp"

namespace {

constexpr EGLAttrib hidden = -1;
/// CUDA's ordinals, as under CUDA_VISIBLE_DEVICES=2,1. A device's handle points to its entry.
std::array<EGLAttrib, 3> ordinals{hidden, 1, 0};
bool is_pretending = false;
std::vector<EGLAttrib> tried;

EGLBoolean list_devices(EGLint /*most*/, EGLDeviceEXT* devices, EGLint* count) {
  *count = 0;
  for (EGLAttrib& ordinal : ordinals) devices[(*count)++] = &ordinal;
  return EGL_TRUE;
}

const char* text_of(EGLDeviceEXT /*device*/, EGLint /*name*/) {
  return "EGL_NV_device_cuda EGL_EXT_device_drm";
}

EGLBoolean number_of(EGLDeviceEXT device, EGLint name, EGLAttrib* value) {
  const EGLAttrib ordinal = *static_cast<const EGLAttrib*>(device);
  if (name != EGL_CUDA_DEVICE_NV || ordinal == hidden) return EGL_FALSE;
  *value = ordinal;
  return EGL_TRUE;
}

template <class Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

extern "C" __eglMustCastToProperFunctionPointerType eglGetProcAddress(const char* procname) {
  using Pointer = __eglMustCastToProperFunctionPointerType;
  const std::string_view name = is_pretending ? procname : "";
  if (name == "eglQueryDevicesEXT") return reinterpret_cast<Pointer>(list_devices);
  if (name == "eglQueryDeviceStringEXT") return reinterpret_cast<Pointer>(text_of);
  if (name == "eglQueryDeviceAttribEXT") return reinterpret_cast<Pointer>(number_of);
  return real<decltype(eglGetProcAddress)>("eglGetProcAddress")(procname);
}

extern "C" EGLDisplay eglGetPlatformDisplay(EGLenum platform, void* native_display,
                                            const EGLAttrib* attrib_list) {
  if (is_pretending) {
    tried.push_back(*static_cast<const EGLAttrib*>(native_display));
    return EGL_NO_DISPLAY;
  }
  return real<decltype(eglGetPlatformDisplay)>("eglGetPlatformDisplay")(platform, native_display,
                                                                        attrib_list);
}

namespace throng::viewer {
namespace {

using testing::ElementsAre;

/// None of them opens, so all are tried.
std::vector<EGLAttrib> devices_tried_for(const BackendOptions& backend) {
  Playback playback(test::Script(test::box(0, 0, 4, 4)).load(), backend);
  is_pretending = true;
  EXPECT_THAT([&] { const FilmCamera camera(playback, {}, true); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("EGL has no device")));
  is_pretending = false;
  return std::exchange(tried, {});
}

TEST(Egl, AFilmIsDrawnOnTheGpuThatSimulatesIt) {
  standin::set_machine({.devices = 2});
  BackendOptions second = test::on(Backend::cuda);
  second.device = 1;
  EXPECT_THAT(devices_tried_for(second), ElementsAre(1, 0, hidden));
  EXPECT_THAT(devices_tried_for(test::on(Backend::cuda)), ElementsAre(0, 1, hidden));
  EXPECT_THAT(devices_tried_for(test::on(Backend::cpu)), ElementsAre(0, 1, hidden));
  standin::reset();
}

}  // namespace
}  // namespace throng::viewer
