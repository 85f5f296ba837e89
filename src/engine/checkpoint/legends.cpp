#include "engine/checkpoint/legends.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "bake/common.hpp"
#include "base/limits.hpp"
#include "engine/checkpoint/fields.hpp"

namespace throng::engine {
namespace {

using bake::at;
using bake::size_of;
using kernels::bits_per_word;
using kernels::Float2;
using kernels::Walk;

/// Somewhere in a cell, and the radius of the bodies whose cell it is.
struct Landmark {
  Float2 place = {0, 0};
  float radius = 0;
};

template <class Field>
void landmark_fields(Field field) {
  field("cell.place", &Landmark::place);
  field("cell.radius", &Landmark::radius);
}

/// The node nearest to the middle of each, which is the least likely to be in another.
std::vector<Landmark> landmarks_of(const bake::Baked& scene) {
  const bake::Ways& ways = scene.minds.ways;
  const auto for_each_node = [&](auto visit) {
    for (std::size_t index = 0; index < ways.rooms.size(); ++index) {
      const nav::Graph& graph = scene.routes.graphs[index].graph;
      const std::vector<int>& cells = ways.rooms[index].cells;
      for (std::size_t node = 0; node < cells.size(); ++node) {
        if (cells[node] >= 0) visit(cells[node], Landmark{graph.place(node), graph.radius});
      }
    }
  };
  const auto cells = static_cast<std::size_t>(ways.cell_count());
  std::vector<world::Point> sums(cells);
  std::vector<int> counts(cells);
  for_each_node([&](int cell, Landmark node) {
    at(sums, cell) = at(sums, cell) + world::Point{node.place.x, node.place.y};
    ++at(counts, cell);
  });
  std::vector<Landmark> landmarks(cells);
  for_each_node([&](int cell, Landmark node) {
    const Float2 middle = world::to_floats(at(sums, cell) * (1.0 / at(counts, cell)));
    Landmark& best = at(landmarks, cell);
    if (best.radius == 0 || length(node.place - middle) < length(best.place - middle)) best = node;
  });
  return landmarks;
}

/// Those of the graphs for that radius.
std::vector<int> cells_at(const bake::Baked& scene, const Landmark& landmark) {
  std::vector<int> cells;
  for (std::size_t index = 0; index < scene.minds.ways.rooms.size(); ++index) {
    const nav::Graph& graph = scene.routes.graphs[index].graph;
    const std::vector<int>& by_node = scene.minds.ways.rooms[index].cells;
    if (!by_node.empty() && graph.radius == landmark.radius &&
        scene.ground.contains(landmark.place) &&
        by_node[graph.node_at(on_ground(landmark.place))] >= 0) {
      cells.push_back(by_node[graph.node_at(on_ground(landmark.place))]);
    }
  }
  return cells;
}

template <class Field>
void walk_fields(Field field) {
  field("walk.goal", &Walk::goal);
  // Which of the links from the last corner to the goal, or -1.
  field("walk.link", &Walk::link);
  for (std::size_t k = 0; k < std::size(Walk{}.past); ++k) {
    field(
        part_name("walk.past", k), [k](auto& walk) -> auto& { return walk.past[k]; });
  }
  field("walk.hops", &Walk::hops);
  field("walk.walked", &Walk::walked);
  field("walk.mode", &Walk::mode);
  field("walk.form", &Walk::form);
  field("walk.aim", &Walk::aim);
}

std::vector<int> links_walked(const bake::Streets& streets, const Walk& walk) {
  std::vector<int> links;
  if (walk.past[0] >= 0) {
    const kernels::Corner& from = at(streets.corners, walk.past[0]);
    for (int link = from.first_link; link < from.first_link + from.links; ++link) {
      if (at(streets.links, link).to == walk.goal) links.push_back(link);
    }
  }
  return links;
}

/// For each of `old`, the nearest corner within a metre, or -1.
std::vector<int> corners_at(const bake::Streets& streets, const std::vector<kernels::Corner>& old) {
  std::multimap<std::pair<float, float>, int> by_square;
  for (int k = 0; k < size_of(streets.corners); ++k) {
    const Float2 place = at(streets.corners, k).place;
    by_square.emplace(std::pair(std::floor(place.x), std::floor(place.y)), k);
  }
  std::vector<int> found;
  for (const kernels::Corner& corner : old) {
    int nearest = -1;
    float least = 1;
    for (const float x : {-1.0F, 0.0F, 1.0F}) {
      for (const float y : {-1.0F, 0.0F, 1.0F}) {
        auto [entry, end] =
            by_square.equal_range({std::floor(corner.place.x) + x, std::floor(corner.place.y) + y});
        for (; entry != end; ++entry) {
          const float distance = length(at(streets.corners, entry->second).place - corner.place);
          nearest = distance < least ? entry->second : nearest;
          least = std::min(least, distance);
        }
      }
    }
    found.push_back(nearest);
  }
  return found;
}

}  // namespace

void put_known_cells(CheckpointWriter& file, const bake::Baked& scene,
                     const std::vector<int>& known) {
  const bake::Minds& minds = scene.minds;
  if (minds.words == 1 + minds.door_words) {
    return;
  }
  const std::vector<Landmark> landmarks = landmarks_of(scene);
  landmark_fields(field_writer(file, landmarks));
  std::vector<int> words;
  for (auto person = known.begin(); person != known.end(); person += minds.words) {
    words.insert(words.end(), person + 1 + minds.door_words, person + minds.words);
  }
  file.put("known.cells", words);
}

void get_known_cells(const CheckpointReader& file, const bake::Baked& scene, bool has_same_bake,
                     std::vector<int>& known) {
  const bake::Minds& minds = scene.minds;
  const int first = 1 + minds.door_words;
  if (minds.words == first || !file.has("known.cells")) {
    return;
  }
  file.require(file.count("cell.radius") <= limits::ways, "cell.radius");
  std::vector<Landmark> landmarks(file.count("cell.radius"));
  landmark_fields(field_reader(file, landmarks));
  file.require(!has_same_bake || size_of(landmarks) == minds.ways.cell_count(), "cell.radius");
  std::vector<std::vector<int>> cells;
  for (const Landmark& landmark : landmarks) {
    cells.push_back(has_same_bake ? std::vector{size_of(cells)} : cells_at(scene, landmark));
  }
  const auto each = static_cast<std::size_t>(minds.words);
  const std::size_t saved_each = (landmarks.size() + bits_per_word - 1) / bits_per_word;
  const auto saved = file.get<int>("known.cells", known.size() / each * saved_each);
  for (std::size_t word = 0; word < saved.size(); ++word) {
    int* const own = &known[word / saved_each * each] + first;
    const std::size_t first_cell = word % saved_each * bits_per_word;
    for (std::size_t bit = 0; saved[word] != 0 && bit < bits_per_word; ++bit) {
      if ((saved[word] >> bit & 1) == 0) continue;
      file.require(first_cell + bit < cells.size(), "known.cells");
      for (const int cell : cells[first_cell + bit]) {
        own[cell / bits_per_word] |= 1 << cell % bits_per_word;
      }
    }
  }
}

void put_walks(CheckpointWriter& file, const bake::Streets& streets, std::vector<Walk> walks) {
  for (Walk& walk : walks) {
    if (walk.link >= 0) {
      const std::vector<int> links = links_walked(streets, walk);
      walk.link = static_cast<int>(std::ranges::find(links, walk.link) - links.begin());
    }
  }
  walk_fields(field_writer(file, walks));
  field_writer(file, streets.corners)("corner", &kernels::Corner::place);
}

void get_walks(const CheckpointReader& file, const bake::Streets& streets, bool has_same_bake,
               std::vector<Walk>& walks) {
  walk_fields(field_reader(file, walks));
  file.require(file.count("corner.x") <= 4 * streets.corners.size() + 1000, "corner.x");
  std::vector<kernels::Corner> old(has_same_bake ? 0 : file.count("corner.x"));
  field_reader(file, old)("corner", &kernels::Corner::place);
  const std::vector<int> corners = corners_at(streets, old);
  const int count = has_same_bake ? size_of(streets.corners) : size_of(old);
  const auto renumber = [&](int& corner) {
    file.require(corner >= -1 && corner < count, "walk.goal");
    corner = has_same_bake || corner < 0 ? corner : at(corners, corner);
  };
  for (Walk& walk : walks) {
    renumber(walk.goal);
    std::ranges::for_each(walk.past, renumber);
    if (walk.link < 0) continue;
    const std::vector<int> links = links_walked(streets, walk);
    if (walk.link < size_of(links)) {
      walk.link = at(links, walk.link);
    } else {
      walk = {.hops = walk.hops, .walked = walk.walked, .form = walk.form};
    }
  }
}

}  // namespace throng::engine
