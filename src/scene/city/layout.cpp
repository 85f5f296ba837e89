#include "scene/city/layout.hpp"

#include <map>
#include <queue>
#include <set>
#include <utility>

#include "world/sets.hpp"

namespace throng::scene {
namespace {

using world::Point;

/// Along a pavement, goals are at most the first apart, and are linked up to the second. A link
/// keeps the third from walls and kerbs. Metres.
constexpr double goal_spacing = 10, link_reach = 14, least_clearance = 0.3;
/// At a corner, and to a block that would else be an island. Metres.
constexpr double longest_crossing = 40, longest_bridge = 100;
/// A crossing is laid where the way round is this many times as long.
constexpr double detour = 2.5;

class Layout {
 public:
  explicit Layout(const Town& town)
      : town_(town), filed_(town.box, link_reach), crossed_(town.box, link_reach) {}

  Streets run() && {
    find_goals();
    link_goals();
    merge_goals();
    drop_parallel_links();
    cross_at_corners();
    join_islands();
    return largest_part();
  }

 private:
  struct Candidate {
    double length;
    std::size_t from, to;

    auto operator<=>(const Candidate&) const = default;
  };

  [[nodiscard]] Point at(std::size_t goal) const { return goals_[goal].place; }
  [[nodiscard]] double between(std::size_t a, std::size_t b) const {
    return distance(at(a), at(b));
  }
  [[nodiscard]] bool is_walk(Point a, Point b) const {
    return town_.kerbs.clearance(a, b, 2 * least_clearance) >= least_clearance;
  }

  /// Nearest first.
  [[nodiscard]] std::vector<Candidate> near(std::size_t goal, double range) const {
    std::vector<Candidate> found;
    filed_.for_each_near(at(goal), at(goal), range, [&](int number) {
      if (const auto other = static_cast<std::size_t>(number);
          other != goal && between(goal, other) <= range) {
        found.push_back({between(goal, other), goal, other});
      }
    });
    std::ranges::sort(found);
    return found;
  }

  void link(std::size_t a, std::size_t b) {
    links_[a].insert(b);
    links_[b].insert(a);
  }

  void find_goals() {
    const world::Region pavement(town_.pavements);
    for (const world::Polygon& polygon : town_.middles) {
      for (const world::Ring& ring : polygon.rings) {
        for (std::size_t k = 0; k < ring.size(); ++k) {
          const Point in = ring[k] - ring[(k + ring.size() - 1) % ring.size()];
          const Point out = ring[(k + 1) % ring.size()] - ring[k];
          const bool is_corner = cross(in, out) > 0.5 * std::abs(dot(in, out));
          const int pieces = static_cast<int>(distance(out, {}) / goal_spacing) + 1;
          for (int piece = 0; piece < pieces; ++piece) {
            if (const Point place = ring[k] + out * (1.0 * piece / pieces);
                pavement.contains(place) && is_walk(place, place)) {
              filed_.add(static_cast<int>(goals_.size()), place, place);
              goals_.push_back({place, is_corner && piece == 0});
            }
          }
        }
      }
    }
    links_.resize(goals_.size());
  }

  void link_goals() {
    constexpr std::size_t most_neighbours = 16;
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      std::vector<Candidate> others = near(goal, link_reach);
      others.resize(std::min(others.size(), most_neighbours));
      for (const Candidate& other : others) {
        if (!links_[goal].contains(other.to) && is_walk(at(goal), at(other.to))) {
          link(goal, other.to);
        }
      }
    }
  }

  /// Algorithm 4.2, but only where every link can still be walked. A goal that is merged away has
  /// no links.
  void merge_goals() {
    for (std::size_t kept = 0; kept < goals_.size(); ++kept) {
      for (const std::size_t gone : std::set(links_[kept])) {
        const Point middle = (at(kept) + at(gone)) * 0.5;
        const auto is_in_view = [&](std::size_t other) { return is_walk(middle, at(other)); };
        if (between(kept, gone) > town_.settings.merge ||
            !std::ranges::all_of(links_[kept], is_in_view) ||
            !std::ranges::all_of(links_[gone], is_in_view)) {
          continue;
        }
        goals_[kept] = {middle, goals_[kept].is_corner || goals_[gone].is_corner};
        for (const std::size_t other : std::exchange(links_[gone], {})) {
          links_[other].erase(gone);
          if (other != kept) {
            link(kept, other);
          }
        }
      }
    }
  }

