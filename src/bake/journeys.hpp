#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "bake/baked.hpp"
#include "bake/own_goals.hpp"

namespace throng::bake {

/// One person's way from a leg on.
struct Journey {
  int leg, id;
};

/// Turns the destinations of a scene into legs, and solves the fields that those follow.
class Journeys {
 public:
  /// `people` is the number of ids in the scene.
  Journeys(const scene::Spec& spec, const world::Ground& ground, const Streets& streets,
           std::int64_t people);

  /// The first leg of a crowd's own journey, or of one of its rows.
  [[nodiscard]] int first_leg(std::size_t crowd) const { return crowd_legs_[crowd]; }
  [[nodiscard]] int first_leg(std::size_t crowd, std::size_t row) const {
    return row_legs_[crowd][row];
  }

  /// The first goal of the journey that cannot be reached from `place`, in words.
  [[nodiscard]] std::optional<std::string> out_of_reach(Journey journey, Float2 place) const;
  [[nodiscard]] bool reachable(Journey journey, Float2 place) const {
    return blocked(journey, place) < 0;
  }
  /// Roughly how far it is to the end of the journey; infinite if it does not lead out.
  [[nodiscard]] double length(Journey journey, Float2 place) const;

  /// As in `kernels::Minds`.
  [[nodiscard]] const std::vector<int>& state_legs() const { return state_legs_; }
  [[nodiscard]] int idle_leg() const { return idle_leg_; }

  Routes take_routes() && { return std::move(routes_); }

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

  /// Refuses graphs that would be too large, before any is built.
  void check_graphs() const;
  void count_comers();
  int plan(const scene::Crowd& crowd, const scene::Row* row, std::int64_t id);
  int last_leg(const scene::Crowd& crowd, const scene::Row* row, std::int64_t id);
  int leg_to_goals(const scene::Crowd& crowd, const scene::GoalChoice& goals,
                   std::optional<scene::Arrive> given = {});
  void plan_states();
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

  /// Whether the world is so plain, large and empty that routes would be all cost.
  [[nodiscard]] bool is_open_country(std::int64_t people) const;
  /// `point` holds the shape of a target without goals.
  [[nodiscard]] std::vector<const world::Shape*> shapes_of(const Target& target,
                                                           world::Shape& point) const;
  [[noreturn]] void refuse(const Target& target, const Location& where, float radius) const;
  [[nodiscard]] bool avoids_jams(const scene::Crowd& crowd) const;
  [[nodiscard]] std::span<const int> state_legs_of(int id) const;
  [[nodiscard]] std::string describe(const Target& target) const;
  [[nodiscard]] float distance(const kernels::Leg& leg, int id, Float2 place) const;
  /// The first leg that cannot be done from `place`, or -1.
  [[nodiscard]] int blocked(Journey journey, Float2 place) const;

  const scene::Spec& spec_;
  const world::Ground& ground_;
  const Streets& streets_;
  bool convex_;  ///< Whether the straight line is always the best route.
  /// All or none: the graphs of some would not keep the numbers that old checkpoints give them.
  bool all_walk_straight_;

  bool many_points_ = false;  ///< Of the crowd being planned.
  OwnGoals own_goals_;
  Routes routes_;
  std::vector<Request> requests_;  ///< By field.
  double field_nodes_ = 0;
  std::vector<double> comers_, room_to_stay_;  ///< By goal, in people.
  std::vector<int> crowd_legs_, first_ids_, state_legs_;
  int idle_leg_ = -1;
  std::vector<std::vector<int>> row_legs_;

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
