#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <limits>

#include "cli/commands.hpp"
#include "cli/words.hpp"
#include "io/formats.hpp"
#include "throng/error.hpp"

namespace throng::cli {
namespace {

using Text = const std::string&;

/// CLI11's own conversion lets "nan" through a range, reads "010" as 8, and wraps "-1" round.
template <class Number, class Target>
CLI::Option* add_number(CLI::App& command, Text flag, Target& target, Number least, Number most,
                        Text help) {
  const auto read = [&target, flag, least, most](Text text) {
    Number value{};
    const char* const end = text.data() + text.size();
    const std::from_chars_result result = std::from_chars(text.data(), end, value);
    if (result.ec != std::errc{} || result.ptr != end || !(value >= least && value <= most)) {
      throw InputError(fmt::format("{} must be a {}number from {} to {}, not \"{}\"", flag,
                                   std::is_integral_v<Number> ? "whole " : "", least, most, text));
    }
    target = value;
  };
  return command.add_option_function<std::string>(flag, read, help)->type_name("N");
}

template <class Target>
CLI::Option* add_text(CLI::App& command, Text name, Text kind, Target& target, Text help) {
  const auto read = [&target, name](Text text) {
    if (text.empty()) throw InputError(name + " cannot be empty");
    target = text;
  };
  return command.add_option_function<std::string>(name, read, help)->type_name(kind);
}

void add_scene(CLI::App& command, std::filesystem::path& scene) {
  add_text(command, "SCENE", "", scene, "The scene: a TOML file")->required();
}

void add_model(CLI::App& command, SceneOverrides& overrides) {
  add_text(command, "--model", "NAME", overrides.model,
           "Steer every crowd with this model; `throng info` lists them");
}

void add_overrides(CLI::App& command, SceneOverrides& overrides) {
  add_model(command, overrides);
  add_number(command, "--duration", overrides.duration, 0.001, 1e6,
             "Simulate this long at most, whatever the scene says")
      ->type_name("SECONDS");
  add_number(command, "--seed", overrides.seed, std::uint64_t{0},
             std::numeric_limits<std::uint64_t>::max(), "Replace the scene's random seed");
}

void add_backend_options(CLI::App& command, BackendOptions& options,
                         const std::vector<Backend>& choices, Text help) {
  std::string names;
  for (const Backend choice : choices) {
    names += fmt::format("{}{}", names.empty() ? "" : "|", name_of(choice));
  }
  const auto choose = [&options, choices, names](Text text) {
    const auto found = std::find_if(choices.begin(), choices.end(),
                                    [&](Backend choice) { return name_of(choice) == text; });
    if (found == choices.end()) {
      throw InputError(fmt::format("--backend must be one of {}, not \"{}\"", names, text));
    }
    options.backend = *found;
  };
  command.add_option_function<std::string>("--backend", choose, help)->type_name(names);
  add_number(command, "--threads", options.threads, 1, 1024,
             "Threads for cpu (default: every core)");
  add_text(command, "--simd", "NAME", options.simd,
           "Instruction set for cpu (default: the best); `throng info` lists them");
  command.add_flag_callback(
      "--no-graph", [&options] { options.cuda_graph = false; },
      "Launch cuda's kernels one by one instead of as a graph");
}

void add_backend_options(CLI::App& command, BackendOptions& options) {
  add_backend_options(command, options,
                      {Backend::automatic, Backend::cuda, Backend::cpu, Backend::reference},
                      "Where to compute (default: cuda if there is a GPU, else cpu)");
}

void add_options(CLI::App& command, RunRequest& request) {
  add_scene(command, request.scene);
  const auto set_outputs = [&request](const std::vector<std::string>& names) {
    request.outputs.assign(names.begin(), names.end());
  };
  command
      .add_option_function<std::vector<std::string>>(
          "-o", set_outputs, "Write frames; may repeat. By ending: " + io::describe_formats())
      ->type_name("FILE")
      ->allow_extra_args(false);
  add_number(command, "--fps", request.fps, 0.001, 1000.0,
             fmt::format("Frames a second in outputs (default: {}); the simulation stays the same",
                         request.fps));
  CLI::Option* const grids = add_text(command, "--grids", "FILE", request.grids,
                                      "Write density and pressure, cell by cell, as CSV");
  add_number(command, "--grids-every", request.grids_every, 0.001, 1e6,
             fmt::format("Time between those grids (default: {})", request.grids_every))
      ->type_name("SECONDS")
      ->needs(grids);
  add_text(command, "--summary", "FILE", request.summary, "Write counts, times and hash as JSON");
  add_overrides(command, request.overrides);
  add_backend_options(command, request.backend);
}

void add_options(CLI::App& command, CheckRequest& request) { add_scene(command, request.scene); }

void add_options(CLI::App& command, VerifyRequest& request) {
  add_scene(command, request.scene);
  add_overrides(command, request.overrides);
  add_backend_options(command, request.backend, {Backend::automatic, Backend::cuda},
                      "auto leaves cuda out where there is no GPU; cuda insists on it");
}

void add_options(CLI::App& command, BenchRequest& request) {
  CLI::Option* const scene = add_text(command, "SCENE", "", request.scene,
                                      "The scene (default: two streams mixed on a plaza)");
  add_number<std::int64_t>(
      command, "--people", request.people, 2, 20'000'000,
      fmt::format("People on the plaza (default: {})", grouped(request.people)))
      ->excludes(scene);
  add_number<std::int64_t>(
      command, "--steps", request.steps, 1, 1'000'000,
      fmt::format("Steps to time, after a warm-up (default: {})", request.steps));
  add_model(command, request.overrides);
  add_text(command, "--json", "FILE", request.json, "Write the figures as JSON too");
  add_backend_options(command, request.backend);
}

void add_options(CLI::App& /*command*/, InfoRequest& /*request*/) {}

/// If the command line names this command, `chosen` becomes its request.
template <class CommandRequest>
void add_command(CLI::App& app, Request& chosen, Text name, Text description) {
  CLI::App& command = *app.add_subcommand(name, description)->group("Commands");
  const auto request = std::make_shared<CommandRequest>();
  add_options(command, *request);
  command.callback([&chosen, request] { chosen = *request; });
}

std::string usage_error(const CLI::App& app, const CLI::ParseError& error) {
  if (const auto given = app.get_subcommands(); !given.empty()) {
    return fmt::format("{}; see `throng {} --help`", error.what(), given.front()->get_name());
  }
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  const std::vector<std::string> unknown = app.remaining();
  return fmt::format("{}: choose from {}, or see `throng --help`",
                     unknown.empty() ? "no command" : "\"" + unknown.front() + "\" is no command",
                     listed(names));
}

}  // namespace

Request parse_arguments(int argc, const char* const* argv) {
  CLI::App app{"Throng simulates crowds.", "throng"};
  app.require_subcommand(1);
  app.set_version_flag("--version", [] { return "throng " + inspect_machine().version; });
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("Positionals", "Arguments");
  app.get_formatter()->column_width(24);

  Request chosen;
  add_command<RunRequest>(app, chosen, "run", "Simulate a scene, and say who got out and when");
  add_command<CheckRequest>(app, chosen, "check", "Read and check a scene, and say what it holds");
  add_command<VerifyRequest>(app, chosen, "verify", "Compare the back ends, stage by stage");
  add_command<BenchRequest>(app, chosen, "bench", "Measure speed, time per stage and memory");
  add_command<InfoRequest>(app, chosen, "info", "Say what this build can use on this machine");
  app.footer(
      "`throng COMMAND --help` lists a command's options.\n"
      "Exit status: 0 done, 2 bad input or usage, 1 any other failure.");

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return PrintRequest{app.help()};
  } catch (const CLI::CallForVersion& version) {
    return PrintRequest{fmt::format("{}\n", version.what())};
  } catch (const CLI::ParseError& error) {
    throw InputError(usage_error(app, error));
  }
  return chosen;
}

}  // namespace throng::cli
