#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "bake/markers.hpp"
#include "bake/minds.hpp"
#include "bake/movers.hpp"
#include "bake/openings.hpp"
#include "bake/streets.hpp"
#include "kernels/state/tables.hpp"
#include "nav/field.hpp"
#include "nav/roadmap.hpp"
#include "scene/spec.hpp"
#include "throng/scene_info.hpp"
#include "world/ground.hpp"

namespace throng::bake {

using kernels::Float2;

struct RouteGraph {
  nav::Graph graph;
  std::vector<int> jam_fields;  ///< Those of its fields that are rerouted round jams.
};

struct RouteField {
  int graph = 0;
  nav::Field field;
};

struct RouteMap {
  int graph = 0;
  nav::Roadmap roadmap;
};

/// See `kernels::Routes`.
struct Routes {
  std::vector<RouteGraph> graphs;
  std::vector<RouteField> fields;
  std::vector<kernels::Leg> legs;
  std::vector<kernels::Segment> edges;
  std::vector<Float2> spots;
  std::vector<RouteMap> roadmaps;
  std::vector<int> goal_rows;
  std::vector<kernels::GuidePiece> pieces;
  std::vector<kernels::March> marches;

  /// To the end of one leg; 0 if it follows no route, and `unreachable` if there is none.
  [[nodiscard]] float distance(const world::Ground& ground, const kernels::Leg& leg, int id,
                               Float2 place) const;
};

/// Someone who stands in the scene at time 0.
struct Starter {
  kernels::Arrival who;
  Float2 place;
};

struct People {
  std::vector<kernels::Profile> profiles;
  std::vector<Starter> starters;
  // Everyone else; see `kernels::Sources`.
  std::vector<kernels::Queue> queues;
  std::vector<kernels::Arrival> arrivals;
  std::vector<Float2> places;
  std::vector<int> due_in_order;  ///< `due` of all arrivals.
  /// By crowd, for those that a program adds: the first of its queues, which hold one person each.
  std::map<std::size_t, int> reserves;
};

struct Pressure {
  kernels::pressure::Settings settings;
  double tolerance;  ///< As the scene gives it.
  Openings openings;
};

/// A scene in the form that every back end starts from.
struct Baked {
  SceneInfo info;
  world::Point origin;
  std::int64_t steps = 0;  ///< In the whole duration.
  world::Ground ground;
  Routes routes;
  People people;
  Movers movers;
  std::optional<Pressure> pressure;         ///< If any crowd feels it.
  std::vector<kernels::WallJoints> joints;  ///< If any crowd uses `orca`.
  std::optional<Markers> markers = {};      ///< If any crowd uses `biocrowds`.
  Minds minds = {};
  Psyche psyche = {};                        ///< At time 0.
  std::vector<kernels::Segment> lines = {};  ///< At which crossings are counted.
  std::vector<world::Region> areas = {};     ///< In which people are counted.
  Streets streets = {};
  std::vector<world::Shape> starts = {};  ///< By crowd.

  [[nodiscard]] bool uses(kernels::Model model) const {
    return std::ranges::find(people.profiles, model, &kernels::Profile::model) !=
           people.profiles.end();
  }
};

/// Throws `InputError` for an unreachable goal, for people who do not fit, and past a limit.
Baked bake(const scene::Spec& spec);

}  // namespace throng::bake
