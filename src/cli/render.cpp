#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "base/output_guard.hpp"
#include "base/setup_stage.hpp"
#include "cache/formats.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "cli/setup_progress.hpp"
#include "cli/words.hpp"
#include "export/video_file.hpp"
#include "throng/error.hpp"
#include "viewer/film_camera.hpp"
#include "viewer/play/camera.hpp"
#include "viewer/plot.hpp"

namespace throng::cli {
namespace {

namespace fs = std::filesystem;

exports::Pixels pixels_of(const viewer::Image& image) {
  return {image.size.width, image.size.height, image.rgb};
}

bool is_video(const RenderRequest& request) { return cache::ending_of(request.output) == ".mp4"; }

void check_request(const RenderRequest& request) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("cannot write \"{}\": {}", request.output.string(), cause));
  };
  const bool is_picture = cache::ending_of(request.output) == ".png";
  const bool is_series = is_picture && exports::has_place_for_number(request.output);
  const WantedFrames& frames = request.frames;
  if (request.plot) {
    if (!is_picture || is_series) refuse("a plot is one picture, such as plot.png");
  } else if (is_video(request)) {
    if (request.shot.size.width % 2 != 0 || request.shot.size.height % 2 != 0)
      refuse("the --size of a video must be even both ways");
  } else if (!is_picture) {
    refuse("the ending chooses the format, and must be .mp4 or .png");
  } else if (!is_series && frames.first != frames.last) {
    refuse("a picture holds one frame: name a series, such as frame_####.png");
  }
}

/// The frames of the output, which need not be those of a cache.
class Reel {
 public:
  /// `setup` is finished by the time of the first frame.
  Reel(const RenderRequest& request, viewer::Playback& playback, SetupProgress& setup)
      : playback_(playback),
        setup_(setup),
        fps_(request.fps.value_or(playback.cache() != nullptr ? playback.cache()->fps()
                                                              : cache::WriteOptions().fps)),
        range_(request.frames.within(
            std::llround(std::ceil(playback.start_time() * fps_ - rounding)), last_frame())),
        has_set_end_(request.frames.last.has_value()) {}

  [[nodiscard]] double fps() const { return fps_; }
  [[nodiscard]] std::int64_t first() const { return range_.first; }
  [[nodiscard]] std::int64_t last() const { return range_.last; }
  [[nodiscard]] double time_of(std::int64_t number) const {
    return static_cast<double>(number) / fps_;
  }

  /// Calls `take(number)` for each frame, or `at_most` of them. Returns how many were taken.
  template <class Take>
  std::int64_t for_each(Take take, std::int64_t at_most = INT64_MAX) {
    Progress progress;
    run_up(progress);
    setup_.finish();
    std::int64_t taken = 0;
    for (std::int64_t number = range_.first;
         number <= range_.last && taken < at_most && !interrupted(); ++number) {
      // Unless told otherwise, a film ends when everyone has left.
      if (taken > 0 && !has_set_end_ && number > last_frame()) break;
      take(number);
      ++taken;
      if (progress.due()) progress.show(range_.share_done(number), fmt::format("frame {}", number));
    }
    return taken;
  }

 private:
  static constexpr double rounding = 1e-6;

  [[nodiscard]] std::int64_t last_frame() const {
    return static_cast<std::int64_t>(playback_.end_time() * fps_ + rounding);
  }

  /// Simulates up to the first frame, a few steps at a time so that Ctrl-C is heard.
  void run_up(Progress& progress) {
    constexpr std::int64_t batch = 16;
    const auto start = [&] { return playback_.bracket(time_of(range_.first)).before; };
    constexpr const char* stage = "simulating up to the first frame";
    begin_stage(stage);
    while (playback_.simulation() != nullptr && playback_.state() < start() && !interrupted()) {
      playback_.seek(std::min(playback_.state() + batch, start()));
      if (!progress.due()) continue;
      setup_.finish();  // On a terminal, the time left says more.
      progress.show(static_cast<double>(playback_.state()) / static_cast<double>(start()), stage);
    }
  }

