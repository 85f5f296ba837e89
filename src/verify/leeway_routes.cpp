#include "verify/leeway.hpp"

namespace throng::verification {

using reference::Jams;

Jams possible_jams(const Outcomes& outcomes) {
  constexpr double largest_blend = 0.25;  // Of a round's count into the load.
  Jams jams = outcomes.expected.jams;
  const bake::Routes& routes = outcomes.setting.scene.routes;
  for (std::size_t index = 0; index < jams.graphs.size(); ++index) {
    const auto& [graph, jam_fields] = routes.graphs[index];
    if (jam_fields.empty()) {
      continue;
    }
    // The other round is only read.
    const auto round =
        static_cast<std::size_t>(1 - outcomes.before.crowd.step / graph.shape.round_length % 2);
    Jams::Graph& jam = jams.graphs[index];
    const Jams::Graph& got = outcomes.got.jams.graphs[index];
    for (std::size_t node = 0; node < jam.held_up.size(); ++node) {
      // People are counted in the step that reroutes the first slice, which uses its count up.
      const double people = jam.borderline[node];
      if (node < static_cast<std::size_t>(graph.shape.slice)) {
        jam.load[round][node] = within(got.load[round][node], jam.load[round][node],
                                       largest_blend * people * graph.inverse_area[node]);
      } else {
        jam.held_up[node] = within(got.held_up[node], jam.held_up[node], people);
      }
    }
    for (const int number : jam_fields) {
      Jams::Field& field = jams.fields[static_cast<std::size_t>(number)];
      const Jams::Field& other = reference::item(outcomes.got.jams.fields, number);
      for (std::size_t node = 0; node < field.doubt.size(); ++node) {
        const auto [distance, direction] = field.doubt[node];
        if (distance > 0 || direction > 0) {
          field.distance[round][node] =
              within<double>(other.distance[round][node], field.distance[round][node], distance);
          field.direction[node] = within(other.direction[node], field.direction[node], direction);
        }
      }
    }
  }
  return jams;
}

}  // namespace throng::verification
