#include "engine/upload.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/speeds.hpp"
#include "engine/upload_minds.hpp"
#include "engine/upload_pressure.hpp"
#include "engine/uploader.hpp"

namespace throng::engine {
namespace {

kernels::Routes upload_routes(const bake::Routes& routes, const Uploader& up, Uploaded& uploaded) {
  for (const auto& [graph, field] : routes.fields) {
    float* const distance = up.copy(field.distance);
    uploaded.fields.push_back({graph,
                               up.share(field.flags),
                               {distance, distance},
                               {up.copy(field.direction_x), up.copy(field.direction_y)}});
  }
  int widest_slice = 0;
  for (const auto& [graph, jam_fields] : routes.graphs) {
    kernels::Graph& copy = uploaded.graphs.emplace_back();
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
      kernels::Field& field = uploaded.fields[static_cast<std::size_t>(index)];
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
  return {up.copy(uploaded.graphs),
          up.copy(uploaded.fields),
          up.copy(routes.legs),
          up.copy(routes.edges),
          up.copy(routes.spots),
          static_cast<int>(routes.graphs.size()),
          widest_slice,
          up.copy(roadmaps),
          static_cast<int>(roadmaps.size()),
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
  step.streets = {baked.period,
                  nullptr,
                  nullptr,
                  nullptr,
                  baked.corners.empty() ? nullptr : up.copy(baked.corners),
                  up.copy(baked.links),
                  baked.cycle,
                  baked.district_columns,
                  up.copy(baked.first_corners)};
  const std::size_t tiles = scene.features.flows.size();
  step.tiles = {scene.ground.grid().columns * kernels::tiles_per_cell,
                up.zeroed<int>(tiles),
                up.zeroed<int>(tiles),
                scene.tiles.tick,
                static_cast<int>(scene.tiles.eyes.size()),
                up.copy(scene.tiles.eyes),
                up.zeroed<kernels::Eye>(scene.tiles.eyes.empty() ? 0 : 1),
                scene.tiles.range};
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

}  // namespace

kernels::Step upload(const bake::Baked& scene, kernels::Device& device, Uploaded& uploaded) {
  const Uploader crowd(device, "the crowd");
  const Uploader world(device, "the grid and the walls");
  const auto starters = static_cast<int>(scene.people.starters.size());

  kernels::Step step{};
  step.dt = static_cast<float>(scene.info.time_step);
  step.seed = scene.info.seed;
  step.people = static_cast<int>(scene.info.people);
  step.counters = crowd.copy(std::vector<kernels::Counters>{{0, starters, starters, 0, 0, 0}});
  step.profiles = crowd.copy(scene.people.profiles);
  step.profile_count = static_cast<int>(scene.people.profiles.size());
  step.traits = crowd.copy(transposed(scene.people.profiles));
  allow_for_speed(scene, 0, step);
  step.grid = {scene.ground.grid(), world.zeroed<int>(scene.ground.start().size())};
  step.wall_index = {world.copy(scene.ground.walls()), world.copy(scene.ground.start()),
                     world.copy(scene.ground.nearby()), world.copy(scene.joints)};
  step.routes = upload_routes(scene.routes, {device, "the routes"}, uploaded);
  step.all_abilities = -1;
  for (const kernels::Profile& profile : scene.people.profiles) {
    step.models |= 1 << (&kernels::model_with(profile.model) - kernels::all_models().data());
    step.some_abilities |= profile.abilities;
    step.all_abilities &= profile.abilities;
  }
  step.movers = upload_movers(scene, {device, "the moving obstacles"});
  if (scene.pressure) {
    step.pressure = make_pressure_space(*scene.pressure, {device, "the pressure grid"});
  }
  if (scene.markers) {
    uploaded.paint.emplace(device, scene.markers->canvas);
    step.markers = upload_markers(*scene.markers, *uploaded.paint, {device, "the markers"});
  }
  const Uploader minds(device, "the minds");
  step.measures = {static_cast<int>(scene.lines.size()),
                   world.copy(scene.lines),
                   world.zeroed<int>(2 * scene.lines.size()),
                   {nullptr, world.zeroed<int>(1)},
                   nullptr};
  if (scene.minds.period > 0) {
    upload_minds(scene, minds, step);
  }
  upload_streets(scene, {device, "the streets and the tiles"}, step);
  put_shared_features(scene, scene.features, minds, step);
  return step;
}

}  // namespace throng::engine
