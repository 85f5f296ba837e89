#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/frame_files.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "throng/cache.hpp"
#include "throng/error.hpp"

namespace throng::cli {

ExitStatus execute(const ExportRequest& request) {
  for (const std::filesystem::path& path : request.outputs) io::format_of(path);
  io::check_outputs(request.outputs, request.cache, "the cache");
  Cache cache(request.cache);
  print_warnings(cache.info());
  const FrameRange range = request.frames.within(cache.first_frame(), cache.frames() - 1);

  catch_interrupts();
  FrameFiles files(request.outputs, cache.info(), cache.fps(), FrameFiles::Worth::only_whole);
  {
    Progress progress;
    for (std::int64_t number = range.first; number <= range.last; ++number) {
      if (interrupted()) throw Error("interrupted: nothing was written");
      files.write(number, cache.frame(number));
      if (progress.due()) progress.show(range.share_done(number), fmt::format("frame {}", number));
    }
  }
  files.close();
  print_report(files.publish(true), request.outputs);
  return ExitStatus::done;
}

}  // namespace throng::cli
