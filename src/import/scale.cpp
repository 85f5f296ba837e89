// Each scale is scored by the log-likelihood of the sizes that it gives to doors, rooms and the
// whole.

#include "import/scale.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "import/doors.hpp"
#include "import/paths.hpp"

namespace throng::imports {
namespace {

using world::Lines;
using world::Point;

/// Of each kind of measurement.
constexpr std::size_t most_samples = 400;

/// In the drawing's unit.
struct Sizes {
  double side = 0;
  std::optional<double> room;  ///< The usual distance from wall to wall.
  std::vector<double> doors;   ///< The radii of swings.
  std::vector<double> gaps;    ///< From the end of a wall to what it points at.
};

template <class Item>
std::vector<Item> sample_of(const std::vector<Item>& all) {
  std::vector<Item> some;
  for (std::size_t k = 0; k < all.size(); k += all.size() / most_samples + 1) {
    some.push_back(all[k]);
  }
  return some;
}

struct WallEnd {
  Point place, direction;
  double thickness = 0;
};

/// The ends of lines, and the short edges that join the two faces of a thick wall.
std::vector<WallEnd> ends_of(const Lines& walls, double tolerance) {
  std::vector<WallEnd> ends;
  const Rings joined = close_rings(walls, tolerance);
  for (const Lines* lines : {&joined.open, &joined.rings}) {
    for (const std::vector<Point>& line : *lines) {
      const std::vector<Edge> edges = edges_of(line);
      const std::size_t count = edges.size();
      if (lines == &joined.open && count > 0) {
        ends.push_back({edges.front().from, edges.front().direction() * -1});
        ends.push_back({edges.back().to, edges.back().direction()});
      }
      for (std::size_t k = 0; k + (lines == &joined.open ? 2 : 0) < count; ++k) {
        const Edge& out = edges[k];
        const Edge& cap = edges[(k + 1) % count];
        const Edge& back = edges[(k + 2) % count];
        if (dot(out.direction(), back.direction()) < -0.99 &&
            std::min(out.length(), back.length()) > 2.5 * cap.length()) {
          ends.push_back({cap.middle(), out.direction(), cap.length()});
        }
      }
    }
  }
  return ends;
}

std::vector<double> gaps_in(const Lines& walls, const Lines& others, double side) {
  const double tolerance = 2e-4 * side;
  const std::vector<WallEnd> ends = ends_of(walls, tolerance);
  std::vector<Edge> edges = edges_of(walls);
  std::ranges::copy(edges_of(others), std::back_inserter(edges));
  // Without a bar across it, a ray would miss the end of a line that it runs along.
  for (const WallEnd& end : ends) {
    const Point half = left_of(end.direction) * (5 * tolerance);
    edges.push_back({end.place - half, end.place + half});
  }
  const EdgeIndex index(std::move(edges));
  std::vector<double> gaps;
  for (const WallEnd& end : sample_of(ends)) {
    const Point start = end.place + end.direction * tolerance;
    const double gap = tolerance + index.cast(start, end.direction, side / 2);
    // An end that abuts another wall has that wall running past it on one side, or on both.
    const Point beside = left_of(end.direction) * (10 * tolerance + 0.75 * end.thickness);
    const bool abuts = index.has_edge_within(end.place + beside, 2 * tolerance) ||
                       index.has_edge_within(end.place - beside, 2 * tolerance);
    if (!abuts && std::isfinite(gap) && gap > 10 * tolerance && gap > 1.5 * end.thickness &&
        (end.thickness == 0 || gap < 30 * end.thickness)) {
      gaps.push_back(gap);
    }
  }
  return gaps;
}

/// Measured square to the walls, at even steps along them.
std::optional<double> room_between(const Lines& walls, double side) {
  const std::vector<Edge> edges = edges_of(walls);
  const EdgeIndex index(edges);
  double step = 0;
  for (const Edge& edge : edges) step += edge.length() / most_samples;
  std::vector<double> widths;
  double ahead = step / 2;
  for (const Edge& edge : edges) {
    for (; ahead < edge.length(); ahead += step) {
      for (const double hand : {-1, 1}) {
        const Point across = left_of(edge.direction()) * hand;
        const Point start = edge.from + edge.direction() * ahead + across * (1e-5 * side);
        if (const double width = index.cast(start, across, 2 * side); std::isfinite(width)) {
          widths.push_back(width + 1e-5 * side);
        }
      }
    }
    ahead -= edge.length();
  }
  // Up to three in five are the thickness of a wall that is drawn with two faces.
  std::ranges::sort(widths);
  return widths.empty() ? std::nullopt : std::optional(widths[widths.size() * 7 / 10]);
}

Sizes measure(const Roles& roles) {
  const Figures& outline =
      !roles.floor.empty() ? roles.floor : (roles.walls.empty() ? roles.paper : roles.walls);
  const world::Box box = world::box_of(outline.outlines());
  const double side = std::max({box.width(), box.height(), 1e-9});
  Lines outlines = roles.walls.outlines();
  std::ranges::copy(roles.floor.outlines(), std::back_inserter(outlines));
  Lines others = roles.shut.outlines();
  std::ranges::copy(roles.obstacles.outlines(), std::back_inserter(others));
  const Lines fixed = Figures{roles.floor.lines, roles.walls.hatches}.outlines();
  return {side, room_between(outlines, side),
          sample_of(door_widths(roles.walls.lines, roles.doors.lines, fixed)),
          gaps_in(outlines, others, side)};
}

/// The density of the logarithm of a size, but for a constant factor.
double log_normal(double metres, double median, double spread) {
  const double deviation = std::log(metres / median) / spread;
  return std::exp(-deviation * deviation / 2) / spread;
}

double score_of_rooms(const Sizes& sizes, double scale) {
  constexpr double least = 1e-300;
  return std::log(least + log_normal(sizes.side * scale, 35, 1.1)) +
         (sizes.room ? std::log(0.01 + log_normal(*sizes.room * scale, 6, 1)) : 0);
}

/// Most openings are single doors, some are wider, and a few are no openings at all. Doors repeat
/// each other, so many say little more than a few; and a gap is seen from both its ends. The
/// medians are metres: a standard leaf of 0.9, its doorway, and a double door.
double score_of_doors(const Sizes& sizes, double scale) {
  const auto pooled = [](const std::vector<double>& widths, double weight, auto likelihood) {
    const auto count = static_cast<double>(widths.size());
    double sum = 0;
    for (const double width : widths) sum += std::log(0.02 + likelihood(width));
    return widths.empty() ? 0 : sum / count * weight;
  };
  return pooled(sizes.doors, std::min(static_cast<double>(sizes.doors.size()), 4.0),
                [&](double width) { return log_normal(width * scale, 0.9, 0.15); }) +
         pooled(sizes.gaps, std::clamp(static_cast<double>(sizes.gaps.size()) / 2, 1.0, 3.0),
                [&](double width) {
                  return 0.6 * log_normal(width * scale, 0.95, 0.2) +
                         0.4 * log_normal(width * scale, 2, 0.7);
                });
}

struct Candidate {
  double scale;
  double prior;  ///< A logarithm.
};

bool fits(double side, double scale) {
  constexpr double least_side = 2;
  return side * scale >= least_side && side * scale <= limits::world_side;
}

/// Round numbers, about an eighth apart.
void add_any_scale(double prior, std::vector<Candidate>& all) {
  for (double decade = limits::min_scale; decade < limits::max_scale; decade *= 10) {
    for (const double digits : {1.0, 1.1, 1.25, 1.4, 1.6, 1.8, 2.0, 2.25, 2.5, 2.8,
                                3.2, 3.6, 4.0,  4.5, 5.0, 5.6, 6.3, 7.0,  8.0, 9.0}) {
      all.push_back({decade * digits, prior});
    }
  }
}

std::vector<Candidate> candidates_for(const Drawing& drawing) {
  std::vector<Candidate> all{{1, 0}, {0.001, 0}, {0.01, -0.3}, {0.0254, -1.5}, {0.3048, -2.5}};
  if (drawing.hinted_unit) all.push_back({*drawing.hinted_unit, 3});
  if (drawing.unit_on_paper) {
    for (const double ratio : {50, 100, 200, 500}) {
      all.push_back({*drawing.unit_on_paper * ratio, ratio == 100 ? 0 : -0.5});
    }
  }
  add_any_scale(drawing.is_page ? -1.5 : -6, all);
  return all;
}

double likeliest_scale(const std::vector<Candidate>& candidates, const Sizes& sizes) {
  const auto score = [&](const Candidate& candidate) {
    return std::pair(fits(sizes.side, candidate.scale), candidate.prior +
                                                            score_of_rooms(sizes, candidate.scale) +
                                                            score_of_doors(sizes, candidate.scale));
  };
  return std::ranges::max(candidates, {}, score).scale;
}

}  // namespace

double guess_pixel_size(Lines outlines, double usual) {
  std::vector<Candidate> candidates{{usual, 0}};
  add_any_scale(-2, candidates);
  Roles roles;
  roles.walls.lines = std::move(outlines);
  return roles.walls.empty() ? usual : likeliest_scale(candidates, measure(roles));
}

double scale_of(const Drawing& drawing, const Roles& roles, const PlanFile& file) {
  // The log-likelihood ratio at which doors overrule a stated unit.
  constexpr double proof = 4;
  constexpr double largest_site = 1500;
  if (file.options.scale) {
    return *file.options.scale;
  }
  const Sizes sizes = measure(roles);
  const double best = likeliest_scale(candidates_for(drawing), sizes);
  if (!drawing.unit) {
    return file.scale("it does not say how many metres a unit is", best);
  }
  const double unit = *drawing.unit;
  if (!fits(sizes.side, unit)) {
    return file.scale(
        fmt::format("by its own units it is {:.4g} m long, which no plan is", sizes.side * unit),
        best);
  }
  // A stated unit stands unless it is far out, and doors and rooms agree on that. An open-air site
  // with gaps as wide as streets has the very shape of a house.
  const bool may_be_a_site = best < unit && sizes.doors.empty() && sizes.side * unit < largest_site;
  if (!may_be_a_site && std::abs(std::log(best / unit)) > 2 &&
      score_of_doors(sizes, best) > score_of_doors(sizes, unit) + proof &&
      score_of_rooms(sizes, best) > score_of_rooms(sizes, unit) - 0.5) {
    std::vector<double> widths = sizes.doors.empty() ? sizes.gaps : sizes.doors;
    std::ranges::sort(widths);
    return file.scale(fmt::format("by its own units its doors are {:.2g} m wide",
                                  widths[widths.size() / 2] * unit),
                      best);
  }
  return unit;
}

}  // namespace throng::imports
