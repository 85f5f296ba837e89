// A watershed of the distance to the nearest wall. Ground is flooded from the middles of rooms
// outwards, and two floods stay apart if they meet at a door, or at a neck that is much narrower
// than both.
#include "nav/cells.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "world/sets.hpp"

namespace throng::nav {
namespace {

/// A neck has at most this share of the clearance of either side, and at most so much. A pocket
/// with less than the third is no room. Metres.
constexpr float neck_share = 0.68F, widest_neck = 1.6F, least_room = 0.6F;
/// A wider one is no use as a portal, which counts as a point in plans. Metres.
constexpr float widest_passage = 8;

using world::Sets;

class Flood {
 public:
  Flood(const world::Ground& ground, const Graph& graph, std::span<const kernels::Segment> doors)
      : graph_(graph), heights_(graph.size()), sets_(graph.size()) {
    for (std::size_t node = 0; node < graph.size(); ++node) {
      heights_[node] =
          graph.usable(node) ? ground.clearance(graph.place(node), world::Ground::max_range) : -1;
    }
    for (std::size_t door = 0; door < doors.size(); ++door) {
      cut(doors[door], static_cast<int>(door));
    }
    peaks_ = heights_;
    list_neighbours();
  }

  Cells run(std::span<const Disc> dangers) && {
    std::vector<std::size_t> order;
    for (std::size_t node = 0; node < graph_.size(); ++node) {
      if (graph_.usable(node)) {
        order.push_back(node);
      }
    }
    std::ranges::stable_sort(order, std::greater{},
                             [&](std::size_t node) { return heights_[node]; });
    for (const std::size_t node : order) {
      flood(node);
    }
    Cells cells{0, std::vector<int>(graph_.size(), -1), {}};
    for (const std::size_t node : order) {
      int& number = cells.of_node[sets_.root(node)];
      number = number < 0 ? cells.count++ : number;
      cells.of_node[node] = number;
    }
    for (const Disc& danger : dangers) {
      set_apart(danger, cells);
    }
    find_portals(cells);
    return cells;
  }

 private:
  /// A node is on the side of the middle of the ground that it stands for, as its people are.
  void cut(const kernels::Segment& door, int number) {
    const Float2 start{door.ax, door.ay};
    const Float2 along = Float2{door.bx, door.by} - start;
    std::map<std::size_t, bool> is_left;
    world::for_each_square_near(
        door, world::Ground::max_range, graph_.shape.corner, graph_.tile, graph_.shape.tile_columns,
        graph_.tile_rows, [&](int column, int row) {
          graph_.for_each_in_tile(column, row, [&](std::size_t node) {
            is_left[node] = cross(along, graph_.middle_of(node, column, row) - start) > 0;
            heights_[node] =
                std::min(heights_[node], length(world::offset_from(door, graph_.place(node))));
          });
        });
    for (const auto& [node, side] : is_left) {
      for (int k = 0; k < kernels::links_per_node; ++k) {
        const auto other = is_left.find(graph_.link(node, k));
        if (other == is_left.end() || other->second == side) {
          continue;
        }
        const float share =
            dot((graph_.place(node) + graph_.place(other->first)) * 0.5F - start, along) *
            door.inverse_length2;
        if (share >= 0 && share <= 1) {
          door_of_[std::minmax(node, other->first)] = number;
          apart_[node].insert(other->first);
          apart_[other->first].insert(node);
        }
      }
    }
  }

  /// Links run one way where open and walled tiles meet, and a flood must run both.
  void list_neighbours() {
    const auto for_each_pair = [&](auto visit) {
      for (std::size_t node = 0; node < graph_.size(); ++node) {
        for (int k = 0; k < kernels::links_per_node; ++k) {
          if (const std::size_t other = graph_.link(node, k); other != node) {
            visit(heights_[node] > heights_[other] ||
                          (heights_[node] == heights_[other] && node < other)
                      ? std::pair(other, node)
                      : std::pair(node, other));
          }
        }
      }
    };
    first_higher_.assign(graph_.size() + 1, 0);
    for_each_pair([&](auto pair) { ++first_higher_[pair.first]; });
    std::partial_sum(first_higher_.begin(), first_higher_.end(), first_higher_.begin());
    higher_.resize(first_higher_.back());
    for_each_pair(
        [&](auto pair) { higher_[--first_higher_[pair.first]] = static_cast<int>(pair.second); });
  }

  void flood(std::size_t node) {
    const std::span higher(higher_.data() + first_higher_[node],
                           higher_.data() + first_higher_[node + 1]);
    std::ranges::sort(higher, {}, [&](int other) {
      return std::pair(-heights_[static_cast<std::size_t>(other)], other);
    });
    const float height = heights_[node];
    for (const int other : higher) {
      const std::size_t mine = sets_.root(node);
      const std::size_t theirs = sets_.root(static_cast<std::size_t>(other));
      const float smaller = std::min(peaks_[mine], peaks_[theirs]);
      const bool is_neck =
          height < neck_share * smaller && height <= widest_neck && smaller >= least_room;
      if (mine != theirs && !is_neck && !has_door_between(mine, theirs)) {
        merge(mine, theirs);
      }
    }
  }

