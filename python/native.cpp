// `throngsim._native`: the C++ API as it is. The package round it has the types, the arrays and the
// locks. Nothing here uses NumPy's own interface, so one build serves all its versions.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <cstddef>
#include <utility>

#include "base/output_guard.hpp"
#include "python/dlpack.hpp"
#include "python/lender.hpp"
#include "throng/cache.hpp"
#include "throng/error.hpp"
#include "throng/simulation.hpp"

namespace throng::python {
namespace {

namespace py = pybind11;
using namespace py::literals;
using Path = std::filesystem::path;
using Unlocked = py::call_guard<py::gil_scoped_release>;
using Pairs = std::vector<std::array<double, 2>>;

std::vector<Point> points_of(const Pairs& pairs) {
  std::vector<Point> points;
  for (const auto& [x, y] : pairs) points.push_back({x, y});
  return points;
}

/// Text that names a file need not be UTF-8.
py::str text_of(const std::string& text) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

py::dict describe(const SceneInfo& info) {
  py::list crowds;
  for (const CrowdInfo& crowd : info.crowds)
    crowds.append(py::make_tuple(crowd.name, crowd.model, crowd.first_id, crowd.people));
  py::list attributes;
  for (const auto& [name, unit, resolution] : info.attributes)
    attributes.append(py::make_tuple(name, unit, resolution));
  py::list warnings;
  for (const std::string& warning : info.warnings) warnings.append(text_of(warning));
  return py::dict("duration"_a = info.duration, "time_step"_a = info.time_step,
                  "seed"_a = info.seed,
                  "bounds"_a = py::make_tuple(info.min_x, info.min_y, info.max_x, info.max_y),
                  "origin"_a = py::make_tuple(info.origin.x, info.origin.y),
                  "people"_a = info.people, "crowds"_a = crowds, "goals"_a = info.goals,
                  "doors"_a = info.doors, "signals"_a = info.signals, "states"_a = info.states,
                  "warnings"_a = warnings, "attributes"_a = attributes);
}

void bind_errors(py::module_& module) {
  // These live as long as the process.
  static const py::handle error =
      py::exception<Error>(module, "Error", PyExc_RuntimeError).release();
  static const py::handle input_error =
      py::exception<InputError>(module, "InputError",
                                py::make_tuple(error, py::handle(PyExc_ValueError)))
          .release();
  py::register_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const InputError& failure) {
      PyErr_SetObject(input_error.ptr(), text_of(failure.what()).ptr());
    } catch (const Error& failure) {
      PyErr_SetObject(error.ptr(), text_of(failure.what()).ptr());
    }
  });
}

void bind_frames(py::module_& module) {
  module.attr("person_layout") = py::dict(
      "size"_a = sizeof(Person), "id"_a = offsetof(Person, id), "position"_a = offsetof(Person, x),
      "velocity"_a = offsetof(Person, vx), "facing"_a = offsetof(Person, facing_x),
      "gait_phase"_a = offsetof(Person, gait_phase), "activity"_a = offsetof(Person, activity),
      "state"_a = offsetof(Person, state), "traits"_a = offsetof(Person, traits));
  py::class_<Frame>(module, "Frame", py::buffer_protocol())
      .def_readonly("time", &Frame::time)
      .def_readonly("doors_shut", &Frame::doors_shut)
      .def_readonly("signals_on", &Frame::signals_on)
      .def("attribute",
           [](const Frame& frame, std::size_t index) {
             const std::vector<float>& values = frame.attributes.at(index);
             return py::bytearray(reinterpret_cast<const char*>(values.data()),
                                  values.size() * sizeof(float));
           })
      .def_buffer([](Frame& frame) {
        frame.people.reserve(1);  // A buffer needs an address.
        return py::buffer_info(reinterpret_cast<std::uint8_t*>(frame.people.data()),
                               static_cast<py::ssize_t>(frame.people.size() * sizeof(Person)));
      });
  py::class_<Instances>(module, "Instances").def("device", device_of).def("to_dlpack", to_dlpack);

  py::class_<Cache>(module, "Cache")
      .def(py::init([](const Path& file, std::optional<Path> edits, std::optional<double> fps,
                       std::optional<double> scale, std::optional<Path> world) {
        const py::gil_scoped_release unlocked;
        return Cache(file, {std::move(edits), {}, fps, scale, std::move(world)});
      }))
      .def("info", [](const Cache& cache) { return describe(cache.info()); })
      .def("fps", &Cache::fps)
      .def("frames", &Cache::frames)
      .def("first_frame", &Cache::first_frame)
      .def("frame", &Cache::frame, Unlocked());
  module.def("check_outputs", [](const std::vector<Path>& outputs) {
    OutputGuard guard(std::vector<Path>{}, outputs);
  });
  py::class_<Recorder>(module, "Recorder")
      .def(py::init([](const Path& file, const Scene& scene, double fps) {
        return Recorder(file, scene.info(), fps);
      }))
      .def("write", &Recorder::write, Unlocked())
      .def("close", &Recorder::close, Unlocked());
}

