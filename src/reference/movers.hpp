#pragma once

// Moving obstacles, as shapes in the world's own frame.

#include <vector>

#include "reference/setting.hpp"

namespace throng::reference {

class MovingShape {
 public:
  /// The mover at the end of step number `step`.
  MovingShape(const bake::Movers& all, const kernels::Mover& mover, int step);

  struct Contact {
    double distance;  ///< Negative inside.
    Vec outward;
  };

  [[nodiscard]] bool matters_at(Vec point, Judge& judge) const;
  [[nodiscard]] Contact contact(Vec point, Judge& judge) const;
  [[nodiscard]] Vec velocity_at(Vec point) const;
  [[nodiscard]] Vec velocity() const { return velocity_; }
  /// Its point that lies furthest along the unit vector `way`.
  [[nodiscard]] Vec furthest(Vec way, Judge& judge) const;
  /// Whether it overlaps a body.
  [[nodiscard]] bool covers(Vec place, double radius, Judge& judge) const;

 private:
  Vec place_, facing_, velocity_;
  double spin_ = 0, rounding_, extent_;
  std::vector<std::pair<Vec, Vec>> edges_;
};

std::vector<MovingShape> movers_after(const Setting& setting, int step);

/// The agent, with their desired direction bent round the movers or back to where they were.
Agent round_movers(const Setting& setting, const std::vector<MovingShape>& movers, Agent agent,
                   int step, Judge& judge);
/// The move, ended outside them.
Vec out_of_movers(const Setting& setting, const std::vector<MovingShape>& movers,
                  const Agent& agent, Judge& judge);

}  // namespace throng::reference
