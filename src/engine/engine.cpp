#include "engine/engine.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "engine/checkpoint/features.hpp"
#include "engine/checkpoint/people.hpp"
#include "engine/checkpoint/run.hpp"
#include "engine/feature_state.hpp"
#include "throng/error.hpp"

namespace throng::engine {

std::vector<int> ids_of(const std::vector<Progress>& people) {
  std::vector<int> ids(people.size());
  std::ranges::transform(people, ids.begin(), &Progress::id);
  return ids;
}

void Engine::close_window() {
  if (!window_.queues.empty()) {
    population_.note_entries(window_, heads());
  }
  window_ = {};
  window_end_ = step_;
}

bool Engine::open_window() {
  if (step_ < window_end_) {
    return false;
  }
  try {
    close_window();
    Window next = population_.window(step_);
    set_window(next);
    window_ = std::move(next);
  } catch (const std::bad_alloc&) {
    throw Error("out of memory for the people who are about to enter");
  }
  window_end_ = step_ + window_.steps;
  return true;
}

void Engine::queue_step() {
  open_window();
  ++step_;
  queue_stages();
}

double Engine::run_stage(kernels::Stage stage) {
  if (stage == kernels::all_stages.front()) {
    open_window();
    ++step_;
  }
  return time_stage(stage);
}

int Engine::add(std::size_t crowd, kernels::Float2 place, int step) {
  window_end_ = step_;
  return population_.add(crowd, place, step);
}

void Engine::command(const std::map<int, kernels::Command>& changes) {
  send(changes);
  for (const auto& [id, change] : changes) {
    if (change.kind == kernels::Command::none) {
      commands_.erase(id);
    } else {
      commands_[id] = change;
    }
  }
}

Frame Engine::switch_frame(double time) {
  Frame frame{time, {}};
  for (const kernels::SwitchState& state : switches()) {
    (frame.signals_on.size() < scene_.info.signals.size() ? frame.signals_on : frame.doors_shut)
        .push_back(state.on == 1);
  }
  return frame;
}

std::vector<int> Engine::recorded_ids() {
  return scene_.has_personal_state() && !scene_.keeps_departed() ? ids_of(progress())
                                                                 : ids_with_tables(scene_);
}

void Engine::save(CheckpointWriter& file) {
  close_window();
  const kernels::Counters now = counters();
  put_counters(file, now);
  put_bake(file, scene_);
  put_attendance(file, population_.attendance(now.step));
  {
    const std::vector<Progress> present = progress();
    put_people(file, scene_, present);
    put_words(file, baked_part("headways"), headways(ids_of(present)));
  }
  const std::vector<int> ids = recorded_ids();
  put_features(file, scene_, ids, features(ids));
  save_own(file);
}

void Engine::restore(const CheckpointReader& file) {
  Resumption resumption{get_counters(file, scene_), has_same_bake(file, scene_)};
  window_ = {};
  step_ = window_end_ = resumption.counters.step;
  const Attendance attendance =
      get_attendance(file, scene_, resumption.counters, population_.attendance(0));
  file.require(population_.resume(step_, attendance), "additions");
  get_people(file, scene_, attendance, resumption);
  get_features(file, scene_, resumption);
  restore_own(file, resumption);
}

}  // namespace throng::engine