  bool has_door_between(std::size_t a, std::size_t b) {
    const auto of_a = apart_.find(a);
    const auto of_b = apart_.find(b);
    if (of_a == apart_.end() || of_b == apart_.end()) {
      return false;
    }
    const bool a_has_fewer = of_a->second.size() < of_b->second.size();
    return std::ranges::any_of((a_has_fewer ? of_a : of_b)->second, [&](std::size_t node) {
      return sets_.root(node) == (a_has_fewer ? b : a);
    });
  }

  void merge(std::size_t from, std::size_t into) {
    sets_.join(from, into);
    peaks_[into] = std::max(peaks_[into], peaks_[from]);
    if (const auto barred = apart_.find(from); barred != apart_.end()) {
      apart_[into].merge(barred->second);
      apart_.erase(barred);
    }
  }

  /// Where the disc bars a passage of a cell, it becomes a cell of its own.
  void set_apart(const Disc& disc, Cells& cells) const {
    const auto is_in = [&](std::size_t node) {
      return length(graph_.place(node) - disc.centre) < disc.radius;
    };
    std::map<int, std::vector<std::size_t>> covered;
    std::map<int, std::vector<Float2>> rims;
    for (std::size_t node = 0; node < graph_.size(); ++node) {
      if (const int cell = cells.of_node[node]; cell >= 0 && is_in(node)) {
        covered[cell].push_back(node);
        for (int k = 0; k < kernels::links_per_node; ++k) {
          if (const std::size_t other = graph_.link(node, k);
              cells.of_node[other] == cell && !is_in(other)) {
            rims[cell].push_back(graph_.place(other));
          }
        }
      }
    }
    for (const auto& entry : rims) {
      const std::vector<Float2>& rim = entry.second;
      const auto mouths = clusters_of(rim, graph_.tile);
      const auto is_narrow = [&](const std::vector<std::size_t>& mouth) {
        return std::ranges::all_of(
            mouth, [&](std::size_t k) { return length(rim[k] - rim[mouth[0]]) < widest_passage; });
      };
      if (mouths.size() > 1 && std::ranges::all_of(mouths, is_narrow)) {
        for (const std::size_t node : covered[entry.first]) {
          cells.of_node[node] = cells.count;
        }
        ++cells.count;
      }
    }
  }

  void find_portals(Cells& cells) const {
    std::map<std::tuple<int, int, int>, std::vector<std::pair<std::size_t, std::size_t>>> borders;
    for (std::size_t node = 0; node < graph_.size(); ++node) {
      for (int k = 0; k < kernels::links_per_node; ++k) {
        if (const std::size_t other = graph_.link(node, k);
            cells.of_node[node] != cells.of_node[other]) {
          const auto door = door_of_.find(std::minmax(node, other));
          borders[{cells.of_node[node], cells.of_node[other],
                   door == door_of_.end() ? -1 : door->second}]
              .emplace_back(node, other);
        }
      }
    }
    for (const auto& [key, links] : borders) {
      std::vector<Float2> places;
      for (const auto& link : links) {
        places.push_back(graph_.place(link.first));
      }
      for (const std::vector<std::size_t>& cluster : clusters_of(places, graph_.tile)) {
        Portal& portal = cells.portals.emplace_back(
            Portal{std::get<0>(key), std::get<1>(key), std::get<2>(key), {}});
        for (const std::size_t k : cluster) {
          portal.links.push_back(links[k]);
        }
      }
    }
  }

  const Graph& graph_;
  std::vector<float> heights_, peaks_;  ///< The second is by root.
  Sets sets_;
  std::vector<std::size_t> first_higher_;
  std::vector<int> higher_;  ///< The neighbours that are flooded first.
  std::map<std::pair<std::size_t, std::size_t>, int> door_of_;
  std::map<std::size_t, std::set<std::size_t>> apart_;  ///< By root: the nodes across its doors.
};

}  // namespace

Cells find_cells(const world::Ground& ground, const Graph& graph,
                 std::span<const kernels::Segment> doors, std::span<const Disc> dangers) {
  return Flood(ground, graph, doors).run(dangers);
}

std::vector<std::vector<std::size_t>> clusters_of(const std::vector<Float2>& points, float gap) {
  Sets sets(points.size());
  std::map<std::pair<int, int>, std::size_t> squares;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const std::pair square(static_cast<int>(std::floor(points[k].x / gap)),
                           static_cast<int>(std::floor(points[k].y / gap)));
    squares.try_emplace(square, k);
    for (int around = 0; around < 9; ++around) {
      if (const auto near =
              squares.find({square.first + around % 3 - 1, square.second + around / 3 - 1});
          near != squares.end()) {
        sets.join(near->second, k);
      }
    }
  }
  std::map<std::size_t, std::size_t> numbers;
  std::vector<std::vector<std::size_t>> clusters;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const std::size_t number = numbers.try_emplace(sets.root(k), numbers.size()).first->second;
    clusters.resize(numbers.size());
    clusters[number].push_back(k);
  }
  return clusters;
}

}  // namespace throng::nav
