#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "bake/journeys.hpp"
#include "bake/own_goals.hpp"

namespace throng::bake {

/// Turns the destinations of a scene into legs, and solves the fields that those follow.
class Planner {
 public:
  Planner(const Crowds& crowds, const Destinations& destinations, const Terrain& terrain,
          const Basics& basics);

  Journeys plan_all() &&;

 private:
  /// How near a centre must come to a point to pass it. Metres.
  static constexpr float passing_reach = 1.0F;

  /// What a field leads to: named goals, or one point.
  struct Target {
    scene::GoalChoice goals;
    double x = 0, y = 0;
    float point_reach = 0;
    bool avoids_jams = false;
    int graph = -1;

    auto operator<=>(const Target&) const = default;
  };
  struct Request {
    Target target;
    Location where;
    int first_edge = 0, edges = 0;
  };

  void count_comers();
  void prepare_own_goals();
  FirstLegs plan_crowds();
  int plan(const scene::Crowd& crowd, const scene::Row* row, std::int64_t id);
  int last_leg(const scene::Crowd& crowd, const scene::Row* row, std::int64_t id);
  int leg_to_goals(const scene::Crowd& crowd, const scene::GoalChoice& goals,
                   std::optional<scene::Arrive> given = {});
  std::vector<int> plan_states();
  int leg_of_state(const scene::Crowd& crowd, const scene::State& state);
  int leg_to_point(const scene::Crowd& crowd, const scene::Row& row, std::int64_t id);
  int leg_to_area(const scene::Crowd& crowd, std::int64_t first_id);
  /// Straight, or over the roadmap, to each person's own spot.
  int spot_leg(const scene::Crowd& crowd, int party);
  void set_spot(const scene::Crowd& crowd, std::int64_t id, Float2 spot);
  int circling_legs(const scene::Circling& circling, int next);
  /// Returns the first. The others come before it, one for each piece.
  int guided_legs(const scene::Crowd& crowd, std::int64_t first_id, int next);
  /// Down a field or, if the world needs none, straight.
  int leg_to(const scene::Crowd& crowd, Target target, const Location& where, int next, int party);
  int straight_leg(const Target& target, float radius, const Location& where, int next, int party);
  int spread_leg(const scene::GoalChoice& goals, float radius);
  int graph_for(const scene::Crowd& crowd);
  int add(const kernels::Leg& leg);
  void solve_fields();

  /// `point` holds the shape of a target without goals.
  [[nodiscard]] std::vector<const world::Shape*> shapes_of(const Target& target,
                                                           world::Shape& point) const;
  [[noreturn]] void refuse(const Target& target, const Location& where, float radius) const;
  [[nodiscard]] bool avoids_jams(const scene::Crowd& crowd) const;
  [[nodiscard]] std::string describe(const Target& target) const;

  const Crowds& crowds_;
  const Destinations& to_;
  const Terrain& terrain_;
  const Basics& basics_;
  std::vector<int> first_ids_;
  bool convex_;
  /// All or none: the graphs of some would not keep the numbers that old checkpoints give them.
  bool all_walk_straight_;

  bool many_points_ = false;  ///< Of the crowd being planned.
  OwnGoals own_goals_;
  Routes routes_;
  std::vector<Request> requests_;  ///< By field.
  double field_nodes_ = 0;
  std::vector<double> comers_, room_to_stay_;  ///< By goal, in people.
  int idle_leg_ = -1;

  std::map<Target, int> fields_;
  std::map<std::pair<int, int>, int> field_legs_;                ///< By field and next leg.
  std::map<std::tuple<Target, float, int>, int> straight_legs_;  ///< By radius and next leg too.
  std::map<std::pair<scene::GoalChoice, float>, int> spread_legs_;
  std::map<std::tuple<int, scene::Arrive, int>, int> spot_legs_;  ///< By roadmap and party too.
  std::map<int, int> detours_;                        ///< Of the crowd being planned, by next leg.
  std::map<std::pair<double, double>, int> sharers_;  ///< Of each point where rows stay.
  std::map<std::pair<double, double>, int> parties_;
  int party_count_;
};

}  // namespace throng::bake
