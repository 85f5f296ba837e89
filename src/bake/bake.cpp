// Hands each part of the bake the tables that it needs, and puts their results together.

#include <fmt/format.h>

#include "bake/baked.hpp"
#include "bake/common.hpp"
#include "bake/estimate.hpp"
#include "bake/journeys.hpp"
#include "bake/measures.hpp"
#include "bake/people.hpp"
#include "bake/reach.hpp"
#include "bake/traits.hpp"
#include "base/limits.hpp"
#include "base/setup_stage.hpp"
#include "kernels/features/doors/switches.hpp"
#include "scene/summary.hpp"

namespace throng::bake {
namespace {

using kernels::ModelInfo;

template <class Item>
void append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

world::Ground ground_of(const world::Shape& walkable, const Location& where) {
  if (world::Ground::index_size(walkable) > limits::wall_entries) {
    where.fail(fmt::format(
        "the walls are too long or too many: their index would pass {:.0f} million entries; "
        "simplify the outline",
        limits::wall_entries / 1e6));
  }
  return world::Ground(walkable);
}

Journeys journeys_of(const scene::Spec& spec, const world::Ground& ground,
                     std::span<const kernels::Segment> doors, const Basics& basics) {
  const bool has_hazards = std::ranges::any_of(
      spec.minds.signals, [](const scene::Signal& signal) { return signal.radius > 0; });
  return plan_journeys(spec.crowds,
                       {spec.goals, spec.guides, spec.minds, spec.has_minds(), spec.avoid_jams},
                       {ground, spec.walkable, spec.zones, doors, has_hazards}, basics);
}

/// `ground` is without the doors' walls.
SceneInfo info_of(const scene::Spec& spec, const world::Ground& ground, const Minds& minds,
                  const std::vector<Column>& columns) {
  SceneInfo info = scene::summarise(spec);
  const world::Box& box = ground.region().box();
  info.min_x = spec.origin.x + box.low.x;
  info.min_y = spec.origin.y + box.low.y;
  info.max_x = spec.origin.x + box.high.x;
  info.max_y = spec.origin.y + box.high.y;
  info.walkable_area = ground.region().area();
  info.walls = std::ssize(ground.walls());
  info.cells = minds.ways.cell_count();
  info.portals = std::ranges::count_if(minds.ways.ways,
                                       [](const kernels::Way& way) { return way.to > way.cell; });
  info.attributes = attributes_of(columns);
  return info;
}

FeatureState features_at_start(const Baked& baked, const std::vector<scene::Door>& doors) {
  const int tiled_cells =
      any_model(baked.people.profiles, &ModelInfo::needs_tiles) ? baked.ground.grid().cells() : 0;
  return {.mind_state = first_state(baked.minds),
          .switches = first_states(baked.switches, doors, baked.minds.words),
          .walks = {},
          .crossings = std::vector<int>(2 * baked.lines.size()),
          .flows = std::vector<int>(static_cast<std::size_t>(tiled_cells) *
                                    kernels::tiles_per_cell * kernels::tiles_per_cell)};
}

}  // namespace

Baked bake(const scene::Spec& spec) {
  const Basics basics{spec.seed, spec.time_step, spec.origin, spec.world_where};
  const Crowds& crowds = spec.crowds;
  check_room(crowds);
  world::Ground ground = ground_of(spec.walkable, spec.world_where);
  const std::vector<kernels::Segment> doors = segments_of(spec.minds.doors);
  const std::vector<kernels::Profile> profiles =
      profiles_of(crowds, spec.pressure.packing, spec.has_minds());
  std::vector<Column> columns = columns_of(profiles);
  std::optional<Pressure> pressure = bake_pressure(spec.pressure, crowds, ground, basics);
  Movers movers(spec.movers, spec.time_step);
  Switches switches =
      bake_switches(spec.minds.signals, spec.minds.doors, size_of(ground.walls()), spec.time_step);

  begin_stage("finding routes");
  Streets streets(spec.streets, crowds, ground.grid(), spec.time_step);
  Journeys journeys = journeys_of(spec, ground, doors, basics);

  begin_stage("placing people");
  const Reach reach(crowds, journeys, ground, streets, spec.origin);
  Roster roster(crowds, journeys.first_legs, spec.minds.contagion, basics);
  Placed placed =
      place_people(crowds, profiles, std::move(roster), {ground, doors, movers, reach}, basics);
  std::optional<Markers> markers;
  if (any_model(profiles, &ModelInfo::needs_markers)) {
    markers = bake_markers(spec.markers, profiles, ground.grid(), basics);
  }

  Minds minds;
  if (spec.has_minds()) {
    begin_stage("finding rooms");
    minds = bake_minds(spec.minds, crowds, ground, journeys, basics);
  }

  SceneInfo info = info_of(spec, ground, minds, columns);
  info.person_seconds = estimate_person_seconds(placed.people, reach, spec.duration, basics);
  append(info.warnings, placed.warnings);
  append(info.warnings, warn_of_loose_ends(spec.minds.doors, ground, spec.origin));
  append(info.warnings, warn_of_idle_lines(spec.measures, ground, journeys.routes, placed.people,
                                           !minds.states.empty()));

  // Doors join the walls last, since every part above takes them to be open.
  if (!doors.empty()) {
    ground.add_doors(doors, kernels::doors::wall_of({}, false, 0));
  }
  std::vector<kernels::WallJoints> joints;
  if (any_model(profiles, &ModelInfo::needs_joints)) {
    joints = world::joints_of(spec.walkable);
    append(joints, joints_of(doors));
  }

  Baked baked{.info = std::move(info),
              .origin = spec.origin,
              .steps = step_at(spec.duration, spec.time_step),
              .ground = std::move(ground),
              .routes = std::move(journeys.routes),
              .people = std::move(placed.people),
              .movers = std::move(movers),
              .pressure = std::move(pressure),
              .joints = std::move(joints),
              .markers = std::move(markers),
              .minds = std::move(minds),
              .switches = std::move(switches),
              .lines = lines_of(spec.measures),
              .areas = areas_of(spec.measures),
              .streets = std::move(streets),
              .tiles = bake_tiles(spec.detail, spec.cameras, basics),
              .starts = starts_of(crowds),
              .columns = std::move(columns)};
  const std::int64_t forgotten = baked.keeps_departed() ? 0 : baked.people.open_ended;
  check_knowledge(baked.minds, baked.info.people - forgotten, spec.world_where);
  baked.features = features_at_start(baked, spec.minds.doors);
  return baked;
}

}  // namespace throng::bake
