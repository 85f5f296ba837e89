#include "throng/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "api/backends.hpp"
#include "api/baked_scene.hpp"
#include "api/overlays.hpp"
#include "base/output_guard.hpp"
#include "base/setup_stage.hpp"
#include "cache/scene_check.hpp"
#include "engine/checkpoint/run.hpp"
#include "engine/command_queue.hpp"
#include "engine/feature_state.hpp"
#include "engine/grids.hpp"
#include "engine/painter.hpp"
#include "engine/stuck.hpp"
#include "scene/names.hpp"
#include "verify/snapshot.hpp"

namespace throng {

namespace {

/// Steps between two waits for the device.
constexpr int longest_batch = 256;

int index_of(const std::string& name, const std::vector<std::string>& names,
             std::string_view kind) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw InputError(fmt::format("no {} is named {}: {}", kind, quote(name),
                                 names.empty() ? "the scene has none" : suggest(name, names)));
  }
  return static_cast<int>(found - names.begin());
}

}  // namespace

struct Simulation::State {
  std::shared_ptr<const bake::Baked> scene;
  api::EngineChoice started;
  kernels::Counters counters;  ///< As of the last wait, which ends every advance.
  engine::CommandQueue commands{*started.engine};
  std::optional<bake::Openings> openings = {};  ///< For `grid`, if the scene has none.
  engine::Painter painter{*scene};
  bool paint_is_stale = false;                             ///< On the engine.
  std::unique_ptr<const reference::Setting> setting = {};  ///< Once an overlay has needed it.
  std::optional<std::vector<Event>> events = {};           ///< If they are kept.
  Instance* instances = nullptr;

  /// The log has room for this many steps: everyone thinks once in them.
  [[nodiscard]] int steps_per_log() const {
    return scene->minds.period > 0 ? scene->minds.period : longest_batch;
  }

  /// Waits for the engine, after at least one step.
  void catch_up() {
    note_progress();
    commands.end_releases();
  }

  void note_progress() {
    counters = started.engine->counters();
    if (!events) {
      return;
    }
    std::vector<kernels::LogEntry>& entries = started.engine->log();
    std::ranges::sort(entries, {}, [](const kernels::LogEntry& e) {
      return std::tie(e.step, e.kind, e.id, e.subject);
    });
    // Room first, so that a failure loses none.
    if (const std::size_t size = events->size() + entries.size(); size > events->capacity()) {
      events->reserve(2 * size);
    }
    for (const kernels::LogEntry& entry : entries) {
      events->push_back({entry.step * scene->info.time_step, entry.kind, entry.id, entry.subject});
    }
    entries.clear();
  }

  const reference::Setting& overlay_setting() {
    if (!setting) {
      setting = std::make_unique<const reference::Setting>(*scene);
    }
    return *setting;
  }

  /// Readies the engine's paint for the next step.
  void update_paint() {
    paint_is_stale = painter.catch_up(counters.step) || paint_is_stale;
    if (paint_is_stale) {
      started.engine->set_paint(painter.canvas());
      paint_is_stale = false;
    }
  }

  /// Overrules what the schedule has for the next step.
  void throw_switch(int index, bool on) const {
    const kernels::Switch& which = scene->switches.all[static_cast<std::size_t>(index)];
    const auto first = scene->switches.changes.begin() + which.first_change;
    const auto next = std::ranges::upper_bound(first, first + which.changes, counters.step, {},
                                               &kernels::Change::step);
    started.engine->throw_switch(index, on ? 1 : 0, static_cast<int>(next - first));
  }

  /// `duration` is that which the user asked for.
  void restore(const engine::CheckpointReader& file, double duration) {
    commands.restore(file);
    started.engine->restore(file);
    counters = started.engine->counters();
    if (counters.step > scene->steps) {
      file.fail(fmt::format("the checkpoint is of {:.6g} s, and the duration is only {} s",
                            counters.step * scene->info.time_step, duration));
    }
    painter.restore(file);
    paint_is_stale = scene->markers.has_value();
  }

  /// `prepare` is the last part of starting.
  static std::unique_ptr<State> start(const Scene& from, const BackendOptions& options,
                                      const std::function<void(State&)>& prepare) {
    begin_stage("starting the back end");
    const auto baked = api::BakedScene::of(from);
    std::unique_ptr<State> ready;
    api::choose_and_start(*baked, options, [&](api::EngineChoice choice) {
      const kernels::Counters first = choice.engine->counters();
      auto state = std::make_unique<State>(State{baked, std::move(choice), first});
      prepare(*state);
      ready = std::move(state);
    });
    return ready;
  }
};

