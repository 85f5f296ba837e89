#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <limits>

#include "cli/commands.hpp"
#include "cli/option_readers.hpp"
#include "cli/words.hpp"
#include "export/formats.hpp"
#include "throng/error.hpp"

namespace throng::cli {
namespace {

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
  std::vector<std::string> names;
  for (const Backend choice : choices) names.emplace_back(name_of(choice));
  add_choice(
      command, "--backend", names,
      [&options, choices](std::size_t k) { options.backend = choices[k]; }, help);
  add_number(command, "--threads", options.threads, 1, 1024,
             "Threads for cpu (default: every core)");
  add_text(command, "--simd", "NAME", options.simd,
           "Instruction set for cpu (default: the best); `throng info` lists them");
  add_number(command, "--device", options.device, 0, std::numeric_limits<int>::max(),
             "The GPU for cuda (default: 0); `throng info` lists them");
  command.add_flag_callback(
      "--no-graph", [&options] { options.cuda_graph = false; },
      "Launch cuda's kernels one by one instead of as a graph, for profilers");
}

void add_backend_options(CLI::App& command, BackendOptions& options) {
  add_backend_options(command, options,
                      {Backend::automatic, Backend::cuda, Backend::cpu, Backend::reference},
                      "Where to compute (default: cuda if there is a GPU, else cpu)");
}

CLI::Option* add_frames(CLI::App& command, WantedFrames& frames) {
  return command
      .add_option_function<std::string>(
          "--frames", [&frames](Text text) { frames = WantedFrames::parse(text); },
          "Only this frame, or these (default: all)")
      ->type_name("N|A-B|A-");
}

CLI::Option* add_output_choice(CLI::App& command, OutputChoice& output, Text usual_fps) {
  const auto set_files = [&output](const std::vector<std::string>& names) {
    output.files.assign(names.begin(), names.end());
  };
  CLI::Option* const files = command.add_option_function<std::vector<std::string>>(
      "-o", set_files, "Write frames; may repeat. By ending: " + exports::describe_formats());
  add_number(command, "--fps", output.fps, 0.001, 1000.0,
             "Frames a second in outputs (default: " + usual_fps + ")");
  add_frames(command, output.frames);
  command
      .add_option_function<std::string>(
          "--region", [&output](Text text) { output.set_region(text); },
          "Only people within this box")
      ->type_name("X0,Y0,X1,Y1");
  add_choice(
      command, "--up", {"z", "y"}, [&output](std::size_t k) { output.y_is_up = k == 1; },
      "The up axis of USD and CSV (default: z)");
  add_choice(
      command, "--unit", {"m", "cm", "mm", "ft", "in"},
      [&output](std::size_t k) {
        output.unit = std::array{1.0, 0.01, 0.001, 0.3048, 0.0254}.at(k);
      },
      "The unit of USD and CSV (default: m)");
  add_choice(
      command, "--usd", {"instancer", "points", "skel"},
      [&output](std::size_t k) { output.usd = static_cast<cache::UsdForm>(k); },
      "How USD holds the crowd (default: instancer)");
  add_number<std::int64_t>(command, "--clip-frames", output.clip_frames, 1, 1'000'000,
                           "Split USD into value clips of this many frames");
  return files->type_name("FILE")->allow_extra_args(false);
}

void add_character(CLI::App& command, std::optional<std::filesystem::path>& character) {
  add_text(command, "--character", "FILE", character, "Show people as this rigged, animated glTF");
}

void add_reading(CLI::App& command, CacheOptions& options) {
  add_character(command, options.character);
  add_text(command, "--edits", "FILE", options.edits,
           "Hide, move, retime and recolour people as this TOML file says");
  add_text(command, "--world", "FILE", options.world,
           "The walls round recorded trajectories: WKT, or a scene");
  add_number(command, "--source-fps", options.fps, 0.001, 1000.0,
             "The frame rate of recorded trajectories, if their file gives none");
  add_number(command, "--source-scale", options.scale, 1e-6, 1e6,
             "The metres in one of their units, such as 0.01");
}

viewer::Size size_from(Text text) {
  constexpr int least = 64, most = 16'384;
  viewer::Size size{0, 0};
  const char* const end = text.data() + text.size();
  const char* const cross = std::from_chars(text.data(), end, size.width).ptr;
  if (cross == end || *cross != 'x' || std::from_chars(cross + 1, end, size.height).ptr != end ||
      std::min(size.width, size.height) < least || std::max(size.width, size.height) > most) {
    throw InputError(fmt::format(
        "--size must be like 1920x1080, with sides from {} to {}, not \"{}\"", least, most, text));
  }
  return size;
}

CLI::Option* add_size(CLI::App& command, viewer::Size& size) {
  return command
      .add_option_function<std::string>(
          "--size", [&size](Text text) { size = size_from(text); },
          fmt::format("In pixels (default: {}x{})", size.width, size.height))
      ->type_name("WxH");
}

void add_subject(CLI::App& command, viewer::Subject& subject) {
  add_text(command, "SCENE|CACHE", "", subject.file,
           "A scene to run; or a .throng cache, or recorded trajectories, to play")
      ->required();
  add_reading(command, subject.cache);
  add_overrides(command, subject.overrides);
  add_backend_options(command, subject.backend);
  command.add_flag_callback(
      "--no-interop", [&subject] { subject.interop = false; },
      "Take cuda's people to OpenGL through the host");
}

/// Returns those that only a shot has, and a plot does not.
std::vector<CLI::Option*> add_shot(CLI::App& command, viewer::ShotOptions& shot) {
  using viewer::Overlays;
  add_size(command, shot.size);
  const auto overlay = [&shot](std::size_t k) {
    shot.overlays.*
        std::array{&Overlays::density, &Overlays::pressure, &Overlays::routes, &Overlays::markers}
            .at(k) = true;
  };
  return {add_text(command, "--camera", "NAME", shot.camera,
                   "One of the scene's, or overview (default: its first, if any)"),
          add_choice(
              command, "--colour", {viewer::colouring_names.begin(), viewer::colouring_names.end()},
              [&shot](std::size_t k) { shot.colouring = static_cast<viewer::Colouring>(k); },
              "What people's colours show"),
          add_choice(command, "--overlay", {"density", "pressure", "routes", "markers"}, overlay,
                     "Lay this on the ground; may repeat")
              ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)};
}

