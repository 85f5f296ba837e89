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

int last_due_before(int step) { return std::max(step - 1, 0); }

}  // namespace

bool Attendance::has_entered(const bake::Baked& scene, int id) const {
  const auto crowd = static_cast<std::size_t>(scene.people.roster.crowd_number(id));
  return id - scene.info.crowds[crowd].first_id < reached[crowd] &&
         !std::ranges::binary_search(outside, id);
}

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
  std::size_t joined = 0;
  try {
    for (; joined < bookings.size(); ++joined) {
      const Booking& booking = bookings[joined];
      lines_.try_emplace(booking.entrance, Line{at(people_.entrances, booking.entrance)})
          .first->second.ids.push_back(booking.id);
    }
  } catch (...) {
    while (joined > 0) {
      lines_.at(bookings[--joined].entrance).ids.pop_back();
    }
    std::erase_if(lines_, [](const auto& line) { return line.second.ids.empty(); });
    throw;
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
  std::erase_if(due, [&](const Booking& booking) { return is_early(booking.id); });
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
  due += early_dues_.end() - std::ranges::upper_bound(early_dues_, last);
  return std::accumulate(added_.begin(), added_.end(), due) -
         (last_addition_ > last ? added_then_ : 0);
}

Attendance Population::attendance(int step) const {
  Attendance all{added_, {}, {}};
  std::vector<int>& outside = all.outside;
  for (std::size_t crowd = 0; crowd < added_.size(); ++crowd) {
    if (!people_.reserves.contains(crowd)) {
      all.reached[crowd] = static_cast<int>(scene_.info.crowds[crowd].people);
    }
  }
  for (std::size_t k = 0; k < next_ids_.size(); ++k) {
    const bake::Stream& stream = people_.streams[k];
    int end = first_due_after(stream, last_due_before(step));
    if (const auto later = std::ranges::lower_bound(early_, stream.end_id);
        later != early_.begin()) {
      end = std::max(end, *(later - 1) + 1);
    }
    at(all.reached, people_.roster.crowd_number(stream.first_id)) -= stream.end_id - end;
    for (int id = next_ids_[k]; id < end; ++id) outside.push_back(id);
  }
  for (const Booking& booking : std::span(people_.bookings).subspan(next_booking_)) {
    outside.push_back(booking.id);
  }
  for (const auto& [key, line] : lines_) {
    std::ranges::copy(std::span(line.ids).subspan(line.first), std::back_inserter(outside));
    if (line.due >= 0) all.additions.push_back({~key, line.due, line.entrance.own_place});
  }
  const Attendance bounds{all.reached, {}, {}};
  std::erase_if(outside, [&](int id) { return is_early(id) || !bounds.has_entered(scene_, id); });
  std::ranges::sort(outside);
  std::ranges::sort(all.additions, {}, [](const Addition& a) { return std::pair(a.due, a.id); });
  return all;
}

bool Population::resume_additions(int step, const Attendance& attendance) {
  const auto is_reserve = [&](int id) { return people_.roster.due(id) == kernels::never; };
  last_addition_ = added_then_ = 0;
  for (const std::size_t crowd : people_.reserves) {
    added_[crowd] = attendance.reached[crowd];
  }
  for (const Addition& addition : attendance.additions) {
    if (!std::ranges::binary_search(attendance.outside, addition.id) || !is_reserve(addition.id) ||
        lines_.contains(~addition.id) || addition.due < last_addition_ || addition.due > step ||
        !scene_.ground.contains(addition.place)) {
      return false;
    }
    join(addition);
  }
  return std::ranges::count_if(attendance.outside, is_reserve) == std::ssize(attendance.additions);
}

bool Population::resume(int step, const Attendance& attendance) {
  const int last = last_due_before(step);
  lines_.clear();
  std::vector<Booking> due;
  const auto sort_out = [&](int id, int when, const auto& booking) {
    const bool has_entered = attendance.has_entered(scene_, id);
    if (when <= last && !has_entered) {
      due.push_back(booking());
    } else if (when > last && has_entered) {
      early_.push_back(id);
      early_dues_.push_back(when);
    }
  };
  for (const Booking& booking : people_.bookings) {
    sort_out(booking.id, booking.due, [&] { return booking; });
  }
  next_booking_ =
      static_cast<std::size_t>(std::ranges::upper_bound(people_.bookings, last, {}, &Booking::due) -
                               people_.bookings.begin());
  for (std::size_t k = 0; k < next_ids_.size(); ++k) {
    const bake::Stream& stream = people_.streams[k];
    next_ids_[k] = first_due_after(stream, last);
    const int crowd = people_.roster.crowd_number(stream.first_id);
    const auto reached =
        static_cast<int>(at(scene_.info.crowds, crowd).first_id) + at(attendance.reached, crowd);
    for (int id = stream.first_id; id < std::max(next_ids_[k], reached); ++id) {
      sort_out(id, people_.roster.due(id),
               [&] { return people_.booking(stream, id, scene_.info.seed); });
    }
  }
  std::ranges::sort(early_);
  std::ranges::sort(early_dues_);
  join(std::move(due));
  // Another bake may have found no room at time 0 for someone whom this one does.
  for (const auto& [who, place] : people_.starters) {
    if (!attendance.has_entered(scene_, who.id)) lines_[~who.id] = {{.own_place = place}, {who.id}};
  }
  return resume_additions(step, attendance);
}

}  // namespace throng::engine