Simulation::Simulation(std::unique_ptr<State> state) : state_(std::move(state)) {}

Simulation::Simulation(const Scene& scene, const BackendOptions& options)
    : state_(State::start(scene, options, [](State& /*state*/) {})) {}

Simulation Simulation::resume(const Scene& scene, const std::filesystem::path& checkpoint,
                              const BackendOptions& options) {
  const Scene saved = scene.as_saved_in(checkpoint);
  const engine::CheckpointReader file(checkpoint);
  engine::check_identity(file, saved.info(), cache::fingerprint_of(saved.info()), options.backend);
  return Simulation(State::start(
      saved, options, [&](State& state) { state.restore(file, scene.info().duration); }));
}

void Simulation::save(const std::filesystem::path& checkpoint) const {
  OutputGuard guard(state_->scene->info.files);
  engine::CheckpointWriter file(checkpoint);
  engine::put_identity(file, state_->scene->info, cache::fingerprint_of(state_->scene->info),
                       backend());
  state_->started.engine->save(file);
  state_->painter.save(file);
  state_->commands.save(file);
  file.publish();
}

Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::advance(std::int64_t steps) {
  const std::int64_t between_waits = state_->events ? state_->steps_per_log() : longest_batch;
  while (steps > 0 && !finished()) {
    state_->update_paint();
    const std::int64_t end = std::min(state_->scene->steps, state_->painter.next_due());
    const std::int64_t batch = std::min(
        {state_->commands.is_releasing() ? 1 : steps, between_waits, end - state_->counters.step});
    try {
      for (std::int64_t step = 0; step < batch; ++step) {
        state_->started.engine->queue_step();
      }
    } catch (...) {
      state_->note_progress();
      throw;
    }
    state_->catch_up();
    steps -= batch;
  }
}

std::vector<StageTime> Simulation::advance_timed() {
  std::vector<StageTime> times;
  if (!finished()) {
    state_->update_paint();
    for (const kernels::Stage stage : kernels::all_stages) {
      times.push_back({kernels::name_of(stage), state_->started.engine->run_stage(stage)});
    }
    state_->catch_up();
  }
  return times;
}

void Simulation::paint(const Stroke& stroke) {
  state_->update_paint();
  state_->painter.paint(stroke, state_->counters.step);
  state_->paint_is_stale = true;
}

void Simulation::shut_door(const std::string& name, bool shut) {
  const SceneInfo& info = state_->scene->info;
  state_->throw_switch(static_cast<int>(info.signals.size()) + index_of(name, info.doors, "door"),
                       shut);
}

void Simulation::start_signal(const std::string& name, bool on) {
  state_->throw_switch(index_of(name, state_->scene->info.signals, "alarm, hazard or event"), on);
}

std::vector<std::int32_t> Simulation::add(const std::string& crowd,
                                          const std::vector<Point>& places) {
  const int index = index_of(crowd, scene::names_of(state_->scene->info.crowds), "crowd");
  return state_->commands.add(static_cast<std::size_t>(index), places, state_->counters.step);
}

void Simulation::steer(const std::vector<Steering>& people) { state_->commands.steer(people); }

void Simulation::release(const std::vector<std::int32_t>& ids) { state_->commands.release(ids); }

void Simulation::keep_events() {
  if (state_->events) {
    return;
  }
  state_->started.engine->start_log();
  state_->events.emplace();
}

std::vector<Event> Simulation::take_events() {
  if (!state_->events) {
    return {};
  }
  state_->note_progress();
  return std::exchange(*state_->events, {});
}

Tally Simulation::tally() const {
  engine::Engine& engine = *state_->started.engine;
  return engine::tally_of(*state_->scene, engine.features({}), engine.people());
}

std::vector<Exposure> Simulation::exposures() const {
  return engine::exposures_of(*state_->started.engine);
}

Frame Simulation::switches() const { return state_->started.engine->switch_frame(time()); }

bool Simulation::finished() const {
  return state_->counters.step >= state_->scene->steps ||
         state_->counters.exited == state_->scene->info.people;
}

double Simulation::time() const { return state_->counters.step * state_->scene->info.time_step; }

