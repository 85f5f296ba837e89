#include "scene/formation.hpp"

#include <algorithm>

namespace throng::scene {
namespace {

using world::Point;

/// Where the gate at point `k` of a guide meets the lane that is `aside` to its left.
Point on_gate(const Guide& guide, std::size_t k, std::size_t piece, double aside) {
  const Point gate = guide.gate(k);
  return guide.line[k] + left_of(gate) * (aside / dot(gate, guide.way(piece)));
}

void check_bends(const TomlValue& table, const Guide& guide, double half_width, Point origin) {
  for (std::size_t k = 0; k + 1 < guide.line.size(); ++k) {
    for (const double aside : {-half_width, half_width}) {
      if (dot(on_gate(guide, k + 1, k, aside) - on_gate(guide, k, k, aside), guide.way(k)) <= 0) {
        table.where().fail(fmt::format(
            "the formation is {:.3g} m wide, and guide {} bends too tightly for that at {}: raise "
            "its rounding, or take fewer columns",
            2 * half_width, quote(guide.name), coordinates(guide.line[k] + origin)));
      }
    }
  }
}

}  // namespace

Names formation_keys() { return {"columns", "across", "behind"}; }

void read_formation(const TomlValue& table, const Ground& ground, const Spec& spec, Crowd& crowd) {
  table.expect_keys(formation_keys());
  const Guide& guide = spec.guides[static_cast<std::size_t>(crowd.guide.value())];
  Formation& formation = crowd.formation.emplace();
  std::ignore = table.require("columns", "columns = 6");
  table.read("columns", 1, 1000, formation.columns);
  formation.across = std::max(formation.across, 2.5 * crowd.radius);
  table.read("across", {2 * crowd.radius + 0.05, 100, "m"}, formation.across);
  table.read("behind", {2 * crowd.radius + 0.05, 100, "m"}, formation.behind);
  const std::int64_t last_row = std::max<std::int64_t>(crowd.count - 1, 0) / formation.columns;
  formation.depth = static_cast<double>(last_row) * formation.behind;
  if (formation.depth >= guide.along.back()) {
    table.where().fail(fmt::format(
        "the formation is {:.4g} m deep, and guide {} only {:.4g} m long: it starts on the guide",
        formation.depth, quote(guide.name), guide.along.back()));
  }
  const double half_width = 0.5 * (formation.columns - 1) * formation.across;
  check_bends(table, guide, half_width, ground.origin());
  crowd.source = Crowd::Source::file;
  crowd.people_file = table.where().file;
  for (std::size_t slot = 0; slot < static_cast<std::size_t>(crowd.count); ++slot) {
    const double along = formation.start_of(slot);
    const double aside =
        half_width -
        static_cast<double>(slot % static_cast<std::size_t>(formation.columns)) * formation.across;
    const std::size_t k = guide.piece_at(along);
    const double share = (along - guide.along[k]) / (guide.along[k + 1] - guide.along[k]);
    const Point place =
        on_gate(guide, k, k, aside) * (1 - share) + on_gate(guide, k + 1, k, aside) * share;
    if (!ground.locate(place + ground.origin())) {
      ground.fail_outside(table.where(), "a slot of the formation", place + ground.origin());
    }
    crowd.rows.push_back({place, 0, crowd.speed.mean, {}, {}, table.where().line});
  }
}

}  // namespace throng::scene