void bind_scene(py::module_& module) {
  py::class_<SceneOverrides>(module, "Overrides")
      .def(py::init<std::optional<std::string>, std::optional<double>,
                    std::optional<std::uint64_t>>());
  py::class_<Scene>(module, "Scene").def("info", [](const Scene& scene) {
    return describe(scene.info());
  });
  module.def("load", &Scene::load, Unlocked());
  module.def("parse", &Scene::parse, Unlocked());
}

/// Each step's frame is copied beside the next step.
void advance_recording(Simulation& run, std::int64_t steps,
                       const std::vector<Recorder*>& recorders) {
  std::future<Frame> pending;
  Frame frame;
  const auto write = [&] {
    if (!pending.valid()) return;
    frame = pending.get();
    for (Recorder* const recorder : recorders) recorder->write(frame);
  };
  for (; steps > 0 && !run.finished(); --steps) {
    try {
      run.advance();
    } catch (...) {
      write();
      throw;
    }
    write();
    pending = run.frame_async(std::exchange(frame, {}));
  }
  write();
}

void bind_simulation(py::module_& module) {
  using Shared = std::shared_ptr<Simulation>;
  module.def(
      "start",
      [](const Scene& scene, int backend, int threads, std::optional<int> device,
         const std::optional<Path>& checkpoint) {
        const BackendOptions options{static_cast<Backend>(backend), threads, {}, true, device};
        return std::make_shared<Simulation>(checkpoint
                                                ? Simulation::resume(scene, *checkpoint, options)
                                                : Simulation(scene, options));
      },
      Unlocked());
  py::class_<Simulation, Shared>(module, "Simulation")
      .def("advance", &Simulation::advance, Unlocked())
      .def("advance_recording", advance_recording, Unlocked())
      .def("save", &Simulation::save, Unlocked())
      .def("frame", &Simulation::frame, Unlocked())
      .def("state_hash", &Simulation::state_hash, Unlocked())
      .def("finished", &Simulation::finished)
      .def("time", &Simulation::time)
      .def("backend", [](const Simulation& run) { return static_cast<int>(run.backend()); })
      .def("backend_warning", &Simulation::backend_warning)
      .def("device", &Simulation::device)
      .def("counts",
           [](const Simulation& run) {
             const Counts all = run.counts();
             return std::array{all.steps,  all.spawned, all.present,
                               all.exited, all.waiting, all.settled};
           })
      .def("shut_door", &Simulation::shut_door)
      .def("start_signal", &Simulation::start_signal)
      .def("release", &Simulation::release, Unlocked())
      .def(
          "add",
          [](Simulation& run, const std::string& crowd, const Pairs& places) {
            return run.add(crowd, points_of(places));
          },
          Unlocked())
      .def(
          "paint",
          [](Simulation& run, const Pairs& path, double radius, double density) {
            run.paint({points_of(path), radius, density});
          },
          Unlocked())
      .def(
          "steer",
          [](Simulation& run, const std::vector<std::int32_t>& ids, const Pairs& velocities) {
            std::vector<Steering> people;
            for (std::size_t k = 0; k < ids.size(); ++k)
              people.push_back({ids[k], velocities.at(k)[0], velocities.at(k)[1]});
            run.steer(people);
          },
          Unlocked());
  py::class_<Lender, std::shared_ptr<Lender>>(module, "Lender")
      .def(py::init<Shared, std::int64_t>())
      .def("refill", &Lender::refill, Unlocked())
      .def("lend", &Lender::lend, Unlocked())
      .def("copy", &Lender::copy, Unlocked());
}

}  // namespace
}  // namespace throng::python

PYBIND11_MODULE(_native, module) {
  using namespace throng::python;
  bind_errors(module);
  bind_scene(module);
  bind_frames(module);
  bind_simulation(module);
}
