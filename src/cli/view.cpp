#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "viewer/window.hpp"

namespace throng::cli {

ExitStatus execute(const ViewRequest& request) {
  catch_interrupts();
  viewer::show_window(
      request.subject, request.window,
      {[](const std::string& note) { print_aside(note + "\n"); }, print_warning,
       [](const std::string& result) { print_result(result + "\n"); }, interrupted});
  return ExitStatus::done;
}

}  // namespace throng::cli
