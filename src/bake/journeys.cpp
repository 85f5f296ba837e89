// Planning: from destinations to chains of legs.

#include "bake/journeys.hpp"

#include "bake/common.hpp"
#include "bake/planner.hpp"
#include "bake/random_points.hpp"
#include "base/limits.hpp"
#include "kernels/models/hidac/settings.hpp"
#include "scene/words.hpp"

namespace throng::bake {
namespace {

using kernels::Leg;
using scene::Arrive;

/// How near a centre must come to a point to leave there, and to stay there. Metres.
constexpr float leaving_reach = 0.25F, staying_reach = 0.15F;

/// Wide enough to stop short of someone who has settled on the same spot.
constexpr float spreading_reach = 0.7F;

float point_reach(Arrive arrive) { return arrive == Arrive::stay ? staying_reach : leaving_reach; }
int ending(Arrive arrive) { return arrive == Arrive::stay ? Leg::stay : Leg::leave; }

Leg plain_leg(Leg::Kind kind, float reach, int next) {
  Leg leg{};
  leg.kind = kind;
  leg.parts = 1;
  leg.reach = reach;
  leg.next = next;
  leg.party = Leg::no_party;
  return leg;
}

}  // namespace

Journeys plan_journeys(const Crowds& crowds, const Destinations& destinations,
                       const Terrain& terrain, const Basics& basics) {
  return Planner(crowds, destinations, terrain, basics).plan_all();
}

Planner::Planner(const Crowds& crowds, const Destinations& destinations, const Terrain& terrain,
                 const Basics& basics)
    : crowds_(crowds),
      to_(destinations),
      terrain_(terrain),
      basics_(basics),
      first_ids_(first_ids_of(crowds)),
      convex_(terrain.is_convex()),
      all_walk_straight_(terrain.is_open_country(crowds, destinations.goals)),
      party_count_(size_of(destinations.goals)) {}

Journeys Planner::plan_all() && {
  if (!all_walk_straight_) {
    terrain_.check_graphs(crowds_);
  }
  count_comers();
  prepare_own_goals();
  if (to_.may_idle) {
    idle_leg_ = add(plain_leg(Leg::straight_on, 0, Leg::leave));
  }
  FirstLegs first_legs = plan_crowds();
  std::vector<int> state_legs = plan_states();
  solve_fields();
  Roadmaps roadmaps = own_goals_.build(terrain_.ground, routes_.graphs, routes_.own_spots,
                                       limits::field_nodes - field_nodes_);
  routes_.roadmaps = std::move(roadmaps.maps);
  routes_.goal_rows = std::move(roadmaps.goal_rows);
  std::vector<std::string> field_goals;
  for (const Request& request : requests_) {
    field_goals.push_back(describe(request.target));
  }
  return {std::move(routes_), std::move(first_legs), std::move(state_legs), idle_leg_,
          std::move(field_goals)};
}

void Planner::prepare_own_goals() {
  const auto people = static_cast<std::size_t>(first_ids_.back());
  for (const scene::Crowd& crowd : crowds_) {
    if (!crowd.goal_area.empty() || has_many_points(crowd)) {
      routes_.own_spots.resize(people);
    }
    for (const scene::Row& row : crowd.rows) {
      if (row.target && convex_) {
        routes_.own_spots.resize(people);
      }
      if (row.target && crowd.arrive == Arrive::stay) {
        ++sharers_[{row.target->x, row.target->y}];
      }
    }
  }
}

FirstLegs Planner::plan_crowds() {
  FirstLegs first;
  for (const scene::Crowd& crowd : crowds_) {
    const std::int64_t first_id = first_ids_[first.of_crowds.size()];
    detours_.clear();
    many_points_ = has_many_points(crowd);
    const bool all_own = std::ranges::all_of(crowd.rows, &scene::Row::has_destination);
    const bool unused = crowd.source == scene::Crowd::Source::file && all_own;
    first.of_crowds.push_back(unused ? -1 : plan(crowd, nullptr, first_id));
    std::vector<int>& legs = first.of_rows.emplace_back();
    for (const scene::Row& row : crowd.rows) {
      legs.push_back(row.has_destination() ? plan(crowd, &row, first_id + size_of(legs))
                                           : first.of_crowds.back());
      if (crowd.formation) {
        legs.back() -= static_cast<int>(at(to_.guides, crowd.guide.value())
                                            .piece_at(crowd.formation->start_of(legs.size() - 1)));
      }
    }
  }
  return first;
}

/// People who keep to a queue do not walk round it.
bool Planner::avoids_jams(const scene::Crowd& crowd) const {
  return to_.avoid_jams && !kernels::hidac::keeps_to_queue(crowd.values_in("hidac"));
}

int Planner::plan(const scene::Crowd& crowd, const scene::Row* row, std::int64_t id) {
  int leg = last_leg(crowd, row, id);
  if (crowd.circling) {
    leg = circling_legs(*crowd.circling, leg);
  }
  if (crowd.guide) {
    leg = guided_legs(crowd, id, leg);
  }
  for (auto via = crowd.via.rbegin(); via != crowd.via.rend(); ++via) {
    leg = leg_to(crowd, {*via, 0, 0, passing_reach, avoids_jams(crowd)},
                 at(to_.goals, via->at(0)).where, leg, Leg::no_party);
  }
  return leg;
}

int Planner::last_leg(const scene::Crowd& crowd, const scene::Row* row, std::int64_t id) {
  if (row != nullptr) {
    return row->goal ? leg_to_goals(crowd, {*row->goal}) : leg_to_point(crowd, *row, id);
  }
  if (!crowd.goal.empty()) {
    return leg_to_goals(crowd, crowd.goal);
  }
  if (!crowd.goal_area.empty()) {
    return leg_to_area(crowd, id);
  }
  if (crowd.wanders) {
    return add(plain_leg(Leg::roaming, static_cast<float>(crowd.radius), Leg::leave));
  }
  if (!crowd.heading) {
    return crowd.guide ? ending(crowd.arrive) : idle_leg_;
  }
  Leg leg = plain_leg(Leg::straight_on, 0, Leg::leave);
  leg.heading = world::to_floats(crowd.heading.value());
  return add(leg);
}

int Planner::leg_to_goals(const scene::Crowd& crowd, const scene::GoalChoice& goals,
                          std::optional<Arrive> given) {
  const scene::Goal& first = at(to_.goals, goals[0]);
  const Arrive arrive = given.value_or(first.arrive);
  const Target target{goals, 0, 0, point_reach(arrive), avoids_jams(crowd)};
  if (arrive == Arrive::leave) {
    return leg_to(crowd, target, first.where, Leg::leave, Leg::no_party);
  }
  // While an area has room, those outside it keep going, however slow the queue.
  double room = 0;
  double comers = 0;
  for (const int goal : goals) {
    room += at(room_to_stay_, goal);
    comers += at(comers_, goal);
  }
  // Nobody knows how many a state will bring.
  const int party =
      comers > room || given ? *std::min_element(goals.begin(), goals.end()) : Leg::no_party;
  const int next = spread_leg(goals, static_cast<float>(crowd.radius));
  if (next >= 0 && party != Leg::no_party) {
    at(routes_.legs, next).party = party;
  }

  return leg_to(crowd, target, first.where, next, party);
}

int Planner::leg_to_point(const scene::Crowd& crowd, const scene::Row& row, std::int64_t id) {
  const world::Point point = row.target.value();
  const Location where{crowd.people_file, row.line};
  const bool gathers = crowd.arrive == Arrive::stay && sharers_.at({point.x, point.y}) > 1;
  int party = Leg::no_party;
  if (gathers) {
    const auto [known, fresh] = parties_.try_emplace({point.x, point.y}, party_count_);
    party_count_ += fresh ? 1 : 0;
    party = known->second;
  }
  if (!many_points_ && (!convex_ || gathers)) {
    return leg_to(crowd, {{}, point.x, point.y, point_reach(crowd.arrive)}, where,
                  ending(crowd.arrive), party);
  }
  const auto spot =
      terrain_.ground.nearest_clear(world::to_floats(point), static_cast<float>(crowd.radius));
  if (!spot) {
    where.fail(fmt::format("there is no room for a body of radius {} m at the goal {}",
                           crowd.radius, scene::in_words(point, basics_.origin)));
  }
  set_spot(crowd, id, *spot);
  return spot_leg(crowd, party);
}

int Planner::leg_to_area(const scene::Crowd& crowd, std::int64_t first_id) {
  const nav::Graph* graph = nullptr;
  if (!convex_) {
    const int index = graph_for(crowd);
    graph = &at(routes_.graphs, index).graph;
  }
  const auto [spots, apart] = draw_goals(crowd, static_cast<int>(&crowd - crowds_.data()),
                                         terrain_.ground, graph, basics_.seed);
  for (std::size_t k = 0; k < spots.size(); ++k) {
    if (k >= crowd.rows.size() || !crowd.rows[k].has_destination()) {
      set_spot(crowd, first_id + static_cast<std::int64_t>(k), spots[k]);
    }
  }
  // Where spots overlap, those who stay stop short if they are held up by the settled.
  return spot_leg(crowd, crowd.arrive == Arrive::stay && !apart ? party_count_++ : Leg::no_party);
}

void Planner::set_spot(const scene::Crowd& crowd, std::int64_t id, Float2 spot) {
  routes_.own_spots[static_cast<std::size_t>(id)] = spot;
  if (!convex_) {
    own_goals_.add(graph_for(crowd), static_cast<int>(id), crowd);
  }
}

int Planner::spot_leg(const scene::Crowd& crowd, int party) {
  // In a convex world the straight line is the route.
  const bool straight = convex_ || crowd.count == 0;
  const int map = straight ? -1 : own_goals_.map_on(graph_for(crowd));
  const auto [known, fresh] =
      spot_legs_.try_emplace({map, crowd.arrive, party}, size_of(routes_.legs));
  if (fresh) {
    Leg leg = plain_leg(straight ? Leg::own_spot : Leg::by_roadmap, point_reach(crowd.arrive),
                        ending(crowd.arrive));
    leg.field = map;
    leg.party = party;
    add(leg);
  }
  return known->second;
}

/// Laps start and end due east of the centre, and have a leg for each quarter.
int Planner::circling_legs(const scene::Circling& circling, int next) {
  const auto [known, fresh] = detours_.try_emplace(next, next);
  Leg leg = plain_leg(Leg::circling, 0, next);
  leg.centre = world::to_floats(circling.centre);
  const float turn = circling.clockwise ? -1 : 1;
  leg.circle = turn * static_cast<float>(circling.radius);
  leg.heading = {1, 0};
  for (int quarter = 0; fresh && quarter <= 4 * circling.laps; ++quarter) {
    known->second = leg.next = add(leg);
    leg.heading = left_of(leg.heading) * -turn;
  }
  return known->second;
}

int Planner::straight_leg(const Target& target, float radius, const Location& where, int next,
                          int party) {
  const auto [known, fresh] =
      straight_legs_.try_emplace({target, radius, next}, size_of(routes_.legs));
  if (fresh) {
    world::Shape point;
    std::vector<world::Shape> parts = nav::parts_of(shapes_of(target, point));
    const float reach = nav::straight_reach(terrain_.ground, radius, parts, target.point_reach);
    if (parts.empty()) {
      refuse(target, where, radius);
    }
    Leg leg = plain_leg(Leg::straight_to_goal, reach, next);
    leg.party = party;
    leg.first_edge = size_of(routes_.edges);
    for (const world::Shape& part : parts) {
      std::ranges::copy(world::outline_of(part), std::back_inserter(routes_.edges));
    }
    leg.edges = size_of(routes_.edges) - leg.first_edge;
    add(leg);
  }
  return known->second;
}

int Planner::leg_to(const scene::Crowd& crowd, Target target, const Location& where, int next,
                    int party) {
  if (all_walk_straight_) {
    return straight_leg(target, static_cast<float>(crowd.radius), where, next, party);
  }
  target.graph = graph_for(crowd);
  const auto [field, fresh_field] = fields_.try_emplace(target, size_of(requests_));
  if (fresh_field) {
    requests_.push_back({target, where});
    field_nodes_ += at(routes_.graphs, target.graph).graph.shape.nodes;
    if (field_nodes_ > limits::field_nodes) {
      where.fail(
          fmt::format("{} is destination number {}, and routes to them all need more than {:.0f} "
                      "million nodes; "
                      "let people share fewer goals, or use a smaller world",
                      describe(target), requests_.size(), limits::field_nodes / 1e6));
    }
  }
  const auto [known, fresh] = field_legs_.try_emplace({field->second, next}, size_of(routes_.legs));
  if (fresh) {
    Leg leg = plain_leg(Leg::down_field, 0, next);
    leg.field = field->second;
    leg.party = party;
    add(leg);
  }
  return known->second;
}

int Planner::spread_leg(const scene::GoalChoice& goals, float radius) {
  const auto [known, fresh] = spread_legs_.try_emplace({goals, radius}, Leg::stay);
  const auto has_area = [&](int goal) { return !at(to_.goals, goal).area.polygons.empty(); };
  if (!fresh || std::none_of(goals.begin(), goals.end(), has_area)) {
    return known->second;
  }
  std::size_t parts = 0;
  for (const int goal : goals) {
    parts += at(to_.goals, goal).area.polygons.size() + at(to_.goals, goal).area.points.size();
  }
  if (parts > limits::staying_parts) {
    at(to_.goals, goals[0])
        .where.fail(fmt::format("{} has {} parts, and the limit where people stay is {}; merge "
                                "them, or give each person goal_x and goal_y in a people file",
                                scene::in_words(goals, to_.goals), parts, limits::staying_parts));
  }
  Leg leg = plain_leg(Leg::spread, spreading_reach, Leg::stay);
  leg.first_spot = size_of(routes_.spots);
  leg.parts = 0;
  const auto add_part = [&](const std::vector<Float2>& spots) {
    for (std::size_t k = 0; !spots.empty() && k < kernels::spots_per_part; ++k) {
      routes_.spots.push_back(spots[k % spots.size()]);
    }
    leg.parts += spots.empty() ? 0 : 1;
  };
  for (const int goal : goals) {
    const world::Shape& area = at(to_.goals, goal).area;
    for (const world::Polygon& polygon : area.polygons) {
      const world::Region region({&polygon, 1});
      add_part(clear_places(terrain_.ground, {region, basics_.seed, kernels::Purpose::spot, goal},
                            radius, kernels::spots_per_part, [](Float2) { return true; }));
    }
    for (const world::Point point : area.points) {
      add_part({world::to_floats(point)});
    }
  }
  return known->second = leg.parts == 0 ? Leg::stay : add(leg);
}

void Planner::count_comers() {
  constexpr double comfortable_density = 2.5;  // People a square metre.
  comers_.resize(to_.goals.size());
  for (const scene::Goal& goal : to_.goals) {
    const bool roomy = goal.arrive == Arrive::stay && goal.area.points.empty();
    room_to_stay_.push_back(roomy ? comfortable_density * world::Region(goal.area.polygons).area()
                                  : 0);
  }
  for (const scene::Crowd& crowd : crowds_) {
    auto undirected = static_cast<double>(crowd.count);
    for (const scene::Row& row : crowd.rows) {
      undirected -= row.has_destination() ? 1 : 0;
      if (row.goal) {
        at(comers_, *row.goal) += 1;
      }
    }
    for (const int goal : crowd.goal) {
      at(comers_, goal) += undirected / static_cast<double>(crowd.goal.size());
    }
  }
}

int Planner::add(const Leg& leg) {
  routes_.legs.push_back(leg);
  return size_of(routes_.legs) - 1;
}

}  // namespace throng::bake
