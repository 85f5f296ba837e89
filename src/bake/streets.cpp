#include "bake/streets.hpp"

#include <numeric>

#include "bake/common.hpp"
#include "kernels/features/streets/roam.hpp"

namespace throng::bake {
namespace {

using kernels::Float2;

void bake_graph(const imports::Streets& plan, const kernels::GridShape& grid, double time_step,
                Streets& baked) {
  const auto districts = [](int cells) {
    return static_cast<int>(static_cast<float>(cells) * kernels::cell_size /
                            kernels::district_size) +
           3;
  };
  baked.district_columns = districts(grid.columns);
  baked.cycle = steps_in(plan.cycle, time_step);
  const auto district = [&](int goal) {
    return kernels::streets::district_of(
        grid, baked.district_columns,
        kernels::on_ground(world::to_floats(at(plan.goals, goal).place)));
  };
  std::vector<int> order(plan.goals.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, district);
  std::vector<int> numbers(order.size());
  baked.first_corners.resize(static_cast<std::size_t>(baked.district_columns) *
                                 static_cast<std::size_t>(districts(grid.rows)) +
                             1);
  for (int k = 0; k < size_of(order); ++k) {
    at(numbers, at(order, k)) = k;
    ++at(baked.first_corners, district(at(order, k)) + 1);
  }
  std::partial_sum(baked.first_corners.begin(), baked.first_corners.end(),
                   baked.first_corners.begin());

  std::vector<std::vector<kernels::StreetLink>> links(order.size());
  for (const imports::Streets::Link& link : plan.links) {
    for (const auto& [from, to] : {std::pair{link.from, link.to}, {link.to, link.from}}) {
      const world::Point start = at(plan.goals, from).place;
      kernels::StreetLink way{at(numbers, to),
                              link.weight,
                              static_cast<int>(100 * distance(start, at(plan.goals, to).place)),
                              static_cast<float>(link.half_width),
                              0,
                              0,
                              0};
      if (link.crossing >= 0 && plan.cycle > 0) {
        const imports::Streets::Crossing& crossing = at(plan.crossings, link.crossing);
        way.opens = steps_in(crossing.opens, time_step);
        way.open_for = steps_in(crossing.open_for, time_step);
        way.kerb = static_cast<float>(
            distance(start, from == link.from ? crossing.from : crossing.to) - 0.3);
      }
      at(links, from).push_back(way);
    }
  }
  for (const int goal : order) {
    const imports::Streets::Goal& given = at(plan.goals, goal);
    baked.corners.push_back({world::to_floats(given.place), size_of(baked.links),
                             size_of(at(links, goal)), given.entrance ? 1 : 0,
                             world::to_floats(given.entrance.value_or(given.place))});
    baked.links.insert(baked.links.end(), at(links, goal).begin(), at(links, goal).end());
  }
}

}  // namespace

Streets::Streets(const std::optional<imports::Streets>& given, const Crowds& crowds,
                 const kernels::GridShape& grid, double time_step)
    : plan(given),
      period(steps_in(0.5, time_step)),
      has_groups(std::ranges::any_of(crowds, &scene::Crowd::groups)),
      has_wanderers(std::ranges::any_of(crowds, &scene::Crowd::wanders)) {
  if (has_wanderers) {
    bake_graph(given.value(), grid, time_step, *this);
  }
}

bool Streets::is_in_view(const world::Ground& ground, Float2 place, float radius) const {
  kernels::Streets all{};
  all.corners = corners.data();
  all.district_columns = district_columns;
  all.first_corners = first_corners.data();
  return kernels::streets::corner_in_view(ground.grid(), ground.index(), all,
                                          kernels::on_ground(place), radius) >= 0;
}

}  // namespace throng::bake
