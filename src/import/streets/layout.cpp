#include "import/streets/layout.hpp"

#include <map>
#include <queue>
#include <set>
#include <utility>

#include "import/streets/entrances.hpp"
#include "import/streets/goals.hpp"
#include "world/sets.hpp"

namespace throng::imports {
namespace {

using world::Point;

/// Goals in view of each other are linked up to this far apart. Metres.
constexpr double link_reach = 14;
/// At a corner, and to a block that would else be an island. Metres.
constexpr double longest_crossing = 40, longest_bridge = 100;
/// A crossing is laid where the way round is this many times as long. That is well above 1.4, the
/// gain from cutting across a junction.
constexpr double detour = 2.5;

class Layout {
 public:
  Layout(const Town& town, Goals goals)
      : town_(town),
        goals_(std::move(goals.all)),
        mapped_(std::move(goals.crossings)),
        fixed_(goals.at_kerbs),
        filed_(town.box, link_reach),
        crossed_(town.box, link_reach) {}

  Streets run() && {
    file_goals();
    link_goals();
    merge_goals();
    drop_parallel_links();
    cross_where_mapped();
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

  void file_goals() {
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      filed_.add(static_cast<int>(goal), at(goal), at(goal));
    }
    links_.resize(goals_.size());
  }

  void link_goals() {
    constexpr std::size_t most_neighbours = 16;
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      std::vector<Candidate> others = near(goal, link_reach);
      others.resize(std::min(others.size(), most_neighbours));
      for (const Candidate& other : others) {
        if (!links_[goal].contains(other.to) && town_.is_walk(at(goal), at(other.to))) {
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
        const Point middle = kept < fixed_ ? at(kept) : (at(kept) + at(gone)) * 0.5;
        const auto is_in_view = [&](std::size_t other) { return town_.is_walk(middle, at(other)); };
        if (gone < fixed_ || between(kept, gone) > town_.settings.merge ||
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

  void cross_where_mapped() {
    for (const auto& [from, to] : mapped_) {
      add_crossing({between(from, to), from, to});
    }
  }

  /// Where roads are mapped, one that is near must be crossed nearly at a right angle.
  [[nodiscard]] bool suits_the_roads(const Candidate& way) const {
    const auto cuts = town_.roads.cuts(at(way.from), at(way.to));
    return cuts.empty()
               ? !town_.roads.nearest(at(way.from), longest_crossing / 2)
               : std::ranges::all_of(cuts, [&](const Outlines::Cut& cut) {
                   return std::abs(dot(cut.edge->way(), direction(at(way.from), at(way.to)))) < 0.5;
                 });
  }

  /// Among mapped ways, a scrap of pavement is not worth a crossing, nor a path longer than itself.
  [[nodiscard]] bool is_worth_joining(const Candidate& way, int goals) const {
    constexpr int scrap = 4;
    return !town_.is_mapped ||
           (way.length <= goal_spacing * goals / 2 &&
            (goals > scrap || !town_.is_road_between(at(way.from), at(way.to))));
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
            crosses_one_road(way) && suits_the_roads(way)) {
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

  struct Parts {
    world::Sets sets;
    std::vector<int> sizes;  ///< By root.
    std::size_t largest;     ///< Its root.
  };

  [[nodiscard]] Parts find_parts() const {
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
    const auto largest = static_cast<std::size_t>(std::ranges::max_element(sizes) - sizes.begin());
    return {std::move(parts), std::move(sizes), largest};
  }

  void join_islands() {
    constexpr int rounds = 3, tries = 6;
    for (int round = 0; round < rounds; ++round) {
      auto [parts, sizes, largest] = find_parts();
      std::vector<Candidate> offers;
      for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
        int left = links_[goal].empty() || parts.root(goal) == largest ? 0 : tries;
        for (const Candidate& way :
             left > 0 ? near(goal, longest_bridge) : std::vector<Candidate>{}) {
          if (parts.root(way.to) != parts.root(goal) && !links_[way.to].empty() && left-- > 0 &&
              crosses_one_road(way) &&
              is_worth_joining(way, std::min(sizes[parts.root(goal)], sizes[parts.root(way.to)]))) {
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
    auto [parts, sizes, largest] = find_parts();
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
        if (const auto cuts = town_.kerbs.cuts(at(a), at(*b)); cuts.size() == 2) {
          link.half_width = town_.walls.clearance(at(a), at(*b), town_.settings.crossing / 2);
          if (mapped_.contains({a, *b}) || town_.is_road_between(at(a), at(*b))) {
            link.crossing = static_cast<int>(streets.crossings.size());
            streets.crossings.push_back({at(a) + (at(*b) - at(a)) * cuts[0].share,
                                         at(a) + (at(*b) - at(a)) * cuts[1].share,
                                         2 * link.half_width});
          }
        }
        add_link(link, streets);
      }
    }
    return streets;
  }

  /// A long path gets goals on the way, or those who start on it would see none.
  void add_link(Streets::Link link, Streets& streets) const {
    const Point from = streets.goals[static_cast<std::size_t>(link.from)].place;
    const Point to = streets.goals[static_cast<std::size_t>(link.to)].place;
    if (town_.is_mapped && link.crossing < 0 && distance(from, to) > 2 * goal_spacing) {
      const std::vector<Point> places = subdivided({from, to}, goal_spacing);
      for (std::size_t k = 1; k + 1 < places.size(); ++k) {
        const int next = static_cast<int>(streets.goals.size());
        streets.goals.push_back({places[k]});
        streets.links.push_back({std::exchange(link.from, next), next, link.half_width});
      }
    }
    streets.links.push_back(link);
  }

  const Town& town_;
  std::vector<Streets::Goal> goals_;
  std::set<std::pair<std::size_t, std::size_t>> mapped_;
  std::size_t fixed_;  ///< The first so many goals stay where they are.
  std::vector<std::set<std::size_t>> links_;
  std::vector<Candidate> crossings_;
  Squares filed_, crossed_;  ///< Goals where they first were, and crossings.
};

}  // namespace

Streets lay_out(const Town& town) {
  return town.pavements.area.empty() ? Streets{} : Layout(town, find_goals(town)).run();
}

world::Polygons walkable_of(const Town& town, Streets& streets) {
  world::Polygons parts = town.pavements.area;
  const world::Region paved(parts);
  for (const Streets::Link& link : streets.links) {
    const Point a = streets.goals[static_cast<std::size_t>(link.from)].place;
    const Point b = streets.goals[static_cast<std::size_t>(link.to)].place;
    if (link.crossing >= 0) {
      parts.push_back(strip(a, b, link.half_width));
    } else if (!town.kerbs.cuts(a, b).empty() || !paved.contains(a)) {
      const Point overlap = direction(a, b) * 0.1;
      parts.push_back(strip(a - overlap, b + overlap, link.half_width));
    }
  }
  std::ranges::move(paths_to_entrances(town, streets), std::back_inserter(parts));
  world::Polygons kept;
  for (world::Polygon& part : world::united(std::move(parts))) {
    (world::Region({&part, 1}).contains(streets.goals[0].place) ? kept : streets.cut_off)
        .push_back(std::move(part));
  }
  return kept;
}

}  // namespace throng::imports
