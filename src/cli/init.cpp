#include <fmt/core.h>

#include "base/output_file.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/setup_progress.hpp"
#include "cli/words.hpp"
#include "throng/error.hpp"
#include "throng/survey.hpp"

namespace throng::cli {

ExitStatus execute(const InitRequest& request) {
  const std::filesystem::path file = request.output();
  if (std::error_code ignored; !request.scene && std::filesystem::exists(file, ignored)) {
    throw InputError(fmt::format("\"{}\" exists: to replace it, name it with -o", file.string()));
  }
  SetupProgress setup(request.plan);
  const Draft draft = draft_scene(request.plan, file, request.scale);
  const Scene scene = Scene::parse(draft.text, file);
  setup.finish();
  write_file(file, draft.text);
  for (const std::string& guess : draft.guesses) print_warning(guess + ", as the scene now does");
  print_warnings(scene.info());
  print_report(fmt::format("Wrote {}, with {}.\n", file.string(), people_text(scene.info().people)),
               {file});
  return ExitStatus::done;
}

}  // namespace throng::cli
