#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/output_guard.hpp"
#include "cache/formats.hpp"
#include "cache/frame_codec.hpp"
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

  void check_attributes(const Frame& frame) const {
    require(frame.attributes.size() == scene.attributes.size(),
            fmt::format("the scene has {} attributes, and the frame {}", scene.attributes.size(),
                        frame.attributes.size()));
    for (std::size_t k = 0; k < scene.attributes.size(); ++k) {
      const Attribute& attribute = scene.attributes[k];
      const std::vector<float>& values = frame.attributes[k];
      require(values.size() == frame.people.size(),
              fmt::format("the attribute \"{}\" has {} values for {} people", attribute.name,
                          values.size(), frame.people.size()));
      const auto most = static_cast<float>(cache::most_steps * attribute.resolution);
      for (std::size_t row = 0; row < values.size(); ++row) {
        if (std::abs(values[row]) <= most) continue;
        require(false,
                fmt::format("the attribute \"{0}\" of person {1} is {2}, but at its resolution "
                            "must be from -{3:g} to {3:g}",
                            attribute.name, frame.people[row].id, values[row], most));
      }
    }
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
  try {
    cache::check_channels(cache::channels_of(scene));
  } catch (const cache::Malformed& flaw) {
    throw InputError(fmt::format("{}: cannot record this scene: {}", file.string(), flaw.what()));
  }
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
  state.check_attributes(frame);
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
