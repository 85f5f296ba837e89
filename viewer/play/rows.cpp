#include "viewer/play/rows.hpp"

#include <algorithm>

namespace throng::viewer {

void Rows::resize(std::size_t count) {
  instances.resize(count);
  ids.resize(count);
  if (count < instances.capacity() / 4) {
    instances.shrink_to_fit();
    ids.shrink_to_fit();
  }
}

void Rows::deal(const Frame& frame, Point origin, std::span<const std::int32_t> earlier_ids) {
  const std::vector<Person>& people = frame.people;
  resize(std::max(people.size(), earlier_ids.size()));
  std::ranges::fill(ids, nobody);
  std::vector<bool> has_row(people.size());
  std::size_t used = 0;
  const auto seat = [&](std::size_t person, std::size_t row) {
    instances[row] = to_instance(people[person], origin);
    ids[row] = people[person].id;
    has_row[person] = true;
    used = std::max(used, row + 1);
  };

  auto next = people.begin();
  for (std::size_t row = 0; row < earlier_ids.size(); ++row) {
    const std::int32_t id = earlier_ids[row];
    if (id == nobody) continue;
    // Rows are mostly in order of id, which spares the search.
    if (next == people.end() || next->id != id)
      next = std::ranges::lower_bound(people, id, {}, &Person::id);
    if (next != people.end() && next->id == id)
      seat(static_cast<std::size_t>(next++ - people.begin()), row);
  }
  for (std::size_t person = 0, row = 0; person < people.size(); ++person) {
    if (has_row[person]) continue;
    while (ids[row] != nobody) ++row;
    seat(person, row);
  }
  resize(used);
}

}  // namespace throng::viewer
