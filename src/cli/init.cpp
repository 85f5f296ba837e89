#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/words.hpp"
#include "io/output_file.hpp"
#include "throng/error.hpp"
#include "throng/survey.hpp"

namespace throng::cli {

ExitStatus execute(const InitRequest& request) {
  const std::filesystem::path file =
      request.scene.value_or(request.plan.filename().replace_extension(".toml"));
  if (std::error_code ignored; !request.scene && std::filesystem::exists(file, ignored)) {
    throw InputError(fmt::format("\"{}\" exists: to replace it, name it with -o", file.string()));
  }
  io::check_outputs({file}, request.plan, "the plan");
  const Draft draft = draft_scene(request.plan, file, request.scale);
  const Scene scene = Scene::parse(draft.text, file);
  io::write_file(file, draft.text);
  for (const std::string& guess : draft.guesses) print_warning(guess + ", as the scene now does");
  print_warnings(scene.info());
  print_report(fmt::format("Wrote {}, with {}.\n", file.string(), people_text(scene.info().people)),
               {file});
  return ExitStatus::done;
}

}  // namespace throng::cli
