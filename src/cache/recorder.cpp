#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/output_guard.hpp"
#include "cache/formats.hpp"
#include "throng/cache.hpp"
#include "throng/error.hpp"

namespace throng {

struct Recorder::State {
  State(const std::filesystem::path& path, SceneInfo info, double rate)
      : scene(std::move(info)),
        fps(rate),
        file(path, cache::cache_format.use),
        writer(cache::cache_format.open(file, scene, {.fps = fps})) {}

  void require(bool holds, std::string_view cause) const {
    if (!holds) throw InputError(fmt::format("{}: {}", file.path().string(), cause));
  }

  SceneInfo scene;
  double fps;
  OutputFile file;
  std::unique_ptr<cache::FrameWriter> writer;
  std::optional<std::int64_t> next;
};

Recorder::Recorder(const std::filesystem::path& file, const SceneInfo& scene, double fps) {
  if (!(fps >= 0.001 && fps <= 1000))
    throw InputError(
        fmt::format("{}: the frame rate must be from 0.001 to 1000, not {}", file.string(), fps));
  if (cache::ending_of(file) != cache::cache_format.ending)
    throw InputError(file.string() +
                     ": a cache ends in .throng; `throng export` makes other formats of it");
  OutputGuard guard(scene.files);
  state_ = std::make_unique<State>(file, scene, fps);
}

Recorder::Recorder(Recorder&& other) noexcept = default;
Recorder& Recorder::operator=(Recorder&& other) noexcept = default;
Recorder::~Recorder() = default;

void Recorder::write(const Frame& frame) {
  State& state = *state_;
  state.require(state.writer != nullptr, "it has been closed");
  const double place = frame.time * state.fps;
  const std::int64_t number = state.next.value_or(std::llround(std::clamp(place, 0.0, 1e9)));
  state.require(std::abs(place - static_cast<double>(number)) < 0.01,
                fmt::format("the next frame is at {:.6g} s, and this one at {:.6g} s",
                            static_cast<double>(number) / state.fps, frame.time));
  const auto& people = frame.people;
  state.require(
      std::ranges::adjacent_find(people, std::greater_equal{}, &Person::id) == people.end() &&
          (people.empty() || (people.front().id >= 0 && people.back().id < state.scene.people)) &&
          frame.doors_shut.size() == state.scene.doors.size() &&
          frame.signals_on.size() == state.scene.signals.size(),
      "the frame is of another scene, or its people are not in order of id");
  state.writer->write(number, frame);
  state.file.mark_useful();
  state.next = number + 1;
}

void Recorder::close() {
  if (!state_->writer) return;
  state_->require(state_->next.has_value(), "a cache needs at least one frame");
  state_->writer->finish(true);
  state_->writer.reset();
  state_->file.publish();
}

}  // namespace throng