Counts Simulation::counts() const {
  const kernels::Counters& counters = state_->counters;
  const std::int64_t due = state_->started.engine->population().due_before(counters.step);
  return {counters.step,       counters.spawned,       counters.spawned - counters.exited,
          counters.exited,     due - counters.spawned, counters.settled,
          counters.agent_steps};
}

Frame Simulation::frame() const { return frame_async().get(); }

std::future<Frame> Simulation::frame_async(Frame spare) const {
  spare.time = time();
  const Point origin{state_->scene->origin.x, state_->scene->origin.y};
  return std::async(std::launch::deferred,
                    state_->started.engine->take_frame(origin, std::move(spare)));
}

void Simulation::write_instances(Instance* by_id) const {
  state_->started.engine->write_instances(by_id, std::nullopt);
}

void Simulation::queue_instances(Instance* by_id, CUstream_st* stream) const {
  state_->started.engine->write_instances(by_id, stream);
}

std::int64_t Simulation::rows() const { return state_->started.engine->rows(); }

void Simulation::write_rows(Instance* by_row, std::int32_t* ids) const {
  state_->started.engine->write_rows(by_row, ids, std::nullopt);
}

void Simulation::queue_rows(Instance* by_row, std::int32_t* ids, CUstream_st* stream) const {
  state_->started.engine->write_rows(by_row, ids, stream);
}

Instance* Simulation::instances() {
  if (state_->instances == nullptr) {
    state_->instances = state_->started.engine->allocate_instances();
  }
  write_instances(state_->instances);
  return state_->instances;
}

std::vector<std::vector<Point>> Simulation::routes(const std::vector<std::int32_t>& ids) const {
  const std::set<std::int32_t> wanted(ids.begin(), ids.end());
  engine::Engine& engine = *state_->started.engine;
  std::vector<engine::Progress> people = engine.progress();
  std::erase_if(people,
                [&](const engine::Progress& person) { return !wanted.contains(person.id); });
  return api::trace_routes(state_->overlay_setting(), verification::jams_of(engine),
                           engine.features(engine::ids_of(people)).walks, state_->counters.step,
                           people);
}

std::vector<Point> Simulation::markers(Point centre, double radius) const {
  if (!state_->scene->markers) {
    return {};
  }
  state_->update_paint();
  return api::find_markers(state_->overlay_setting(), state_->painter.canvas(),
                           state_->counters.step, centre, radius);
}

std::vector<StuckGroup> Simulation::stuck() const {
  std::vector<StuckGroup> groups = engine::find_stuck(*state_->scene, *state_->started.engine);
  for (StuckGroup& group : groups) {
    group.x += state_->scene->origin.x;
    group.y += state_->scene->origin.y;
  }
  return groups;
}

std::optional<PressureReport> Simulation::pressure_report() const {
  const std::optional<bake::Pressure>& pressure = state_->scene->pressure;
  if (!pressure) {
    return std::nullopt;
  }
  const kernels::pressure::Settings& settings = pressure->settings;
  const kernels::SolveTotals& totals = state_->counters.pressure;
  // The reference has a solver of its own.
  const bool own = backend() == Backend::reference;
  return PressureReport{
      own ? "reference" : scene::solver_names().at(static_cast<std::size_t>(settings.solver)),
      pressure->tolerance,
      own ? reference::most_sweeps : settings.max_iterations,
      totals.solves,
      totals.capped,
      totals.iterations,
      totals.most_iterations,
      totals.most_nodes,
      totals.worst_residual};
}

std::vector<GridCell> Simulation::grid() const {
  const bake::Baked& scene = *state_->scene;
  if (!scene.pressure && !state_->openings) {
    float radius = 1;
    for (const kernels::Profile& profile : scene.people.profiles) {
      radius = std::min(radius, profile.radius);
    }
    state_->openings.emplace(scene.ground, radius);
  }
  engine::Engine& engine = *state_->started.engine;
  return engine::grid_cells(scene,
                            scene.pressure ? scene.pressure->openings : state_->openings.value(),
                            engine.people(), engine.pressures());
}

std::uint64_t Simulation::state_hash() const { return state_->started.engine->state_hash(); }
Backend Simulation::backend() const { return state_->started.backend; }
std::optional<int> Simulation::device() const { return state_->started.device; }
std::string Simulation::backend_note() const { return state_->started.note; }
std::string Simulation::backend_warning() const { return state_->started.warning; }
std::int64_t Simulation::bytes_allocated() const {
  return state_->started.engine->bytes_allocated();
}

}  // namespace throng
