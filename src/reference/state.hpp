#pragma once

// A whole run in double precision. The other back ends can be copied into it without loss, which is
// how they are compared with each other and with the reference.

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "bake/canvas.hpp"
#include "bake/feature_state.hpp"
#include "kernels/state/columns.hpp"
#include "kernels/state/log.hpp"
#include "kernels/state/tables.hpp"
#include "reference/vec.hpp"

namespace throng::reference {

/// The members are those of `kernels::Agents` and `kernels::Work`.
struct Agent {
  int id = 0, leg = 0, profile = 0;
  double radius = 0, top_speed = 0;
  Vec position, heading;
  double speed = 0, density = 0, waited = 0, resistance = 0;
  Vec velocity, facing;
  Vec left_foot, right_foot;
  double gait_phase = 0;
  Vec anchor;
  double stalled = 0;
  std::array<double, kernels::most_own_columns> own = {};
  // As in `kernels::MoverMemory`.
  Vec home;
  int homing_until = 0, side = 0, side_until = 0;

  // Zero from `spawn` until the stage that first writes them.
  Vec desired;
  double clearance = 0;
  Vec normal;
  int arrived = 0, crowded_out = 0;
  double give = 0;
  Vec move;

  /// Set by the reference if the last stage took a decision for this agent that rounding to single
  /// precision could have changed.
  bool borderline = false;
};

struct Crowd {
  std::vector<Agent> agents;  ///< In order of id; the gone stay until `bin`.
  std::vector<int> heads;     ///< `kernels::Sources::head`.
  int step = 0, spawned = 0, exited = 0, settled = 0;
  std::int64_t agent_steps = 0;
  std::vector<kernels::Queue> queues = {};
  std::vector<kernels::Arrival> arrivals = {};
  // As `Agent::borderline`.
  std::map<std::size_t, Agent> borderline_entrants =
      {};                                  ///< By queue: who may or may not have entered.
  std::vector<int> borderline_doors = {};  ///< The switches that may or may not have shut.
};

/// What `reroute` changes. Graphs and fields that are not rerouted have empty vectors here.
struct Jams {
  struct Graph {
    std::vector<double> held_up;  ///< In people, not in fixed point.
    std::array<std::vector<double>, 2> load;
    std::vector<float> borderline;  ///< How much of `held_up` rounding could add or take away.
  };
  struct Field {
    std::array<std::vector<double>, 2> distance;
    std::vector<Vec> direction;
    /// By how much rounding could have changed a node, through the choice between two ways.
    struct Doubt {
      float distance = 0, direction = 0;
    };
    std::vector<Doubt> doubt;
  };

  std::vector<Graph> graphs;
  std::vector<Field> fields;
};

/// A node of the pressure grid: its row, and its column.
using Node = std::pair<int, int>;
/// The pressures that are not zero.
using PressureField = std::map<Node, double>;

/// The cap of the reference's own solver.
inline constexpr int most_sweeps = 100'000;

struct Pressures {
  PressureField inner, outer;
  kernels::SolveTotals totals;
  /// Set by the reference when it judges these pressures: where they fit its own problem worst.
  double worst_residual = 0;
  Node worst_node = {};
  /// Also set then: how many residuals it took, and those that it left out of the worst because a
  /// cell nearby is borderline.
  std::int64_t residuals = 0;
  std::vector<std::pair<Node, double>> borderline = {};
};

struct State {
  Crowd crowd;
  Jams jams;
  Pressures pressures = {};
  bake::Canvas paint = {};
  bake::FeatureState features = {};                        ///< By id.
  std::vector<kernels::Headway> headways = {};             ///< By id.
  std::vector<kernels::Command> commands = {};             ///< By id, if there are any.
  std::optional<std::vector<kernels::LogEntry>> log = {};  ///< If events are wanted.

  void note(Event::Kind kind, int id, int subject) {
    if (log) {
      log->push_back({crowd.step, kind, id, subject});
    }
  }
};

}  // namespace throng::reference
