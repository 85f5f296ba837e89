#include "engine/population.hpp"

#include <algorithm>
#include <numeric>
#include <ranges>

#include "bake/common.hpp"

namespace throng::engine {
namespace {

using bake::at;
using bake::Booking;
using bake::size_of;

/// While nobody is due, a back end still gets this often the chance to give memory back.
constexpr int longest_window = 256;

}  // namespace

Population::Population(const bake::Baked& scene, Slack slack)
    : scene_(scene), people_(scene.people), slack_(slack), added_(scene.info.crowds.size()) {
  for (const bake::Stream& stream : people_.streams) {
    next_ids_.push_back(stream.first_id);
  }
}

void Population::join(const Addition& addition) {
  lines_[~addition.id] = {{.own_place = addition.place}, {addition.id}, 0, 0, addition.due};
  added_then_ = (addition.due == last_addition_ ? added_then_ : 0) + 1;
  last_addition_ = addition.due;
}

int Population::add(std::size_t crowd, kernels::Float2 place, int step) {
  const int id = static_cast<int>(scene_.info.crowds[crowd].first_id) + added_[crowd];
  join({id, step, place});
  ++added_[crowd];
  return id;
}

void Population::join(std::vector<Booking> bookings) {
  std::ranges::sort(bookings);
  for (const Booking& booking : bookings) {
    lines_.try_emplace(booking.entrance, Line{at(people_.entrances, booking.entrance)})
        .first->second.ids.push_back(booking.id);
  }
}

int Population::first_due_after(const bake::Stream& stream, int step) const {
  const auto ids = std::views::iota(stream.first_id, stream.end_id);
  const auto later =
      std::ranges::partition_point(ids, [&](int id) { return people_.roster.due(id) <= step; });
  return stream.first_id + static_cast<int>(later - ids.begin());
}

void Population::book_until(int step) {
  std::vector<Booking> due;
  std::size_t next_booking = next_booking_;
  for (; next_booking < people_.bookings.size() && people_.bookings[next_booking].due < step;
       ++next_booking) {
    due.push_back(people_.bookings[next_booking]);
  }
  std::vector<int> next_ids = next_ids_;
  for (std::size_t k = 0; k < next_ids.size(); ++k) {
    const bake::Stream& stream = people_.streams[k];
    for (int& id = next_ids[k]; id < stream.end_id && people_.roster.due(id) < step; ++id) {
      due.push_back(people_.booking(stream, id, scene_.info.seed));
    }
  }
  join(std::move(due));
  next_booking_ = next_booking;
  next_ids_ = std::move(next_ids);
}

int Population::next_due() const {
  int due = next_booking_ < people_.bookings.size() ? people_.bookings[next_booking_].due
                                                    : kernels::never;
  for (std::size_t k = 0; k < next_ids_.size(); ++k) {
    if (next_ids_[k] < people_.streams[k].end_id) {
      due = std::min(due, people_.roster.due(next_ids_[k]));
    }
  }
  return due;
}

Window Population::window(int step) {
  book_until(step + slack_.steps);
  const auto is_light = [&] {
    std::size_t booked = 0;
    for (const auto& [key, line] : lines_) booked += line.ids.size() - line.first;
    return 2 * booked <= static_cast<std::size_t>(slack_.people);
  };
  // A trickle needs no wait in every few steps.
  for (int end = step + slack_.steps; end < step + longest_window && is_light();) {
    book_until(end += slack_.steps);
  }
  const bool takes_all = is_light();
  Window window;
  window.steps = std::min(next_due() - step, longest_window);
  window_lines_.clear();
  for (auto& [key, line] : lines_) {
    // A queue lets in one a step at most. Whoever has been in a window stays in them.
    std::span<const int> ids = std::span(line.ids).subspan(line.first);
    line.offered = std::max(line.offered, static_cast<std::size_t>(slack_.steps));
    if (!takes_all && ids.size() > line.offered) {
      ids = ids.first(line.offered);
      window.steps = std::min(window.steps, size_of(ids));
    }
    line.offered = ids.size();
    window.heads.push_back(size_of(window.arrivals));
    for (const int id : ids) {
      kernels::Arrival& who = window.arrivals.emplace_back(people_.roster.arrival(id));
      who.due = line.due >= 0 ? line.due : who.due;
    }
    window.queues.push_back({size_of(window.arrivals), line.entrance});
    window_lines_.push_back(key);
  }
  return window;
}

void Population::note_entries(const Window& window, std::span<const int> heads) {
  for (std::size_t queue = 0; queue < window.heads.size(); ++queue) {
    const auto found = lines_.find(window_lines_[queue]);
    Line& line = found->second;
    const auto entered = static_cast<std::size_t>(heads[queue] - window.heads[queue]);
    line.first += entered;
    line.offered -= entered;
    if (line.first == line.ids.size()) {
      lines_.erase(found);
    } else if (2 * line.first > line.ids.size()) {
      line.ids.erase(line.ids.begin(), line.ids.begin() + static_cast<std::ptrdiff_t>(line.first));
      line.first = 0;
    }
  }
}

std::int64_t Population::due_before(int step) const {
  const int last = last_due_before(step);
  std::int64_t due = std::ssize(people_.starters) +
                     (std::ranges::upper_bound(people_.bookings, last, {}, &Booking::due) -
                      people_.bookings.begin());
  for (const bake::Stream& stream : people_.streams) {
    due += first_due_after(stream, last) - stream.first_id;
  }
  return std::accumulate(added_.begin(), added_.end(), due) -
         (last_addition_ > last ? added_then_ : 0);
}

std::vector<int> Population::waiting(int step) {
  const int last = last_due_before(step);
  book_until(last + 1);
  std::vector<int> ids;
  for (const auto& [key, line] : lines_) {
    std::ranges::copy_if(std::span(line.ids).subspan(line.first), std::back_inserter(ids),
                         [&](int id) { return people_.roster.due(id) <= last; });
  }
  std::ranges::sort(ids);
  return ids;
}

std::vector<Population::Addition> Population::additions() const {
  std::vector<Addition> additions;
  for (const auto& [key, line] : lines_) {
    if (key < 0 && people_.roster.due(~key) == kernels::never) {
      additions.push_back({~key, line.due, line.entrance.own_place});
    }
  }
  std::ranges::sort(additions, {}, [](const Addition& a) { return std::pair(a.due, a.id); });
  return additions;
}

bool Population::resume(int step, const std::vector<int>& waiting, std::vector<int> added,
                        const std::vector<Addition>& additions) {
  const int last = last_due_before(step);
  const auto waits = [&](int id) { return std::ranges::binary_search(waiting, id); };
  lines_.clear();
  std::vector<Booking> due;
  for (next_booking_ = 0;
       next_booking_ < people_.bookings.size() && people_.bookings[next_booking_].due <= last;
       ++next_booking_) {
    if (waits(people_.bookings[next_booking_].id)) due.push_back(people_.bookings[next_booking_]);
  }
  for (std::size_t k = 0; k < next_ids_.size(); ++k) {
    const bake::Stream& stream = people_.streams[k];
    next_ids_[k] = first_due_after(stream, last);
    for (auto id = std::ranges::lower_bound(waiting, stream.first_id);
         id != waiting.end() && *id < next_ids_[k]; ++id) {
      due.push_back(people_.booking(stream, *id, scene_.info.seed));
    }
  }
  // Another bake may have found no room at time 0 for someone whom this one does.
  for (const auto& [who, place] : people_.starters) {
    if (waits(who.id)) lines_[~who.id] = {{.own_place = place}, {who.id}};
  }
  if (due.size() + lines_.size() != waiting.size()) return false;
  join(std::move(due));

  added_ = std::move(added);
  last_addition_ = added_then_ = 0;
  for (std::size_t crowd = 0; crowd < added_.size(); ++crowd) {
    const std::int64_t most =
        people_.reserves.contains(crowd) ? scene_.info.crowds[crowd].people : 0;
    if (added_[crowd] < 0 || added_[crowd] > most) return false;
  }
  return std::ranges::all_of(additions, [&](const Addition& addition) {
    if (addition.id < 0 || addition.id >= scene_.info.people) return false;
    const int crowd = kernels::crowd_with(people_.roster.arrival(addition.id).profile);
    const bool is_possible =
        addition.id - at(scene_.info.crowds, crowd).first_id < at(added_, crowd) &&
        !lines_.contains(~addition.id) && addition.due >= last_addition_ && addition.due <= step &&
        scene_.ground.contains(addition.place);
    join(addition);
    return is_possible;
  });
}

}  // namespace throng::engine