void add_options(CLI::App& command, RunRequest& request) {
  add_scene(command, request.scene);
  add_output_choice(command, request.output,
                    fmt::format("{}; the simulation stays the same", cache::WriteOptions().fps));
  add_character(command, request.overrides.character);
  CLI::Option* const grids = add_text(command, "--grids", "FILE", request.grids,
                                      "Write density and pressure, cell by cell, as CSV");
  add_number(command, "--grids-every", request.grids_every, 0.001, 1e6,
             fmt::format("Time between those grids (default: {})", request.grids_every))
      ->type_name("SECONDS")
      ->needs(grids);
  CLI::Option* const counts =
      add_text(command, "--counts", "FILE", request.counts,
               "Write the people in each state, place and measure over time, as CSV");
  add_number(command, "--counts-every", request.counts_every, 0.001, 1e6,
             fmt::format("Time between those rows (default: {})", request.counts_every))
      ->type_name("SECONDS")
      ->needs(counts);
  add_text(command, "--events", "FILE", request.events,
           "Write falls, doors, exits and the like, as CSV");
  add_text(command, "--exposure", "FILE", request.exposure,
           "Write each person's exposure to the [contagion], as CSV");
  CLI::Option* const checkpoint = add_text(command, "--checkpoint", "FILE", request.checkpoint,
                                           "Save the run now and then, at its end, and on Ctrl-C");
  add_number(command, "--checkpoint-every", request.checkpoint_every, 0.001, 1e6,
             fmt::format("Simulated time between those (default: {})", request.checkpoint_every))
      ->type_name("SECONDS")
      ->needs(checkpoint);
  add_text(command, "--resume", "FILE", request.resume,
           "Go on from this checkpoint, and add to a cache given with -o")
      ->excludes("--frames");
  add_text(command, "--summary", "FILE", request.summary, "Write counts, times and hash as JSON");
  add_overrides(command, request.overrides);
  add_backend_options(command, request.backend);
}

