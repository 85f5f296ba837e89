#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "bake/roster.hpp"
#include "kernels/maths/random.hpp"
#include "kernels/state/tables.hpp"

namespace throng::bake {

/// Someone who stands in the scene at time 0.
struct Starter {
  kernels::Arrival who;
  kernels::Float2 place;
};

/// Those who share an entrance go in one after another, by `due` and then by id.
struct Booking {
  int due, id;
  int entrance;

  auto operator<=>(const Booking&) const = default;
};

/// The people of a crowd with a rate, who are booked only once they are nearly due. Later ids are
/// never due earlier.
struct Stream {
  int first_id, end_id;
  std::vector<int> entrances;
  bool draws_entrance;  ///< For each group. Otherwise people take them in turn.
};

/// Everyone in the scene, and when and where they enter.
struct People {
  std::vector<kernels::Profile> profiles;
  Roster roster;
  std::vector<Starter> starters;
  std::vector<kernels::Entrance> entrances;
  std::vector<kernels::Float2> places;
  std::vector<Booking> bookings;  ///< Sorted.
  std::vector<Stream> streams;
  std::set<std::size_t> reserves;  ///< The crowds whose people a program adds.
  /// How many are in crowds with a rate or a reserve: nothing is kept for each of them.
  std::int64_t open_ended = 0;

  [[nodiscard]] Booking booking(const Stream& stream, int id, std::uint64_t seed) const {
    const int turn = stream.draws_entrance ? kernels::random_bits(seed, kernels::Purpose::entry,
                                                                  roster.group(id).first, -1)
                                           : id - stream.first_id;
    return {roster.due(id), id,
            stream.entrances[static_cast<std::uint32_t>(turn) % stream.entrances.size()]};
  }

  /// Some of the places at which an entrance lets people in: there is one for each `turn`.
  [[nodiscard]] kernels::Float2 place_at(int entrance, int turn) const {
    const kernels::Entrance& way_in = entrances[static_cast<std::size_t>(entrance)];
    return way_in.places == 0
               ? way_in.own_place
               : places[static_cast<std::size_t>(way_in.first_place + turn % way_in.places)];
  }
};

}  // namespace throng::bake
