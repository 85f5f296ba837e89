#include "python/dlpack.hpp"

#include <dlpack/dlpack.h>

#include <cstddef>
#include <map>

namespace throng::python {
namespace {

struct Member {
  std::size_t offset;
  std::int64_t width;
  DLDataTypeCode type;
};

/// The owner is no Python object, so any thread may let go of it.
struct View {
  std::shared_ptr<void> owner;
  std::array<std::int64_t, 2> shape, strides;
  DLManagedTensor managed = {};
};

/// Whoever takes the tensor renames the capsule.
void drop_if_untaken(PyObject* capsule) {
  if (PyCapsule_IsValid(capsule, "dltensor") == 0) return;
  auto* const managed = static_cast<DLManagedTensor*>(PyCapsule_GetPointer(capsule, "dltensor"));
  managed->deleter(managed);
}

}  // namespace

std::pair<int, int> device_of(const Instances& instances) {
  return {instances.gpu ? kDLCUDA : kDLCPU, instances.gpu.value_or(0)};
}

pybind11::object to_dlpack(const Instances& instances, const std::string& member) {
  static const std::map<std::string, Member> members{
      {"position", {offsetof(Instance, x), 2, kDLFloat}},
      {"velocity", {offsetof(Instance, vx), 2, kDLFloat}},
      {"facing", {offsetof(Instance, facing_x), 2, kDLFloat}},
      {"gait_phase", {offsetof(Instance, gait_phase), 1, kDLFloat}},
      {"activity", {offsetof(Instance, activity), 1, kDLInt}}};
  const auto [offset, width, type] = members.at(member);
  auto view = std::make_unique<View>(
      View{instances.owner, {instances.count, width}, {sizeof(Instance) / 4, 1}});
  DLTensor& tensor = view->managed.dl_tensor;
  // Consumers are known to ignore `byte_offset`.
  tensor.data = reinterpret_cast<std::byte*>(instances.first) + offset;
  tensor.device = {static_cast<DLDeviceType>(device_of(instances).first),
                   device_of(instances).second};
  tensor.ndim = width > 1 ? 2 : 1;
  tensor.dtype = {static_cast<std::uint8_t>(type), 32, 1};
  tensor.shape = view->shape.data();
  tensor.strides = view->strides.data();
  view->managed.manager_ctx = view.get();
  view->managed.deleter = [](DLManagedTensor* managed) {
    delete static_cast<View*>(managed->manager_ctx);
  };
  PyObject* const capsule = PyCapsule_New(&view->managed, "dltensor", drop_if_untaken);
  if (capsule == nullptr) throw pybind11::error_already_set();
  std::ignore = view.release();
  return pybind11::reinterpret_steal<pybind11::object>(capsule);
}

}  // namespace throng::python
