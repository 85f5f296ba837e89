#pragma once

#include <optional>
#include <vector>

#include "bake/baked.hpp"
#include "reference/buckets.hpp"
#include "reference/judge.hpp"
#include "reference/state.hpp"

namespace throng::reference {

inline Vec widen(kernels::Float2 point) { return {point.x, point.y}; }

inline kernels::Float2 narrow(Vec point) {
  return {static_cast<float>(point.x), static_cast<float>(point.y)};
}

template <class T>
const T& item(const std::vector<T>& items, int index) {
  return items.at(static_cast<std::size_t>(index));
}

Vec closest_point(Vec a, Vec b, Vec point);
Vec closest_point(const kernels::Segment& segment, Vec point);

/// A baked scene, with the reference's own ways of searching it.
class Setting {
 public:
  explicit Setting(const bake::Baked& baked, bool judges = false);

  const bake::Baked& scene;
  const double dt;
  const std::uint64_t seed;
  /// The error of a length measured in single precision from a wall or a goal of this world.
  const double coarse;
  /// Whether the reference is checking another back end. It then takes that one's pressures, and
  /// only measures how well they solve its own problem: two iterations never stop at the same
  /// values.
  const bool judging;

  [[nodiscard]] const kernels::Profile& profile(const Agent& agent) const {
    return item(scene.people.profiles, agent.profile);
  }

  template <class Settings>
  [[nodiscard]] Settings settings(const Agent& agent) const {
    return kernels::settings_of<Settings>(profile(agent));
  }

  /// With those of the doors, as `show_doors` last had them.
  [[nodiscard]] const std::vector<kernels::Segment>& walls() const { return segments_; }
  void show_doors(const bake::FeatureState& features) const;

  /// The nearest point of any wall that is nearer than `range`.
  [[nodiscard]] std::optional<Vec> nearest_wall_point(Vec point, double range, Judge& judge) const;
  [[nodiscard]] bool wall_between(const Agent& a, const Agent& b, Judge& judge) const;
  /// Whether no wall crosses the line between two points, and no corner comes within `half_width`.
  [[nodiscard]] bool is_open(Vec from, Vec to, double half_width, Judge& judge) const;
  /// The walls that baking lists for the cell of `point`. ORCA does not see those that it leaves
  /// out.
  [[nodiscard]] std::vector<std::size_t> unhidden_walls(Vec point) const;
  /// `point` counted in cells, as baked tables are read: in single precision. People rest a radius
  /// from a wall, which is often on the line between two entries, and would always be in doubt.
  [[nodiscard]] Vec in_cells(Vec point) const;
  [[nodiscard]] std::size_t node_under(int graph, Vec point, Judge& judge) const;

 private:
  mutable std::vector<kernels::Segment> segments_;
  Buckets walls_;
};

/// The agents, filed by position.
Buckets file_agents(const std::vector<Agent>& agents);

/// Everyone as a stage found them.
class Surroundings {
 public:
  explicit Surroundings(const std::vector<Agent>& agents)
      : agents_(agents), filed_(file_agents(agents)) {}

  /// At least the others within `range` of `self`, in order of id.
  [[nodiscard]] std::vector<const Agent*> near(const Agent& self, double range) const;

 private:
  const std::vector<Agent>& agents_;
  Buckets filed_;
};

/// Replaces each agent by `update(agent, judge)`, which sees only the old state.
template <class Update>
void update_agents(const Setting& setting, std::vector<Agent>& agents, Update update) {
  std::vector<Agent> updated;
  for (const Agent& agent : agents) {
    Judge judge(setting.coarse);
    updated.push_back(update(agent, judge));
    updated.back().borderline = judge.borderline();
  }
  agents = std::move(updated);
}

}  // namespace throng::reference
