#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/words.hpp"
#include "export/formats.hpp"

namespace throng::cli {

ExitStatus execute(const InfoRequest& /*request*/) {
  const Machine machine = inspect_machine();
  std::string text = fmt::format("throng {}\n", machine.version);
  text += fmt::format("cuda       {}: {}\n", machine.cuda_usable ? "usable" : "not usable",
                      machine.cuda);
  for (std::size_t ordinal = 0; ordinal < machine.gpus.size(); ++ordinal) {
    text += fmt::format("GPU {:<7}{}\n", ordinal, machine.gpus[ordinal]);
  }
  text += fmt::format("cpu        usable: {}; instruction sets, best first: {}\n",
                      counted(machine.threads, "thread"), listed(machine.simd));
  text += "reference  usable: serial and in double precision, for checking the other two\n";
  text += fmt::format("models     {}\n", listed(machine.models));
  text += fmt::format("outputs    {}\n", exports::describe_formats());
  print_result(text);
  return ExitStatus::done;
}

}  // namespace throng::cli
