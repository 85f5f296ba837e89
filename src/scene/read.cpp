#include "scene/read.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <string_view>
#include <utility>

#include "base/decode.hpp"
#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "scene/block.hpp"
#include "scene/camera.hpp"
#include "scene/character.hpp"
#include "scene/contagion.hpp"
#include "scene/crowd.hpp"
#include "scene/detail.hpp"
#include "scene/document.hpp"
#include "scene/door.hpp"
#include "scene/goal.hpp"
#include "scene/guide.hpp"
#include "scene/look.hpp"
#include "scene/markers.hpp"
#include "scene/measure.hpp"
#include "scene/models.hpp"
#include "scene/obstacle.hpp"
#include "scene/panic.hpp"
#include "scene/place.hpp"
#include "scene/pressure.hpp"
#include "scene/routing.hpp"
#include "scene/signal.hpp"
#include "scene/state.hpp"
#include "scene/stroke.hpp"
#include "scene/toml_value.hpp"
#include "scene/world.hpp"
#include "scene/zone.hpp"

namespace throng::scene {
namespace {

namespace fs = std::filesystem;

void check_overrides(const SceneOverrides& overrides) {
  if (overrides.duration && !ranges::duration.holds(*overrides.duration)) {
    throw InputError(ranges::duration.complaint("--duration", *overrides.duration));
  }
  const Names models = model_names();
  if (overrides.model && std::ranges::find(models, *overrides.model) == models.end()) {
    throw InputError(fmt::format("--model: unknown model {}: {}", quote(*overrides.model),
                                 suggest(*overrides.model, models)));
  }
}

void read_settings(const TomlValue& top, const SceneOverrides& overrides, Spec& spec) {
  // Before the keys are checked, since another format may have other keys.
  const auto format = top.find("format");
  if (format && format->value().real != 1) {
    format->must_be("the number 1: this version of Throng reads no other format");
  }
  top.expect_keys(top_keys());
  std::ignore = top.require("format", "format = 1 as its first line");
  if (!overrides.duration) {
    std::ignore = top.require("duration", "duration = 120, in seconds, above the first heading");
  }
  top.read("duration", ranges::duration, spec.duration);
  // Ids and random draws follow from who is due, so a shorter run counts people as the whole one
  // does.
  spec.duration = std::max(spec.duration, overrides.duration.value_or(0));
  top.read("time_step", ranges::time_step, spec.time_step);
  if (const auto seed = top.find("seed")) {
    spec.seed =
        static_cast<std::uint64_t>(seed->whole_number(std::numeric_limits<std::int64_t>::max()));
  }
  spec.seed = overrides.seed.value_or(spec.seed);
  if (const auto routing = top.find("routing")) {
    read_routing(*routing, spec);
  }
  if (const auto pressure = top.find("pressure")) {
    spec.pressure = read_pressure(*pressure);
  }
}

}  // namespace

Names top_keys() {
  return {"format",    "duration", "seed",   "model",  "time_step", "world",
          "routing",   "pressure", "goal",   "crowd",  "obstacle",  "markers",
          "stroke",    "look",     "block",  "camera", "door",      "alarm",
          "hazard",    "event",    "place",  "state",  "measure",   "panic",
          "contagion", "city",     "detail", "guide",  "zone",      "character"};
}

Spec read_scene(const fs::path& file, const SceneOverrides& overrides) {
  return parse_scene(read_bytes(file, limits::scene_bytes, {file.string()}), file, overrides);
}

Spec parse_scene(const std::string& text, const fs::path& file, const SceneOverrides& overrides) {
  Spec spec;
  parse_scene(text, file, overrides, spec);
  return spec;
}

void parse_scene(const std::string& text, const fs::path& file, const SceneOverrides& overrides,
                 Spec& spec) {
  check_overrides(overrides);
  spec.file = file.string();
  if (std::ssize(text) > limits::scene_bytes) {
    Location{spec.file}.fail(fmt::format(
        "the scene has {} bytes, and the limit is {} MiB: move its geometry to a WKT file",
        grouped(std::ssize(text)), limits::scene_bytes / limits::megabyte));
  }
  const Value document = parse_document(decode(text, spec.file, spec.warnings), spec.file);
  const TomlValue top(document, spec.file, "the scene");
  read_settings(top, overrides, spec);
  const std::string model = read_model(top, default_model);
  const std::vector<TomlValue> goal_tables = top.tables("goal", limits::goals);
  const std::vector<TomlValue> crowd_tables = top.tables("crowd", limits::crowds);
  const std::vector<TomlValue> mover_tables = top.tables("obstacle", limits::movers);

  Ground ground = read_world(top, file.parent_path(), spec).ground;
  spec.origin = ground.origin();
  spec.walkable = ground.walkable();
  const GoalNames goals = read_goals(goal_tables, ground, spec);
  if (const auto panic = top.find("panic")) {
    spec.minds.panic = read_panic(*panic);
  }
  if (const auto contagion = top.find("contagion")) {
    spec.minds.contagion = read_contagion(*contagion);
  }
  spec.minds.doors = read_doors(top, ground);
  spec.minds.signals = read_signals(top, ground);
  spec.minds.places = read_places(top, ground);
  spec.measures = read_measures(top, ground);
  read_states(top, goals, spec.minds);
  spec.guides = read_guides(top, ground);
  spec.zones = read_zones(top, ground);
  read_crowds(crowd_tables, {spec, ground, goals, file.parent_path(), model});
  check_states(spec);
  for (Crowd& crowd : spec.crowds) {
    crowd.model = overrides.model.value_or(crowd.model);
  }
  warn_of_idle_settings(top, crowd_tables, overrides.model.has_value(), spec);
  const std::vector<Mover> movers = read_movers(mover_tables, ground, spec.warnings);
  spec.movers.insert(spec.movers.begin(), movers.begin(), movers.end());
  if (std::ssize(spec.movers) > limits::movers) {
    mover_tables.back().where().fail(fmt::format(
        "with its cars, the scene has more than {} moving obstacles, which is the limit",
        limits::movers));
  }
  read_strokes(top, ground, spec);
  read_markers(top, ground, file.parent_path(), spec);
  if (const auto look = top.find("look")) {
    spec.look = read_look(*look);
  }
  spec.blocks = read_blocks(top, ground);
  spec.cameras = read_cameras(top, ground);
  if (const auto detail = top.find("detail")) {
    spec.detail = read_detail(*detail, spec.cameras);
  }
  if (auto own = read_character(&top, file.parent_path(), overrides.character, spec.warnings)) {
    spec.character = std::move(own->character);
  }
  spec.duration = overrides.duration.value_or(spec.duration);
}

}  // namespace throng::scene
