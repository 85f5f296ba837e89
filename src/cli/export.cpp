#include <fmt/core.h>

#include <cmath>

#include "cache/frame_sampler.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/frame_files.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "cli/setup_progress.hpp"
#include "throng/cache.hpp"
#include "throng/error.hpp"

namespace throng::cli {

ExitStatus execute(const ExportRequest& request) {
  const OutputChoice& output = request.output;
  output.check();
  SetupProgress setup(request.cache);
  Cache cache(request.cache, request.reading);
  print_warnings(cache.info());
  const cache::WriteOptions options = output.options(cache.fps());
  const double ratio = options.fps / cache.fps();
  constexpr double rounding = 1e-6;
  const FrameRange range = output.frames.within(
      std::llround(std::ceil((static_cast<double>(cache.first_frame()) - rounding) * ratio)),
      static_cast<std::int64_t>((static_cast<double>(cache.frames() - 1) + rounding) * ratio));

  catch_interrupts();
  FrameFiles files(output, cache.info(), options, FrameFiles::Worth::only_whole);
  setup.finish();
  {
    Progress progress;
    // The cache's frames take the place of steps.
    cache::FrameSampler sampler(
        options.fps, 1 / cache.fps(), cache.info().attributes,
        [&](std::int64_t number, const Frame& frame) { files.write(number, frame); },
        std::max(static_cast<std::int64_t>(static_cast<double>(range.first) / ratio),
                 cache.first_frame()));
    while (sampler.frames() <= range.last && sampler.next_step() < cache.frames()) {
      if (interrupted()) throw Error("interrupted: nothing was written");
      sampler.take(cache.frame(sampler.next_step()));
      if (progress.due())
        progress.show(range.share_done(sampler.frames() - 1),
                      fmt::format("frame {}", sampler.frames() - 1));
    }
  }
  files.close(true);
  if (interrupted()) throw Error("interrupted: nothing was written");
  files.require_frames();
  print_report(files.publish(), output.files);
  return ExitStatus::done;
}

}  // namespace throng::cli