  /// Such a link would only double the traffic of the two beside it.
  void drop_parallel_links() {
    for (std::size_t a = 0; a < goals_.size(); ++a) {
      for (const std::size_t b : std::set(links_[a])) {
        if (std::ranges::any_of(links_[a], [&](std::size_t by) {
              return links_[by].contains(b) &&
                     between(a, by) + between(by, b) < 1.3 * between(a, b);
            })) {
          links_[a].erase(b);
          links_[b].erase(a);
        }
      }
    }
  }

  /// Over the links, to all within `range`.
  [[nodiscard]] std::map<std::size_t, double> walks_from(std::size_t start, double range) const {
    std::map<std::size_t, double> lengths;
    std::priority_queue<std::pair<double, std::size_t>, std::vector<std::pair<double, std::size_t>>,
                        std::greater<>>
        front;
    for (front.emplace(0, start); !front.empty() && front.top().first <= range;) {
      const auto [length, goal] = front.top();
      front.pop();
      if (lengths.emplace(goal, length).second) {
        for (const std::size_t next : links_[goal]) {
          front.emplace(length + between(goal, next), next);
        }
      }
    }
    return lengths;
  }

  [[nodiscard]] bool crosses_one_road(const Candidate& way) const {
    return !links_[way.to].empty() && town_.kerbs.cuts(at(way.from), at(way.to)).size() == 2 &&
           town_.walls.clearance(at(way.from), at(way.to), 1) >= 2 * least_clearance;
  }

  bool add_crossing(const Candidate& way) {
    bool meets_another = false;
    const Point inset = (at(way.to) - at(way.from)) * 0.01;
    crossed_.for_each_near(at(way.from), at(way.to), 0, [&](int index) {
      const Candidate& other = crossings_[static_cast<std::size_t>(index)];
      meets_another = meets_another || cut_of(at(way.from) + inset, at(way.to) - inset,
                                              at(other.from), at(other.to));
    });
    if (!meets_another) {
      crossed_.add(static_cast<int>(crossings_.size()), at(way.from), at(way.to));
      crossings_.push_back(way);
      link(way.from, way.to);
    }
    return !meets_another;
  }

  /// The shortest first, and at most two from a corner.
  void cross_at_corners() {
    constexpr std::size_t most_offers = 4;
    std::vector<Candidate> offers;
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      if (!goals_[goal].is_corner || links_[goal].empty()) {
        continue;
      }
      const std::map<std::size_t, double> walks = walks_from(goal, detour * longest_crossing);
      const std::size_t enough = offers.size() + most_offers;
      for (const Candidate& way : near(goal, longest_crossing)) {
        const auto walk = walks.find(way.to);
        if (offers.size() < enough &&
            (walk == walks.end() || walk->second > detour * way.length + goal_spacing) &&
            crosses_one_road(way)) {
          offers.push_back(way);
        }
      }
    }
    std::ranges::sort(offers);
    std::vector<int> counts(goals_.size());
    for (const Candidate& way : offers) {
      if (counts[way.from] < 2 && counts[way.to] < 2 &&
          !walks_from(way.from, detour * way.length + goal_spacing / 2).contains(way.to) &&
          add_crossing(way)) {
        ++counts[way.from];
        ++counts[way.to];
      }
    }
  }

  /// Returns the root of the largest too.
  [[nodiscard]] std::pair<world::Sets, std::size_t> find_parts() const {
    world::Sets parts(goals_.size());
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      for (const std::size_t other : links_[goal]) {
        parts.join(goal, other);
      }
    }
    std::vector<int> sizes(goals_.size());
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      ++sizes[parts.root(goal)];
    }
    return {std::move(parts), std::ranges::max_element(sizes) - sizes.begin()};
  }

  void join_islands() {
    constexpr int rounds = 3, tries = 6;
    for (int round = 0; round < rounds; ++round) {
      auto [parts, largest] = find_parts();
      std::vector<Candidate> offers;
      for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
        int left = links_[goal].empty() || parts.root(goal) == largest ? 0 : tries;
        for (const Candidate& way :
             left > 0 ? near(goal, longest_bridge) : std::vector<Candidate>{}) {
          if (parts.root(way.to) != parts.root(goal) && !links_[way.to].empty() && left-- > 0 &&
              crosses_one_road(way)) {
            offers.push_back(way);
          }
        }
      }
      std::ranges::sort(offers);
      const std::size_t before = crossings_.size();
      for (const Candidate& way : offers) {
        if (parts.root(way.from) != parts.root(way.to) && add_crossing(way)) {
          parts.join(way.from, way.to);
        }
      }
      if (crossings_.size() == before) {
        return;
      }
    }
  }

  [[nodiscard]] Streets largest_part() const {
    auto [parts, largest] = find_parts();
    Streets streets;
    std::vector<int> numbers(goals_.size(), -1);
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      if (parts.root(goal) == largest && !links_[goal].empty()) {
        numbers[goal] = static_cast<int>(streets.goals.size());
        streets.goals.push_back(goals_[goal]);
      }
    }
    for (std::size_t a = 0; a < goals_.size(); ++a) {
      for (auto b = links_[a].upper_bound(a); numbers[a] >= 0 && b != links_[a].end(); ++b) {
        Streets::Link link{numbers[a], numbers[*b],
                           town_.kerbs.clearance(at(a), at(*b), town_.settings.pavement)};
        if (const std::vector<double> cuts = town_.kerbs.cuts(at(a), at(*b)); cuts.size() == 2) {
          link.half_width = town_.walls.clearance(at(a), at(*b), town_.settings.crossing / 2);
          link.crossing = static_cast<int>(streets.crossings.size());
          streets.crossings.push_back({at(a) + (at(*b) - at(a)) * cuts[0],
                                       at(a) + (at(*b) - at(a)) * cuts[1], 2 * link.half_width});
        }
        streets.links.push_back(link);
      }
    }
    return streets;
  }

  const Town& town_;
  std::vector<Streets::Goal> goals_;
  std::vector<std::set<std::size_t>> links_;
  std::vector<Candidate> crossings_;
  Squares filed_, crossed_;  ///< Goals where they first were, and crossings.
};

}  // namespace

