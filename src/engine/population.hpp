#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "bake/baked.hpp"

namespace throng::engine {

/// Those who may enter in the next few steps; see `kernels::Sources`.
struct Window {
  int steps = 0;  ///< For which nobody else can.
  std::vector<kernels::Queue> queues;
  std::vector<int> heads;
  std::vector<kernels::Arrival> arrivals;
};

/// How a run trades memory for fewer waits. No result depends on it.
struct Slack {
  int steps = 64;     ///< A window has at least this many.
  int people = 1024;  ///< There is always room for this many, and a window may use half of that.
};

/// Someone whom a program has added.
struct Addition {
  int id, due;
  kernels::Float2 place;
};

/// Who has entered a run, whenever they were due.
struct Attendance {
  std::vector<int> reached;  ///< By crowd: no member from this one on has entered, or been added.
  std::vector<int> outside;  ///< Those before it who have not entered. Sorted.
  std::vector<Addition> additions;  ///< Where and when those among them were added, in that order.

  [[nodiscard]] bool has_entered(const bake::Baked& scene, int id) const;
};

/// Who has yet to enter a run. It books people shortly before they are due, and forgets them once
/// they have entered.
class Population {
 public:
  /// `scene` must outlive it.
  Population(const bake::Baked& scene, Slack slack);

  /// How many of a crowd's reserve have been added.
  [[nodiscard]] int added(std::size_t crowd) const { return added_[crowd]; }
  /// Returns the id. The reserve must have someone left.
  int add(std::size_t crowd, kernels::Float2 place, int step);

  /// The window that starts with `step`. It takes nobody out of the queues.
  [[nodiscard]] Window window(int step);
  /// `heads` are what a back end has made of those of the last window. Call it once at most.
  void note_entries(const Window& window, std::span<const int> heads);

  /// Those who have had a step in which to enter, or were due at time 0.
  [[nodiscard]] std::int64_t due_before(int step) const;

  /// Once the entries of the last window are noted.
  [[nodiscard]] Attendance attendance(int step) const;
  /// Takes the place of all that has happened. Returns false if the scene cannot have that.
  [[nodiscard]] bool resume(int step, const Attendance& attendance);

 private:
  struct Line {
    kernels::Entrance entrance;
    std::vector<int> ids = {};
    std::size_t first = 0;    ///< Those before it have entered.
    std::size_t offered = 0;  ///< How many from there on have been in a window.
    int due = -1;             ///< Of an addition.
  };

  /// Puts everyone who is due before `step` into their line; or, if it throws, nobody.
  void book_until(int step);
  void join(std::vector<bake::Booking> bookings);
  void join(const Addition& addition);
  [[nodiscard]] bool resume_additions(int step, const Attendance& attendance);
  [[nodiscard]] bool is_early(int id) const { return std::ranges::binary_search(early_, id); }
  [[nodiscard]] int first_due_after(const bake::Stream& stream, int step) const;
  [[nodiscard]] int next_due() const;

  const bake::Baked& scene_;
  const bake::People& people_;
  Slack slack_;
  std::size_t next_booking_ = 0;
  std::vector<int> next_ids_;  ///< By stream.
  /// By entrance, and for someone with a line of their own by the inverse of their id.
  std::map<int, Line> lines_;
  std::vector<int> window_lines_;
  /// Those who entered before a checkpoint, in a scene that now has them due after it. Sorted.
  std::vector<int> early_;
  std::vector<int> early_dues_;             ///< Sorted too.
  std::vector<int> added_;                  ///< By crowd.
  int last_addition_ = 0, added_then_ = 0;  ///< A step, and how many were added in it.
};

}  // namespace throng::engine
