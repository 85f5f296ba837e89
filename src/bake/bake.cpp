#include "bake/baked.hpp"
#include "bake/common.hpp"
#include "bake/journeys.hpp"
#include "bake/measures.hpp"
#include "bake/people.hpp"
#include "bake/set.hpp"
#include "base/limits.hpp"
#include "base/setup_stage.hpp"
#include "scene/names.hpp"

namespace throng::bake {
namespace {

std::string destination_of(const scene::Spec& spec, const scene::Crowd& crowd) {
  std::string words;
  if (!crowd.goal.empty()) {
    words = describe(spec, crowd.goal);
  } else if (!crowd.goal_area.empty()) {
    words = "a point each in their goal_area";
  } else if (crowd.wanders) {
    words = crowd.trip ? "wandering, and then indoors" : "wandering";
  } else if (crowd.heading) {
    words = fmt::format("heading ({:.2f}, {:.2f})", crowd.heading->x, crowd.heading->y);
  }
  if (std::ranges::any_of(crowd.rows, &scene::Row::has_destination)) {
    words = "goals of their own" + (words.empty() ? "" : ", or " + words);
  }
  for (const scene::GoalChoice& via : crowd.via) {
    words += (&via == crowd.via.data() ? ", after " : " and then ") + describe(spec, via);
  }
  if (crowd.guide) {
    words +=
        fmt::format("{}{}along guide \"{}\"", words.empty() ? "" : ", after going ",
                    crowd.formation ? "in formation " : "", at(spec.guides, *crowd.guide).name);
  }
  if (crowd.circling) {
    words += fmt::format("{} {} lap{} round {}", crowd.via.empty() ? ", after" : " and then",
                         crowd.circling->laps, crowd.circling->laps == 1 ? "" : "s",
                         in_scene(spec, crowd.circling->centre));
  }
  if (const auto state = crowd.mindset.state) {
    words += fmt::format("{}at first in state \"{}\"", words.empty() ? "" : ", ",
                         at(spec.minds.states, *state).name);
  }
  return words;
}

std::string markers_in_words(const scene::Spec& spec) {
  const scene::MarkerSettings& markers = spec.markers;
  std::string words = fmt::format("{} a m²", markers.density);
  if (const auto& image = markers.image) {
    words += fmt::format("; an image from {} to {}, with {} for white", in_scene(spec, image->low),
                         in_scene(spec, image->high), image->white);
  }
  if (const std::size_t strokes = markers.strokes.size(); strokes > 0) {
    words += fmt::format("; {} stroke{}", strokes, strokes == 1 ? "" : "s");
  }
  return words;
}

SceneInfo summarise(const scene::Spec& spec, const world::Ground& ground) {
  SceneInfo info;
  info.duration = spec.duration;
  info.time_step = spec.time_step;
  info.seed = spec.seed;
  const world::Box& box = ground.region().box();
  info.min_x = spec.origin.x + box.low.x;
  info.min_y = spec.origin.y + box.low.y;
  info.max_x = spec.origin.x + box.high.x;
  info.max_y = spec.origin.y + box.high.y;
  info.walkable_area = ground.region().area();
  info.walls = static_cast<std::int64_t>(ground.walls().size());
  for (const scene::Goal& goal : spec.goals) {
    info.goals.push_back(goal.name);
  }
  for (const scene::Mover& mover : spec.movers) {
    info.obstacles.push_back(mover.name);
  }
  for (const scene::Crowd& crowd : spec.crowds) {
    info.crowds.push_back({crowd.name, crowd.model, destination_of(spec, crowd), info.people,
                           crowd.count, crowd.radius});
    info.people += crowd.count;
  }
  info.has_minds = spec.has_minds();
  info.has_contagion = spec.minds.contagion.has_value();
  info.doors = scene::names_of(spec.minds.doors);
  info.signals = scene::names_of(spec.minds.signals);
  info.states = scene::names_of(spec.minds.states);
  info.places = scene::names_of(spec.minds.places);
  info.warnings = spec.warnings;
  info.origin = {spec.origin.x, spec.origin.y};
  if (spec.geographic_origin) {
    info.geographic_origin = {spec.geographic_origin->x, spec.geographic_origin->y};
  }
  info.set = set_of(spec);
  return info;
}

double estimate_person_seconds(const scene::Spec& spec, const Journeys& journeys,
                               const People& people) {
  constexpr double delay_in_crowds = 2.5;
  constexpr int stream_samples = 4096;
  double total = 0;
  const auto seconds_of = [&](const kernels::Arrival& who, Float2 place) {
    const double walk = delay_in_crowds * journeys.length({who.leg, who.id}, place) / who.top_speed;
    return std::clamp(spec.duration - who.due * spec.time_step, 0.0, walk);
  };
  const auto booked_seconds = [&](const Booking& booking) {
    return seconds_of(people.roster.arrival(booking.id),
                      people.place_at(booking.entrance, booking.id));
  };
  for (const Starter& starter : people.starters) {
    total += seconds_of(starter.who, starter.place);
  }
  for (const Booking& booking : people.bookings) {
    total += booked_seconds(booking);
  }
  for (const Stream& stream : people.streams) {
    const int every = (stream.end_id - stream.first_id) / stream_samples + 1;
    for (int id = stream.first_id; id < stream.end_id; id += every) {
      total += booked_seconds(people.booking(stream, id, spec.seed)) *
               std::min(every, stream.end_id - id);
    }
  }
  return total;
}

std::optional<Pressure> bake_pressure(const scene::Spec& spec, const world::Ground& ground) {
  if (std::ranges::none_of(spec.crowds, &scene::Crowd::feels_pressure)) {
    return std::nullopt;
  }
  // An iteration of the multigrid costs about ten of the others.
  using kernels::pressure::Solver;
  const scene::PressureSettings& given = spec.pressure;
  const auto solver = static_cast<Solver>(given.solver);
  const int usual_cap = solver == Solver::multigrid ? 100 : 2000;
  const double radius = std::ranges::min_element(spec.crowds, {}, &scene::Crowd::radius)->radius;
  if (Openings::sight_size(ground, static_cast<float>(radius)) > limits::sight_entries) {
    spec.world_where.fail(fmt::format(
        "the walls are too long for pressure: their table would pass {:.0f} million entries; "
        "simplify the outline, or use a smaller world",
        limits::sight_entries / 1e6));
  }
  return Pressure{{solver, given.max_iterations > 0 ? given.max_iterations : usual_cap,
                   static_cast<float>(given.tolerance),
                   static_cast<float>(std::max(given.look_ahead, spec.time_step))},
                  given.tolerance,
                  Openings(ground, static_cast<float>(radius))};
}

}  // namespace

FeatureState Baked::first_features(std::span<const int> ids) const {
  FeatureState first = features;
  MindState& state = first.mind_state;
  for (const int id : minds.period > 0 ? ids : std::span<const int>{}) {
    state.orders.push_back(people.roster.first_order(id));
    state.minds.push_back(people.roster.first_mind(id));
  }
  state.known.resize(state.minds.size() * static_cast<std::size_t>(minds.words));
  first.walks.resize(streets.has_walks() ? ids.size() : 0);
  return first;
}

Baked bake(const scene::Spec& spec) {
  check_room(spec);
  if (world::Ground::index_size(spec.walkable) > limits::wall_entries) {
    spec.world_where.fail(fmt::format(
        "the walls are too long or too many: their index would pass {:.0f} million entries; "
        "simplify the outline",
        limits::wall_entries / 1e6));
  }
  world::Ground ground(spec.walkable);
  SceneInfo info = summarise(spec, ground);
  std::optional<Pressure> pressure = bake_pressure(spec, ground);
  Movers movers(spec);
  begin_stage("finding routes");
  Streets streets(spec, ground);
  Journeys journeys(spec, ground, streets, info.people);
  begin_stage("placing people");
  People people = place_people(spec, ground, journeys, movers, info);
  info.person_seconds = estimate_person_seconds(spec, journeys, people);
  Minds minds;
  minds.state_legs = journeys.state_legs();
  minds.idle_leg = journeys.idle_leg();
  Routes routes = std::move(journeys).take_routes();
  Baked baked{std::move(info),   spec.origin,         step_at(spec.duration, spec.time_step),
              std::move(ground), std::move(routes),   std::move(people),
              std::move(movers), std::move(pressure), {}};
  if (any_model(baked.people.profiles, &kernels::ModelInfo::needs_joints)) {
    baked.joints = world::joints_of(spec.walkable);
  }
  if (any_model(baked.people.profiles, &kernels::ModelInfo::needs_markers)) {
    baked.markers = bake_markers(spec, baked.ground.grid());
    baked.info.markers = markers_in_words(spec);
  }
  baked.minds = std::move(minds);
  if (spec.has_minds()) {
    begin_stage("finding rooms");
    bake_minds(spec, baked);
    baked.info.cells = baked.minds.ways.cell_count();
    baked.info.portals = std::ranges::count_if(
        baked.minds.ways.ways, [](const kernels::Way& way) { return way.to > way.cell; });
  }
  bake_measures(spec, baked);
  baked.streets = std::move(streets);
  baked.columns = columns_of(baked.people.profiles);
  baked.info.attributes = attributes_of(baked.columns);
  if (any_model(baked.people.profiles, &kernels::ModelInfo::needs_tiles)) {
    baked.features.flows.resize(static_cast<std::size_t>(baked.ground.grid().cells()) *
                                kernels::tiles_per_cell * kernels::tiles_per_cell);
  }
  for (const scene::Crowd& crowd : spec.crowds) {
    world::Shape& start = baked.starts.emplace_back(crowd.area);
    std::ranges::transform(crowd.rows, std::back_inserter(start.points), &scene::Row::place);
  }
  return baked;
}

}  // namespace throng::bake