Town::Town(const overlay::Polygons& open_ground, const overlay::Polygons& solid,
           const CitySettings& given)
    : open(open_ground),
      settings(given),
      box(overlay::box_of(open)),
      pavements(overlay::common(open, overlay::grown(solid, given.pavement))),
      middles(overlay::simplified(overlay::grown(solid, given.pavement / 2), given.pavement / 4)),
      walls(open, box),
      kerbs(pavements, box) {}

Streets lay_out(const Town& town) {
  return town.pavements.empty() ? Streets{} : Layout(town).run();
}

overlay::Polygons walkable_of(const Town& town, Streets& streets) {
  overlay::Polygons parts = town.pavements;
  for (const Streets::Link& link : streets.links) {
    if (link.crossing >= 0) {
      const Point a = streets.goals[static_cast<std::size_t>(link.from)].place;
      const Point b = streets.goals[static_cast<std::size_t>(link.to)].place;
      const Point aside = left_of(b - a) * (link.half_width / distance(a, b));
      parts.push_back({{{a - aside, b - aside, b + aside, a + aside}}});
    }
  }
  overlay::Polygons kept;
  for (world::Polygon& part : overlay::united(std::move(parts))) {
    (world::Region({&part, 1}).contains(streets.goals[0].place) ? kept : streets.cut_off)
        .push_back(std::move(part));
  }
  return kept;
}

void add_entrances(const Town& town, const std::vector<Point>& given, Streets& streets) {
  constexpr double doorstep = 0.45;
  Squares filed(town.box, link_reach);
  for (std::size_t goal = 0; goal < streets.goals.size(); ++goal) {
    filed.add(static_cast<int>(goal), streets.goals[goal].place, streets.goals[goal].place);
  }
  const auto attach = [&](Streets::Goal& goal, Point door) {
    const Point step = door + (goal.place - door) * (doorstep / distance(goal.place, door));
    const bool serves = !goal.entrance && town.kerbs.clearance(goal.place, step, 1) > doorstep / 2;
    goal.entrance = serves ? step : goal.entrance;
    return serves;
  };
  int attached = 0;
  for (const Point entrance : given) {
    const Point door = town.walls.nearest(entrance, 1).value_or(entrance);
    std::vector<std::pair<double, std::size_t>> goals;
    filed.for_each_near(door, door, goal_spacing, [&](int goal) {
      goals.emplace_back(distance(door, streets.goals[static_cast<std::size_t>(goal)].place), goal);
    });
    std::ranges::sort(goals);
    attached += std::ranges::any_of(goals,
                                    [&](const auto& goal) {
                                      return goal.first > 0 && goal.first < goal_spacing &&
                                             attach(streets.goals[goal.second], door);
                                    })
                    ? 1
                    : 0;
  }
  // One to a few hundred metres of pavement would keep people walking for too long.
  constexpr std::size_t most_goals_for_each = 20;
  if (static_cast<std::size_t>(attached) * most_goals_for_each >= streets.goals.size()) {
    return;
  }
  bool is_next = true;
  for (Streets::Goal& goal : streets.goals) {
    if (const auto door = town.walls.nearest(goal.place, town.settings.pavement);
        door && !goal.is_corner) {
      is_next = !(is_next && attach(goal, *door));
    }
  }
}

}  // namespace throng::scene