  viewer::Playback& playback_;
  SetupProgress& setup_;
  double fps_;
  FrameRange range_;
  bool has_set_end_;
};

void check_series(const fs::path& pattern, const Reel& reel) {
  OutputGuard::check_side_files(pattern, [&](const fs::path& file) {
    const std::optional<std::int64_t> number = exports::number_in(pattern, file);
    return number >= reel.first() && number <= reel.last() &&
           file.parent_path() == folder_of(pattern);
  });
}

std::string write_plot(const RenderRequest& request, viewer::Playback& playback, Reel& reel) {
  const auto plotter = viewer::Plotter::make(*request.plot, playback.info(), request.shot.size);
  std::future<Frame> pending;  // A run's frame is copied beside its next steps.
  const std::int64_t frames = reel.for_each([&](std::int64_t number) {
    playback.seek(playback.bracket(reel.time_of(number)).before);
    if (playback.simulation() == nullptr) return plotter->add(playback.frame());
    if (pending.valid()) plotter->add(pending.get());
    pending = playback.simulation()->frame_async();
  });
  if (pending.valid()) plotter->add(pending.get());
  if (interrupted()) throw Error("interrupted: nothing was written");
  const std::string subject =
      fmt::format("{}, from {:.5g} to {:.5g} s", request.subject.file.filename().string(),
                  reel.time_of(reel.first()), reel.time_of(reel.first() + frames - 1));
  write_file(request.output, exports::to_png(pixels_of(plotter->finish(subject))));
  return fmt::format("Wrote a plot of {} to {}.\n", counted(frames, "frame"),
                     request.output.string());
}

std::string write_frames(const RenderRequest& request, viewer::Playback& playback, Reel& reel) {
  begin_stage("building the set");
  viewer::FilmCamera camera(playback, request.shot, request.subject.interop);
  std::optional<exports::VideoFile> video;
  if (is_video(request))
    video.emplace(request.output, request.shot.size.width, request.shot.size.height, reel.fps());
  std::string description;
  const auto take = [&](std::int64_t number) {
    const viewer::Image image = camera.shoot(reel.time_of(number));
    if (std::exchange(description, camera.description()) != camera.description())
      print_aside("drawn by " + description + "\n");
    if (video) return video->write(pixels_of(image));
    write_file(exports::with_number(request.output, number), exports::to_png(pixels_of(image)));
  };
  const std::int64_t frames = video || exports::has_place_for_number(request.output)
                                  ? reel.for_each(take)
                                  : reel.for_each(take, 1);
  if (frames == 0) throw Error("interrupted: nothing was written");
  const fs::path name = video ? video->publish(!interrupted()) : request.output;
  return fmt::format("{}Wrote {} to {}.\n", interrupted() ? "Interrupted. " : "",
                     counted(frames, "frame"), name.string());
}

}  // namespace

ExitStatus execute(const RenderRequest& request) {
  check_request(request);
  SetupProgress setup(request.subject.file);
  viewer::Playback playback(request.subject);
  Reel reel(request, playback, setup);
  if (!is_video(request)) check_series(request.output, reel);
  viewer::choose_camera(playback.info(), request.shot.camera);
  print_warnings(playback.info());
  constexpr double least_for_feet = 10;
  if (const Cache* cache = playback.cache();
      cache != nullptr && !request.plot && cache->fps() < std::min(least_for_feet, reel.fps())) {
    print_warning(fmt::format(
        "the cache has only {} frames a second, so feet will slide between them", cache->fps()));
  }
  if (const Simulation* simulation = playback.simulation()) print_backend(*simulation);
  catch_interrupts();
  print_report(
      request.plot ? write_plot(request, playback, reel) : write_frames(request, playback, reel),
      {request.output});
  return interrupted() ? ExitStatus::failed : ExitStatus::done;
}

}  // namespace throng::cli
