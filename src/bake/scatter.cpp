#include "bake/scatter.hpp"

#include <algorithm>
#include <cmath>

#include "bake/common.hpp"
#include "bake/random_points.hpp"

namespace throng::bake {

Occupancy::Occupancy(const world::Box& box, std::int64_t bodies, float largest_radius)
    : corner_(world::to_floats(box.low)), largest_radius_(largest_radius) {
  const double cells = 4 * static_cast<double>(bodies) + 1024;
  const double side = std::max(2.0 * largest_radius, std::sqrt(box.width() * box.height() / cells));
  inverse_side_ = static_cast<float>(1 / side);
  columns_ = static_cast<int>(box.width() / side) + 1;
  rows_ = static_cast<int>(box.height() / side) + 1;
  first_.assign(cell(0, rows_), -1);
}

int Occupancy::column_of(float x) const {
  return std::clamp(static_cast<int>((x - corner_.x) * inverse_side_), 0, columns_ - 1);
}

int Occupancy::row_of(float y) const {
  return std::clamp(static_cast<int>((y - corner_.y) * inverse_side_), 0, rows_ - 1);
}

std::size_t Occupancy::cell(int column, int row) const {
  return static_cast<std::size_t>(row) * static_cast<std::size_t>(columns_) +
         static_cast<std::size_t>(column);
}

bool Occupancy::is_free(Float2 place, float radius) const {
  const float range = radius + largest_radius_;
  for (int row = row_of(place.y - range); row <= row_of(place.y + range); ++row) {
    for (int column = column_of(place.x - range); column <= column_of(place.x + range); ++column) {
      for (int index = first_[cell(column, row)]; index >= 0;) {
        const Body& body = bodies_[static_cast<std::size_t>(index)];
        if (dot(body.place - place, body.place - place) < kernels::square(radius + body.radius)) {
          return false;
        }
        index = body.next;
      }
    }
  }
  return true;
}

void Occupancy::add(Float2 place, float radius) {
  int& first = first_[cell(column_of(place.x), row_of(place.y))];
  bodies_.push_back({place, radius, first});
  first = static_cast<int>(bodies_.size()) - 1;
}

double most_that_fit(const world::Region& region, float radius) {
  const double diameter = 2.0 * radius;
  return region.area() / (0.866 * diameter * diameter) + region.perimeter() / (2 * diameter) + 1;
}

bool needs_packing(const Scatter& scatter) {
  // Random bodies jam when they cover 55% of the ground, and take long to get past 47%.
  const double covered =
      static_cast<double>(scatter.count) * 3.1416 * scatter.radius * scatter.radius;
  return scatter.count > 1000 && covered > 0.47 * scatter.region.area();
}

namespace {

/// Ever further from the last person, up to about 2.5 m.
std::optional<Float2> place_beside(const Scatter& scatter, const std::vector<Float2>& places,
                                   const Occupancy& occupancy) {
  constexpr int tries = 40;
  for (int k = 0; k < tries; ++k) {
    const auto chance = [&](int axis) {
      return kernels::random_unit(scatter.seed, kernels::Purpose::group, size_of(places),
                                  2 * (scatter.stream * tries + k + 1) + axis) -
             0.5F;
    };
    const Float2 place =
        places.back() + unit_or(Float2{chance(0), chance(1)}, Float2{1, 0}) *
                            (2 * scatter.radius + 0.15F + 0.04F * static_cast<float>(k));
    if (scatter.region.contains({place.x, place.y}) && occupancy.is_free(place, scatter.radius) &&
        scatter.usable(place) && scatter.in_sight(places.back(), place)) {
      return place;
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Float2> scatter_at_random(const Scatter& scatter, Occupancy& occupancy) {
  constexpr std::size_t patience = 50'000;
  RandomPoints points(scatter.region, scatter.seed, kernels::Purpose::place, scatter.stream);
  std::vector<Float2> places;
  // Tries are earned by successes, so a crowd that cannot fit is found out soon.
  for (std::size_t credit = patience; places.size() < scatter.count && credit > 0; --credit) {
    auto point = scatter.is_companion && scatter.is_companion(places.size())
                     ? place_beside(scatter, places, occupancy)
                     : std::nullopt;
    point = point ? point : points.next();
    if (point && occupancy.is_free(*point, scatter.radius) && scatter.usable(*point)) {
      occupancy.add(*point, scatter.radius);
      places.push_back(*point);
      credit = std::min(credit + 60, patience);
    }
  }
  return places;
}

std::vector<Float2> scatter_packed(const Scatter& scatter, Occupancy& occupancy) {
  const double pitch = 2.01 * scatter.radius;
  const double row_pitch = 0.8661 * pitch;
  const world::Box& box = scatter.region.box();
  std::vector<Float2> sites;
  for (auto row = static_cast<int>(std::ceil(box.low.y / row_pitch)); row * row_pitch < box.high.y;
       ++row) {
    const double shift = row % 2 == 0 ? 0 : 0.5;
    const std::vector<double> xs = scatter.region.crossings(row * row_pitch);
    for (std::size_t k = 0; k + 1 < xs.size(); k += 2) {
      for (auto column = static_cast<int>(std::ceil(xs[k] / pitch - shift));
           (column + shift) * pitch < xs[k + 1]; ++column) {
        const Float2 site = world::to_floats({(column + shift) * pitch, row * row_pitch});
        if (occupancy.is_free(site, scatter.radius) && scatter.usable(site)) {
          sites.push_back(site);
        }
      }
    }
  }
  if (sites.size() < scatter.count) {
    return sites;
  }
  for (std::size_t k = 0; k < scatter.count; ++k) {
    const auto draw = static_cast<std::uint32_t>(kernels::random_bits(
        scatter.seed, kernels::Purpose::place, static_cast<int>(k), ~scatter.stream));
    std::swap(sites[k], sites[k + draw % (sites.size() - k)]);
    occupancy.add(sites[k], scatter.radius);
  }
  sites.resize(scatter.count);
  return sites;
}

}  // namespace throng::bake
