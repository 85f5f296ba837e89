#include "engine/upload.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/upload_crowd.hpp"
#include "engine/upload_minds.hpp"
#include "engine/upload_pressure.hpp"
#include "engine/uploader.hpp"
#include "kernels/features/minds/thinker.hpp"
#include "kernels/features/pressure/carry.hpp"
#include "kernels/stages/direct.hpp"
#include "kernels/stages/separate.hpp"
#include "kernels/stages/spawn.hpp"

namespace throng::engine {
namespace {

kernels::Routes upload_routes(const bake::Routes& routes, const Uploader& up,
                              DeviceScene& resident) {
  for (const auto& [graph, field] : routes.fields) {
    float* const distance = up.copy(field.distance);
    resident.fields.push_back({graph,
                               up.share(field.flags),
                               {distance, distance},
                               {up.copy(field.direction_x), up.copy(field.direction_y)}});
  }
  int widest_slice = 0;
  for (const auto& [graph, jam_fields] : routes.graphs) {
    kernels::Graph& copy = resident.graphs.emplace_back();
    copy.shape = graph.shape;
    copy.tiles = up.share(graph.tiles);
    copy.place = {const_cast<float*>(up.share(graph.x)), const_cast<float*>(up.share(graph.y))};
    if (jam_fields.empty()) {
      continue;
    }
    copy.links = up.share(graph.links);
    copy.cost = up.share(graph.cost);
    copy.inverse_area = up.share(graph.inverse_area);
    copy.bend = up.share(graph.bend);
    copy.held_up = up.zeroed<int>(graph.size());
    copy.load[0] = up.zeroed<float>(graph.size());
    copy.load[1] = up.zeroed<float>(graph.size());
    copy.jam_fields = up.copy(jam_fields);
    copy.jam_field_count = static_cast<int>(jam_fields.size());
    for (const int index : jam_fields) {
      const nav::Field& baked = routes.fields[static_cast<std::size_t>(index)].field;
      kernels::Field& field = resident.fields[static_cast<std::size_t>(index)];
      field.distance[1] = up.copy(baked.distance);
      field.empty_x = up.share(baked.direction_x);
      field.empty_y = up.share(baked.direction_y);
      field.empty_distance = up.share(baked.distance);
    }
    widest_slice = std::max(widest_slice, graph.shape.slice);
  }
  std::vector<kernels::Roadmap> roadmaps;
  for (const auto& [graph, map] : routes.roadmaps) {
    roadmaps.push_back({graph, static_cast<int>(map.hubs.size()), map.last_stretch,
                        up.copy(map.hubs), up.share(map.first_road), up.share(map.roads),
                        up.copy(map.goal_hubs), up.share(map.to_go)});
  }
  return {up.copy(resident.graphs),
          up.copy(resident.fields),
          up.copy(routes.legs),
          up.copy(routes.edges),
          up.copy(routes.spots),
          static_cast<int>(routes.graphs.size()),
          widest_slice,
          up.copy(roadmaps),
          static_cast<int>(roadmaps.size()),
          up.copy(routes.goal_rows),
          up.zeroed<kernels::TakenRoad>(routes.goal_rows.size()),
          up.copy(routes.pieces),
          up.copy(routes.marches)};
}

kernels::Movers upload_movers(const bake::Baked& scene, const Uploader& up) {
  const bake::Movers& baked = scene.movers;
  const auto count = static_cast<int>(baked.movers.size());
  const auto bands = [](int cells) {
    return static_cast<int>(static_cast<float>(cells) * kernels::cell_size / kernels::band_width) +
           1;
  };
  kernels::Movers movers{count,
                         up.copy(baked.movers),
                         up.copy(baked.keys),
                         up.copy(baked.edges),
                         up.zeroed<kernels::Pose>(baked.movers.size()),
                         bands(scene.ground.grid().columns),
                         bands(scene.ground.grid().rows),
                         (count + kernels::movers_per_word - 1) / kernels::movers_per_word,
                         nullptr,
                         nullptr};
  const auto people = static_cast<std::size_t>(count > 0 ? scene.info.people : 0);
  movers.memories = up.zeroed<kernels::MoverMemory>(people);
  movers.bands = up.zeroed<int>(static_cast<std::size_t>(movers.band_words()));
  return movers;
}

kernels::Markers upload_markers(const bake::Markers& markers, const DevicePaint& paint,
                                const Uploader& up) {
  const bake::MarkerTile& tile = markers.tile;
  return {{{up.copy(tile.x), up.copy(tile.y)}, up.copy(tile.rank)},
          paint.pages(),
          markers.canvas.page_columns(),
          markers.steps_per_deal,
          markers.longest_range};
}

void upload_streets(const bake::Baked& scene, const Uploader& up, kernels::Step& step) {
  const bake::Streets& baked = scene.streets;
  const std::size_t people = baked.members.size();
  step.streets = {baked.period,
                  up.copy(baked.members),
                  up.zeroed<kernels::Walk>(people),
                  baked.has_groups ? up.zeroed<kernels::Trace>(people) : nullptr,
                  baked.corners.empty() ? nullptr : up.copy(baked.corners),
                  up.copy(baked.links),
                  baked.cycle,
                  baked.district_columns,
                  up.copy(baked.first_corners)};
  const std::size_t tiles = scene.psyche.flows.size();
  step.tiles = {scene.ground.grid().columns * kernels::tiles_per_cell,
                up.zeroed<int>(tiles),
                up.zeroed<int>(tiles),
                baked.tick,
                static_cast<int>(baked.eyes.size()),
                up.copy(baked.eyes),
                up.zeroed<kernels::Eye>(baked.eyes.empty() ? 0 : 1),
                baked.range};
}

float largest_radius(const bake::Baked& scene) {
  float radius = 0;
  for (const kernels::Profile& profile : scene.people.profiles) {
    radius = std::max(radius, profile.radius);
  }
  return radius;
}

/// `speed` is one that people can be given besides their own.
double longest_move(const bake::Baked& scene, float speed = 0) {
  for (const kernels::March& march : scene.routes.marches) {
    speed = std::max(speed, std::min(kernels::fastest_march * march.pace, kernels::fastest_walk));
  }
  for (const kernels::Profile& profile : scene.people.profiles) {
    speed = std::max(speed, profile.max_speed);
  }
  for (const bake::Starter& starter : scene.people.starters) {
    speed = std::max(speed, starter.who.top_speed);
  }
  for (const kernels::Arrival& arrival : scene.people.arrivals) {
    speed = std::max(speed, arrival.top_speed);
  }
  for (const kernels::Personality& character : scene.minds.characters) {
    speed = std::max(speed, kernels::minds::running_speed_of(character));
  }
  speed *= scene.streets.has_groups ? 1.3F : 1;
  speed += kernels::fastest_push + (scene.pressure ? kernels::pressure::fastest_carry : 0);
  // Sliding off a wall can add up to a radius.
  return largest_radius(scene) + speed * scene.info.time_step;
}

/// The cells to search round a place for people who overlap it, though binned a step ago.
int spawn_rings(const bake::Baked& scene, float speed = 0) {
  const double reach = 2 * largest_radius(scene) + longest_move(scene, speed);
  return scene.movers.movers.empty() && reach <= kernels::sight_of_walls ? 1 : kernels::max_rings;
}

/// See `kernels::Step::traits`.
std::vector<int> transposed(const std::vector<kernels::Profile>& profiles) {
  using Words = std::array<int, sizeof(kernels::Profile) / sizeof(int)>;
  std::vector<int> traits;
  for (std::size_t member = 0; member < Words().size(); ++member) {
    for (const kernels::Profile& profile : profiles) {
      traits.push_back(std::bit_cast<Words>(profile).at(member));
    }
  }
  return traits;
}

kernels::Sources upload_sources(const bake::Baked& scene, const Uploader& up) {
  const bake::People& people = scene.people;
  const std::size_t queues = people.queues.size();
  if (queues == 0) {
    return {};
  }
  std::vector<int> heads;
  for (const kernels::Queue& queue : people.queues) {
    heads.push_back(queue.first);
  }
  const auto cells = static_cast<std::size_t>(scene.ground.grid().cells());
  return {static_cast<int>(queues), up.copy(people.queues), up.copy(people.arrivals),
          up.copy(people.places),   up.copy(heads),         up.zeroed<int>(queues),
          up.zeroed<int>(queues),   up.zeroed<int>(queues), up.copy(std::vector<int>(cells, -1)),
          spawn_rings(scene)};
}

}  // namespace

DeviceScene upload(const bake::Baked& scene, kernels::Device& device) {
  const Uploader crowd(device, "the crowd");
  const Uploader world(device, "the grid and the walls");
  const auto starters = static_cast<int>(scene.people.starters.size());

  DeviceScene resident{};
  kernels::Step step{};
  step.dt = static_cast<float>(scene.info.time_step);
  step.seed = scene.info.seed;
  step.people = static_cast<int>(scene.info.people);
  step.counters = crowd.copy(std::vector<kernels::Counters>{{0, starters, starters, 0, 0, 0}});
  step.profiles = crowd.copy(scene.people.profiles);
  step.profile_count = static_cast<int>(scene.people.profiles.size());
  step.traits = crowd.copy(transposed(scene.people.profiles));
  step.largest_radius = largest_radius(scene);
  step.longest_move = static_cast<float>(longest_move(scene));
  step.grid = {scene.ground.grid(), world.zeroed<int>(scene.ground.start().size())};
  step.wall_index = {world.copy(scene.ground.walls()), world.copy(scene.ground.start()),
                     world.copy(scene.ground.nearby()), world.copy(scene.joints)};
  step.routes = upload_routes(scene.routes, {device, "the routes"}, resident);
  step.sources = upload_sources(scene, {device, "the people yet to enter"});
  for (const kernels::Profile& profile : scene.people.profiles) {
    step.models |= 1 << profile.model;
  }
  step.movers = upload_movers(scene, {device, "the moving obstacles"});
  if (scene.pressure) {
    step.pressure = make_pressure_space(*scene.pressure, {device, "the pressure grid"});
  }
  if (scene.markers) {
    resident.paint.emplace(device, scene.markers->canvas);
    step.markers = upload_markers(*scene.markers, *resident.paint, {device, "the markers"});
  }
  const Uploader minds(device, "the minds");
  step.measures = {static_cast<int>(scene.lines.size()), world.copy(scene.lines),
                   world.zeroed<int>(2 * scene.lines.size()), world.zeroed<kernels::Log>(1),
                   crowd.zeroed<kernels::Headway>(static_cast<std::size_t>(step.people))};
  if (scene.minds.period > 0) {
    upload_minds(scene, minds, step);
  }
  upload_streets(scene, {device, "the streets and the tiles"}, step);
  put_psyche(scene, scene.psyche, minds, step);
  resident.steps = with_crowd(step, scene, device);
  return resident;
}

void allow_commands(const bake::Baked& scene, kernels::Device& device, DeviceScene& resident) {
  resident.commands = Uploader(device, "the commands")
                          .zeroed<kernels::Command>(static_cast<std::size_t>(scene.info.people));
  for (kernels::Step& step : resident.steps) {
    step.commands = resident.commands;
    step.longest_move = static_cast<float>(longest_move(scene, kernels::fastest_walk));
    step.sources.rings = spawn_rings(scene, kernels::fastest_walk);
  }
}

}  // namespace throng::engine
