// The legs of guides, and the formations on them.

#include <fmt/format.h>

#include "bake/common.hpp"
#include "bake/planner.hpp"
#include "base/limits.hpp"

namespace throng::bake {

using kernels::Leg;

int Planner::guided_legs(const scene::Crowd& crowd, std::int64_t first_id, int next) {
  const auto [known, fresh] = detours_.try_emplace(next, next);
  if (!fresh) {
    return known->second;
  }
  const scene::Guide& guide = at(to_.guides, crowd.guide.value());
  if (routes_.pieces.size() + guide.line.size() > limits::guide_pieces) {
    crowd.where.fail(fmt::format(
        "the crowds and destinations on guides need more than {} pieces of them; simplify the "
        "guides, or let people share fewer goals",
        limits::guide_pieces));
  }
  if (const auto& formation = crowd.formation) {
    routes_.marches.push_back(
        {static_cast<int>(first_id), formation->columns, static_cast<float>(formation->across),
         static_cast<float>(formation->behind), static_cast<float>(crowd.speed.mean),
         step_at(crowd.start, basics_.time_step), static_cast<float>(formation->depth),
         next == Leg::stay ? static_cast<float>(guide.along.back()) : kernels::unreachable,
         size_of(routes_.legs)});
  }
  Leg leg{};
  leg.kind = Leg::guided;
  leg.next = next;
  // Those who stay at the end gather behind the first to get there.
  leg.party = next == Leg::stay && !crowd.formation ? party_count_++ : Leg::no_party;
  for (std::size_t k = guide.line.size() - 1; k-- > 0;) {
    const world::Point way = guide.way(k);
    const auto gate = [&](std::size_t point) {
      return world::to_floats(guide.gate(point) * (1 / dot(guide.gate(point), way)));
    };
    leg.field = size_of(routes_.pieces);
    leg.heading = world::to_floats(way);
    routes_.pieces.push_back({world::to_floats(guide.line[k]), leg.heading, gate(k), gate(k + 1),
                              static_cast<float>(guide.along[k]),
                              static_cast<float>(guide.along[k + 1] - guide.along[k]),
                              static_cast<float>(std::max(guide.width / 2 - crowd.radius, 0.0)),
                              crowd.formation ? size_of(routes_.marches) - 1 : -1});
    leg.next = add(leg);
  }
  return known->second = leg.next;
}

}  // namespace throng::bake
