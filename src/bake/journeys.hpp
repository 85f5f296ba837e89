#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bake/baked.hpp"

namespace throng::bake {

/// Turns the destinations of a scene into legs, and solves the fields that those follow.
class Journeys {
 public:
  /// `people` is the number of ids in the scene.
  Journeys(const scene::Spec& spec, const world::Ground& ground, std::int64_t people);

  /// The first leg of a crowd's own journey, or of one of its rows.
  [[nodiscard]] int first_leg(std::size_t crowd) const { return crowd_legs_[crowd]; }
  [[nodiscard]] int first_leg(std::size_t crowd, std::size_t row) const {
    return row_legs_[crowd][row];
  }

  /// The first goal of the journey from `leg` that cannot be reached from `place`, in words.
  [[nodiscard]] std::optional<std::string> out_of_reach(int leg, Float2 place) const;
  [[nodiscard]] bool reachable(int leg, Float2 place) const { return blocked(leg, place) < 0; }
  /// Roughly how far it is to the end of the journey; infinite if it does not lead out.
  [[nodiscard]] double length(int leg, Float2 place) const;

  Routes take_routes() && { return std::move(routes_); }

 private:
  /// What a field leads to: named goals, or one point.
  struct Target {
    int graph = 0;
    scene::GoalChoice goals;
    double x = 0, y = 0;
    float point_reach = 0;
    bool avoids_jams = false;

    auto operator<=>(const Target&) const = default;
  };
  struct Request {
    Target target;
    scene::Location where;
    int first_edge = 0, edges = 0;
  };

  /// Refuses graphs that would be too large, before any is built.
  void check_graphs() const;
  void count_comers();
  int plan(const scene::Crowd& crowd, const scene::Row* row, std::int64_t id);
  int last_leg(const scene::Crowd& crowd, const scene::Row* row, std::int64_t id);
  int leg_to_goals(const scene::Crowd& crowd, const scene::GoalChoice& goals);
  int leg_to_point(const scene::Crowd& crowd, const scene::Row& row, std::int64_t id);
  int field_leg(const Target& target, const scene::Location& where, int next, int party);
  int spread_leg(const scene::GoalChoice& goals, float radius);
  int graph_for(const scene::Crowd& crowd);
  int add(const kernels::Leg& leg);
  void solve_fields();

  [[nodiscard]] std::string describe(const Target& target) const;
  [[nodiscard]] float distance(int field, Float2 place) const;
  /// The field of the first leg that cannot be done from `place`, or -1.
  [[nodiscard]] int blocked(int leg, Float2 place) const;

  const scene::Spec& spec_;
  const world::Ground& ground_;
  bool convex_;
  Routes routes_;
  std::vector<Request> requests_;  ///< By field.
  double field_nodes_ = 0;
  std::vector<double> comers_, room_to_stay_;  ///< By goal, in people.
  std::vector<int> crowd_legs_;
  std::vector<std::vector<int>> row_legs_;

  std::map<Target, int> fields_;
  std::map<std::pair<int, int>, int> field_legs_;  ///< By field and next leg.
  std::map<std::pair<scene::GoalChoice, float>, int> spread_legs_;
  std::map<scene::Arrive, int> own_spot_legs_;
  std::map<std::pair<double, double>, int> sharers_;  ///< Of each point where rows stay.
  std::map<std::pair<double, double>, int> parties_;
};

}  // namespace throng::bake