void add_options(CLI::App& command, ExportRequest& request) {
  add_text(command, "CACHE", "", request.cache,
           "A .throng file from `throng run -o`, or recorded trajectories")
      ->required();
  add_output_choice(command, request.output, "the cache's")->required();
  add_reading(command, request.reading);
}

void add_options(CLI::App& command, ViewRequest& request) {
  add_shot(command, request.window.shot);
  command.add_flag("--paused", request.window.paused, "Wait at the start");
  add_subject(command, request.subject);
}

void add_options(CLI::App& command, RenderRequest& request) {
  add_text(command, "-o", "FILE", request.output, "shot.mp4, frame_####.png, or one still.png")
      ->required();
  add_frames(command, request.frames);
  add_number(
      command, "--fps", request.fps, 0.001, 1000.0,
      fmt::format("Frames a second (default: the cache's, or {})", cache::WriteOptions().fps));
  CLI::Option* const plot = add_choice(
      command, "--plot", {"paths", "density"},
      [&request](std::size_t k) { request.plot = static_cast<viewer::Plot>(k); },
      "Sum the frames up in one picture from above");
  for (CLI::Option* const option : add_shot(command, request.shot)) plot->excludes(option);
  add_subject(command, request.subject);
}

void add_options(CLI::App& command, InitRequest& request) {
  add_text(command, "FILE", "", request.plan, "WKT, PNG, .map, GeoJSON, OSM, DXF, SVG, OBJ or glTF")
      ->required();
  add_text(command, "-o", "SCENE", request.scene,
           "The scene to write (default: named after the file)");
  add_number(command, "--scale", request.scale, 1e-6, 1e6,
             "Metres per unit, cell or pixel (default: the file's own, or a guess)");
}

void add_options(CLI::App& command, CheckRequest& request) {
  add_scene(command, request.scene);
  CLI::Option* const plot =
      add_text(command, "--plot", "FILE.png", request.plot,
               "Draw the ground, goals, crowds, streets and what cannot be reached");
  add_size(command, request.size)->needs(plot);
  add_text(command, "--streets", "FILE", request.streets,
           "Write the links of a [city] and their space syntax, as CSV");
  add_text(command, "--districts", "FILE", request.districts,
           "Write where its wanderers are predicted to be, as CSV");
}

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
  add_text(command, "--record", "FILE", request.record,
           "On a GPU: time every model, hold its hash against cpu's, and write it all as JSON")
      ->excludes("--json", "--model");
  add_backend_options(command, request.backend);
  command.get_option("--record")->excludes("--backend");
}

void add_options(CLI::App& /*command*/, InfoRequest& /*request*/) {}

/// If the command line names this command, `chosen` becomes its request.
template <class CommandRequest>
void add_command(CLI::App& app, Request& chosen, Text name, Text description,
                 const CommandRequest& defaults = {}) {
  CLI::App& command = *app.add_subcommand(name, description)->group("Commands");
  const auto request = std::make_shared<CommandRequest>(defaults);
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

Request parse_arguments(int argc, const char* const* argv, const BenchRequest& bench_defaults) {
  CLI::App app{"Throng simulates crowds.", "throng"};
  app.require_subcommand(1);
  app.set_version_flag("--version", [] { return "throng " + inspect_machine().version; });
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("Positionals", "Arguments");
  app.get_formatter()->column_width(24);

  Request chosen;
  add_command<RunRequest>(app, chosen, "run", "Simulate a scene, and say who got out and when");
  add_command<ViewRequest>(app, chosen, "view", "Watch a scene or a cache in a window");
  add_command<RenderRequest>(app, chosen, "render",
                             "Make a film, stills or a plot, with no display");
  add_command<ExportRequest>(app, chosen, "export", "Write a cache's frames in another format");
  add_command<InitRequest>(app, chosen, "init", "Write a scene that runs, for a plan, map or mesh");
  add_command<CheckRequest>(app, chosen, "check", "Read and check a scene, and say what it holds");
  add_command<VerifyRequest>(app, chosen, "verify", "Compare the back ends, stage by stage");
  add_command<BenchRequest>(app, chosen, "bench", "Measure speed, time per stage and memory",
                            bench_defaults);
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
