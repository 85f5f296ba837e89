#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "bake/columns.hpp"
#include "bake/feature_state.hpp"
#include "bake/markers.hpp"
#include "bake/minds.hpp"
#include "bake/movers.hpp"
#include "bake/openings.hpp"
#include "bake/streets.hpp"
#include "bake/timetable.hpp"
#include "base/limits.hpp"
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
  std::vector<Float2> own_spots;  ///< By id, if anyone has one.
  std::vector<RouteMap> roadmaps;
  std::vector<int> goal_rows;  ///< By id, if there is a roadmap.
  std::vector<kernels::GuidePiece> pieces;
  std::vector<kernels::March> marches;

  /// To the end of one leg; 0 if it follows no route, and `unreachable` if there is none.
  [[nodiscard]] float distance(const world::Ground& ground, const kernels::Leg& leg, int id,
                               Float2 place) const;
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
  std::vector<kernels::WallJoints> joints;  ///< If any model needs them.
  std::optional<Markers> markers = {};      ///< If any model needs them.
  Minds minds = {};
  FeatureState features = {};                ///< At time 0, without the personal tables.
  std::vector<kernels::Segment> lines = {};  ///< At which crossings are counted.
  std::vector<world::Region> areas = {};     ///< In which people are counted.
  Streets streets = {};
  std::vector<world::Shape> starts = {};  ///< By crowd.
  std::vector<Column> columns = {};

  [[nodiscard]] bool uses(int model) const {
    return std::ranges::count(people.profiles, model, &kernels::Profile::model) > 0;
  }
  /// Whether anyone is not there from the start.
  [[nodiscard]] bool has_latecomers() const { return std::ssize(people.starters) < info.people; }
  /// Whether the hash has more of a person than their columns.
  [[nodiscard]] bool has_personal_state() const {
    return minds.period > 0 || streets.has_walks() || !movers.movers.empty();
  }
  /// Whether that state is kept of those who have left, for the hash and the exposures. It is,
  /// unless that would make memory grow without good cause.
  [[nodiscard]] bool keeps_departed() const {
    const std::int64_t others = info.people - people.open_ended;
    return people.open_ended <= others + limits::kept_open_ended || info.has_contagion;
  }
  /// `features`, with the personal tables that `ids` start with.
  [[nodiscard]] FeatureState first_features(std::span<const int> ids) const;
};

/// Throws `InputError` for an unreachable goal, for people who do not fit, and past a limit.
Baked bake(const scene::Spec& spec);

}  // namespace throng::bake
