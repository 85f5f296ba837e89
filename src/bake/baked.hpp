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
#include "bake/pressure.hpp"
#include "bake/routes.hpp"
#include "bake/streets.hpp"
#include "bake/switches.hpp"
#include "bake/tiles.hpp"
#include "bake/timetable.hpp"
#include "base/limits.hpp"
#include "kernels/state/tables.hpp"
#include "scene/spec.hpp"
#include "throng/scene_info.hpp"
#include "world/ground.hpp"

namespace throng::bake {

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
  Switches switches = {};
  FeatureState features = {};                ///< At time 0, without the personal tables.
  std::vector<kernels::Segment> lines = {};  ///< At which crossings are counted.
  std::vector<world::Region> areas = {};     ///< In which people are counted.
  Streets streets = {};
  Tiles tiles = {};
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
