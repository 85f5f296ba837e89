// The pressure solve and the velocities that follow from it (Narain, Golas, Curtis and Lin 2009,
// sections 3.3 and 4.2). The solver is plain projected over-relaxation, one node after another.

#include "reference/continuum.hpp"
#include "reference/stages.hpp"

namespace throng::reference {
namespace {

/// Eqs. 14 to 18, with a row for each cell.
class Complementarity {
 public:
  Complementarity(const Continuum& crowd, const FaceField& velocity, bool sheds,
                  const PressureField& guess) {
    std::map<Node, std::size_t> numbers;
    for (const auto& [node, cell] : crowd.cells()) {
      numbers[node] = rows_.size();

      rows_.push_back({node,
                       sheds ? cell.room : std::max(cell.room, 0.0),
                       2e-4 * cell.free_area,
                       value_at(guess, node),
                       {}});
    }
    for (const int axis : {0, 1}) {
      for (const auto& [node, speed] : velocity.at(axis)) {
        const double conductance = crowd.conductance(node, axis);
        const auto join = [&](std::size_t from, std::size_t to, double outward) {
          rows_[from].room += conductance * outward;
          rows_[from].diagonal += conductance / grid_pitch;
          rows_[from].others.emplace_back(to, conductance / grid_pitch);
        };
        join(numbers.at(node), numbers.at(moved(node, axis, 1)), speed);
        join(numbers.at(moved(node, axis, 1)), numbers.at(node), -speed);
      }
    }
  }

  /// Calls `visit(node, residual)` for every row.
  template <class Visit>
  void for_each_residual(Visit visit) const {
    for (const Row& row : rows_) {
      visit(row.node,
            row.pressure != 0 ? std::abs(room_left(row)) : std::max(-room_left(row), 0.0));
    }
  }

  void solve(double tolerance, kernels::SolveTotals& totals) {
    int sweeps = 0;
    for (; residual() > tolerance && sweeps < most_sweeps; ++sweeps) {
      for (Row& row : rows_) {
        row.pressure = row.others.empty()
                           ? 0
                           : std::max(row.pressure - 1.7 * room_left(row) / row.diagonal, 0.0);
      }
    }
    if (!pressures().empty()) {
      ++totals.solves;
      totals.iterations += sweeps;
      totals.capped += sweeps == most_sweeps ? 1 : 0;
      totals.most_iterations = std::max(totals.most_iterations, sweeps);
      totals.most_nodes = std::max(totals.most_nodes, static_cast<int>(rows_.size()));
      totals.worst_residual = std::max(totals.worst_residual, static_cast<float>(residual()));
    }
  }

  [[nodiscard]] PressureField pressures() const {
    PressureField field;
    for (const Row& row : rows_) {
      if (row.pressure > 0 && !row.others.empty()) {
        field[row.node] = row.pressure;
      }
    }
    return field;
  }

 private:
  struct Row {
    Node node;
    double room, diagonal, pressure;
    std::vector<std::pair<std::size_t, double>> others;
  };

  [[nodiscard]] double room_left(const Row& row) const {
    double room = row.room + row.diagonal * row.pressure;
    for (const auto& [other, link] : row.others) {
      room -= link * rows_[other].pressure;
    }
    return room;
  }

  [[nodiscard]] double residual() const {
    double worst = 0;
    for_each_residual([&](Node /*node*/, double residual) { worst = std::max(worst, residual); });
    return worst;
  }

