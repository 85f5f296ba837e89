#include "engine/checkpoint/format1.hpp"

#include <algorithm>
#include <tuple>

#include "bake/common.hpp"
#include "base/limits.hpp"
#include "engine/feature_state.hpp"

namespace throng::engine::format1 {
namespace {

using bake::at;

/// The queues in the format's order: those of areas with a rate and of reserves, and then those of
/// crowds that start late, both by id; then those of single places, by y and x.
std::vector<std::vector<bake::Booking>> queues_of(const bake::Baked& scene) {
  const bake::People& people = scene.people;
  std::vector<std::vector<bake::Booking>> queues(people.entrances.size());
  for (const bake::Booking& booking : people.bookings) {
    at(queues, booking.entrance).push_back(booking);
  }
  for (const bake::Stream& stream : people.streams) {
    for (int id = stream.first_id; id < stream.end_id; ++id) {
      const bake::Booking booking = people.booking(stream, id, scene.info.seed);
      at(queues, booking.entrance).push_back(booking);
    }
  }
  for (const std::size_t crowd : people.reserves) {
    const CrowdInfo& info = scene.info.crowds[crowd];
    for (auto id = static_cast<int>(info.first_id); id < info.first_id + info.people; ++id) {
      queues.push_back({{kernels::never, id, -1}});
    }
  }
  std::erase_if(queues, [](const auto& queue) { return queue.empty(); });
  std::ranges::for_each(queues, std::ranges::sort);
  std::ranges::sort(queues, {}, [&](const std::vector<bake::Booking>& queue) {
    const bake::Booking& first = queue.front();
    if (first.entrance < 0) {
      return std::tuple(0, 0.0F, 0.0F, first.id);
    }
    const kernels::Entrance& entrance = at(people.entrances, first.entrance);
    return entrance.places > 0
               ? std::tuple(entrance.has_own_place, 0.0F, 0.0F, first.id)
               : std::tuple(2, entrance.own_place.y, entrance.own_place.x, first.id);
  });
  return queues;
}

/// For a file from a bake with other ways. People find their way afresh. They keep what they
/// know, but for cells, if those differ too.
void forget_ways(const CheckpointReader& file, const bake::Minds& rules, bake::MindState& state) {
  const std::size_t least = 1 + static_cast<std::size_t>(rules.door_words);
  const auto words = static_cast<std::size_t>(rules.words);
  const std::size_t saved = file.get<int>("truth", least, least + limits::ways).size();
  const std::vector<int> known = file.get<int>("known", state.minds.size() * saved);
  for (std::size_t id = 0; id < state.minds.size(); ++id) {
    std::copy_n(&known[id * saved], saved == words ? words : least, &state.known[id * words]);
    kernels::Mind& mind = state.minds[id];
    mind.way = mind.cell = mind.destination = mind.spurned = -1;
    state.orders[id].course = std::min<int>(state.orders[id].course, kernels::Order::by_leg);
  }
}

}  // namespace

void complete(const CheckpointReader& file, const bake::Baked& scene, Attendance& attendance) {
  const std::vector<std::vector<bake::Booking>> queues = queues_of(scene);
  // Each indexes the arrivals of all queues in a row.
  const std::vector<int> heads = file.get<int>("queue_heads", queues.size());
  for (std::size_t crowd = 0; crowd < attendance.reached.size(); ++crowd) {
    if (!scene.people.reserves.contains(crowd)) {
      attendance.reached[crowd] = static_cast<int>(scene.info.crowds[crowd].people);
    }
  }
  attendance.outside.clear();
  std::vector<int> ids;
  int first = 0;
  for (std::size_t k = 0; k < queues.size(); ++k) {
    file.require(heads[k] >= first && heads[k] - first <= bake::size_of(queues[k]), "queue_heads");
    for (auto who = queues[k].begin() + (heads[k] - first); who != queues[k].end(); ++who) {
      if (attendance.has_entered(scene, who->id)) {
        ids.push_back(who->id);
      }
    }
    first += bake::size_of(queues[k]);
  }
  std::ranges::sort(ids);
  std::erase_if(attendance.additions, [&](const Addition& addition) {
    return !std::ranges::binary_search(ids, addition.id);
  });
  attendance.outside = std::move(ids);
}

bake::FeatureState get_features(const CheckpointReader& file, const bake::Baked& scene) {
  bake::FeatureState features = scene.first_features(ids_with_tables(scene));
  bake::MindState& minds = features.mind_state;
  const bool has_other_ways = !minds.minds.empty() && file.count("way_loads") != minds.load.size();
  bake::for_each_table(
      [&](const std::string& name, auto& table) {
        const bool is_derived = name == "truth" || name == "holders" || name == "place_states";
        if (!is_derived && !(has_other_ways && (name.starts_with("way_") || name == "known"))) {
          get_words(file, name, table);
        }
      },
      features);
  if (has_other_ways) {
    forget_ways(file, scene.minds, minds);
  }
  return features;
}

}  // namespace throng::engine::format1
