#include "viewer/play/playback.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "throng/error.hpp"

namespace throng::viewer {
namespace {

/// A time this near to a state falls on it. Intervals.
constexpr double rounding = 1e-6;

}  // namespace

Loaded load(const Subject& subject) {
  if (!Cache::recognises(subject.file) && !Cache::is_recording(subject.file)) {
    if (const CacheOptions& given = subject.cache;
        given.edits || given.fps || given.scale || given.world) {
      throw InputError(fmt::format(
          "{}: --edits, --world, --source-fps and --source-scale are for frames, and this is a "
          "scene; `throng run -o shot.throng` makes a cache of it",
          subject.file.string()));
    }
    SceneOverrides overrides = subject.overrides;
    overrides.character = subject.cache.character;
    return Scene::load(subject.file, overrides);
  }
  if (subject.overrides.model || subject.overrides.duration || subject.overrides.seed) {
    throw InputError(
        fmt::format("{}: --model, --duration and --seed change a scene, and this is a cache",
                    subject.file.string()));
  }
  return Cache(subject.file, subject.cache);
}

Playback::Playback(Loaded loaded, const BackendOptions& backend) : loaded_(std::move(loaded)) {
  if (const Cache* frames = cache()) {
    interval_ = 1 / frames->fps();
    first_ = state_ = frames->first_frame();
    last_ = frames->frames() - 1;
  } else {
    simulation_.emplace(std::get<Scene>(loaded_), backend);
    interval_ = info().time_step;
    last_ = simulation_->finished()
                ? 0
                : static_cast<std::int64_t>(std::ceil(info().duration / interval_ - rounding));
  }
}

const SceneInfo& Playback::info() const {
  return std::visit([](const auto& subject) -> const SceneInfo& { return subject.info(); },
                    loaded_);
}

Playback::Bracket Playback::bracket(double time) const {
  const double place =
      std::clamp(time / interval_, static_cast<double>(first_), static_cast<double>(last_));
  const auto before = static_cast<std::int64_t>(place + rounding);
  const double blend = place - static_cast<double>(before);
  return blend < rounding ? Bracket{before, before, 0}
                          : Bracket{before, before + 1, static_cast<float>(blend)};
}

std::int64_t Playback::seek(std::int64_t state) {
  if (!simulation_) return state_ = std::clamp(state, first_, last_);
  if (state > state_ && std::exchange(wants_timing_, false) && !simulation_->finished()) {
    stage_times_ = simulation_->advance_timed();
  }
  simulation_->advance(state - simulation_->counts().steps);
  state_ = simulation_->counts().steps;
  if (simulation_->finished()) last_ = state_;
  return state_;
}

Frame Playback::frame() { return simulation_ ? simulation_->frame() : cache()->frame(state_); }

}  // namespace throng::viewer