  std::vector<Row> rows_;
};

/// One component of a field at a person, and its gradient over a cell.
struct Reading {
  double value;
  Vec gradient;
};

/// `faces(node)` gives the field at the two faces of a node that cross the axis.
template <class Faces>
Reading read(const Footing& footing, int axis, double otherwise, Faces faces) {
  double sum = 1e-4 * otherwise;
  double weights = 1e-4;
  std::array<double, 2> gradient{};
  for (const int line : {0, 1}) {
    const Node low = moved(footing.cell, 1 - axis, line);
    const Node high = moved(low, axis, 1);
    const bool low_is_nearer = part_of(footing.offset(low), axis) < 0.5;
    const Node node = footing.sees(low) && (low_is_nearer || !footing.sees(high)) ? low : high;
    if (footing.sees(node)) {
      const auto [before, after] = faces(node);
      const double value =
          std::lerp(before, after, saturate(part_of(footing.offset(node), axis) + 0.5));
      const double weight = 1 - std::abs(part_of(footing.offset(node), 1 - axis));
      sum += weight * value;
      weights += weight;
      gradient.at(axis) += weight * (after - before);
      gradient.at(1 - axis) += line == 0 ? -value : value;
    }
  }
  return {sum / weights, {gradient[0], gradient[1]}};
}

Vec carried_velocity(const Setting& setting, const Continuum& crowd, const FaceField& flow,
                     const FaceField& push, const Agent& agent, Judge& judge) {
  const Footing footing(setting, agent);
  judge.doubt_if(crowd.is_doubtful(footing.cell, 3));
  const Vec own = agent.move / setting.dt;
  const auto pushed = [&](int axis) {
    return read(footing, axis, 0,
                [&](Node node) {
                  return Continuum::at_faces(push, node, axis).value_or(std::array{0.0, 0.0});
                })
        .value;
  };
  const Vec alone = own + Vec{pushed(0), pushed(1)};
  const kernels::Profile& profile = setting.profile(agent);
  if (!profile.is(kernels::Profile::flows)) {
    return alone;
  }
  double load = 0;
  double limit = 0;
  for (const Node& node : footing.seen) {
    load += footing.weight(node) * crowd.cells().at(node).load;
    limit += footing.weight(node) * crowd.cells().at(node).limit;
  }
  const double fullness = saturate(load / std::max(limit, 1e-6));
  const auto flowing = [&](int axis) {
    return read(footing, axis, part_of(own, axis),
                [&](Node node) { return crowd.flow_at_faces(flow, node, axis); });
  };
  const Reading x = flowing(0);
  const Reading y = flowing(1);
  const Vec stream{x.value, y.value};
  const double in_the_open = 1 - saturate((0.6 - agent.clearance) / 0.3) *
                                     saturate(0.3 - 5 * inner(agent.desired, agent.normal));
  const double share = fullness * in_the_open;
  Vec velocity = (1 - share) * (own + in_the_open * (alone - own)) + share * stream;  // Eq. 3.
  if (profile.is(kernels::Profile::seeks_lanes) && footing.seen.size() == 4) {
    const Vec left = agent.desired.perpendicular();
    const double gain = inner(agent.desired.x * x.gradient + agent.desired.y * y.gradient, left);
    const double discontent =
        saturate(0.85 - inner(stream, agent.desired) / std::max(agent.top_speed, 0.6));
    velocity = velocity + std::clamp(3 * fullness * discontent * gain, -0.6, 0.6) * left;
  }
  return velocity;
}

}  // namespace

void pressure(const Setting& setting, State& state) {
  if (!setting.scene.pressure) {
    return;
  }
  const Continuum crowd(setting, state.crowd);
  Pressures& pressures = state.pressures;
  FaceField push;
  const auto psolve = [&](const FaceField& velocity, bool sheds, PressureField& field) {
    Complementarity problem(crowd, velocity, sheds, field);
    if (setting.judging) {
      problem.for_each_residual([&](Node node, double residual) {
        ++pressures.residuals;
        if (residual <= pressures.worst_residual) {
          return;
        }
        if (std::isfinite(residual) && crowd.is_doubtful(node, 3)) {
          pressures.borderline.emplace_back(node, residual);
        } else {
          pressures.worst_residual = std::isnan(residual) ? HUGE_VAL : residual;
          pressures.worst_node = node;
        }
      });
    } else {
      problem.solve(setting.scene.pressure->settings.tolerance, pressures.totals);
    }
    field = problem.pressures();
    push = crowd.less_gradient(push, field);
    return crowd.less_gradient(velocity, field);
  };
  // Eq. 19.
  const bool renormalises = std::ranges::any_of(
      setting.scene.people.profiles,
      [](const kernels::Profile& one) { return one.is(kernels::Profile::flows); });
  const FaceField flow =
      psolve(renormalises ? crowd.renormalised(psolve(crowd.preferred(), false, pressures.inner))
                          : crowd.preferred(),
             true, pressures.outer);
  update_agents(setting, state.crowd.agents, [&](Agent agent, Judge& judge) {
    if (is_carried(setting, agent)) {
      const Vec velocity = carried_velocity(setting, crowd, flow, push, agent, judge);
      agent.move = shortened(setting.dt * velocity,
                             std::max(setting.dt * (agent.top_speed + 1), agent.move.norm()));
    }
    return agent;
  });
}

}  // namespace throng::reference
