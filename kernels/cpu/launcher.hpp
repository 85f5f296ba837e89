#pragma once

#include <array>

#include "kernels/cpu/cell_sort.hpp"
#include "kernels/pipeline.hpp"

namespace throng::kernels {

/// Runs kernels on threads, `Lanes::width` elements at a time; see pipeline.hpp.
template <class Lanes>
class CpuLauncher {
 public:
  static constexpr bool costly_launches = false;

  CpuLauncher(Workers& workers, const SortSpace& space, const Step& step)
      : workers_(workers), space_(space), step_(step) {}

  template <class Kernel>
  void over_agents(Kernel kernel) {
    over_lanes(step_.binned(), kernel);
  }

  template <class Kernel>
  void over_lanes(int count, Kernel kernel) {
    over_chunks(count, [&](int first, int end) {
      const Step step = step_;  // A local copy cannot be aliased by the kernel's stores.
      for (int at = first; at < end; at += Lanes::width) {
        kernel(step, Lanes::starting_at(at, count));
      }
    });
  }

  /// A CPU's atomic additions are slow. So a team takes a band of rows that is too high to reach
  /// across, and every other band waits for the second of two rounds.
  template <class Kernel>
  void in_teams(Kernel kernel) {
    constexpr std::size_t most_bands = 256;
    const Grid& grid = step_.grid;
    const int count = step_.binned();
    const int least_slots = max(chunk_slots / 4, count / static_cast<int>(most_bands - 1) + 1);
    std::array<int, most_bands + 1> starts{};
    std::size_t bands = 0;
    for (int row = 0; starts[bands] < count;) {
      row = min(row + 2 * team_reach, grid.shape.rows);
      const int end = grid.start[row * grid.shape.columns];
      if (end - starts[bands] >= least_slots || end == count) {
        starts[++bands] = end;
      }
    }
    for (const std::size_t round : {0, 1}) {
      workers_.run(static_cast<int>((bands + 1 - round) / 2), [&](int task) {
        const std::size_t band = 2 * static_cast<std::size_t>(task) + round;
        const Step step = step_;
        kernel(step, starts[band], starts[band + 1], Team<Lanes>{0, Lanes::width, true});
      });
    }
  }

  template <class Kernel>
  void over_items(int count, Kernel kernel) {
    over_chunks(count, [&](int first, int end) {
      for (int item = first; item < end; ++item) {
        kernel(step_, item);
      }
    });
  }

  template <class Kernel>
  void over_strips(const StripList& list, Kernel kernel) {
    over_chunks(*list.count, Kernel::strips_per_task,
                [&](int first, int end) { visit_nodes(list, first, end, kernel); });
  }

  template <class Kernel, class Then>
  void over_strips(const StripList& list, Kernel kernel, Then then) {
    over_chunks(*list.count, Kernel::strips_per_task, [&](int first, int end) {
      visit_nodes(list, first, end, kernel);
      then(step_, first, end);
    });
  }

  template <class Kernel>
  void over_batches(const int* count, int /*most*/, Kernel kernel) {
    over_chunks(*count, Kernel::strips_per_task,
                [&](int first, int end) { kernel(step_, first, end); });
  }

  template <class Body>
  void in_block(Body body) {
    body(*this, step_);
  }

  template <class Check, class Body>
  void repeat_while(const int* flag, Check check, Body body) {
    check(step_, 0);
    while (*flag != 0) {
      body(*this);
      check(step_, 1);
    }
  }

  void bin() {
    const int filled = step_.counters->filled;
    if (filled == 0 && step_.binned() == 0) {
      return;  // Every cell is known to be empty.
    }
    over_chunks(filled, [&](int first, int end) { find_keys(first, end, filled); });
    sort_by_cell(workers_, space_, filled, step_.grid);
    const int binned = step_.binned();
    const auto move = [&](int first_column, int end_column) {
      over_chunks(binned,
                  [&](int first, int end) { reorder(first, end, first_column, end_column); });
    };
    if (step_.shift == 0) {
      move(0, step_.words);
    } else if (step_.buffer.words > step_.previous_buffer.words) {
      move(step_.shift, step_.words);
      move(0, step_.shift);
    } else {
      move(0, step_.shift);
      move(step_.shift, step_.words);
    }
  }

 private:
  template <class Body>
  void over_chunks(int count, const Body& body) {
    over_chunks(count, chunk_slots, body);
  }

  template <class Body>
  void over_chunks(int count, int size, const Body& body) {
    workers_.run((count + size - 1) / size,
                 [&](int chunk) { body(chunk * size, min((chunk + 1) * size, count)); });
  }

  /// `kernel` is a copy, which its own stores cannot alias.
  template <class Kernel>
  THRONG_HD void visit_nodes(const StripList& list, int first, int end, Kernel kernel) const {
    for (int entry = first; entry < end; ++entry) {
      const int node = list.strips[entry] * strip_nodes;
      for (int at = node; at < node + strip_nodes; at += Lanes::width) {
        kernel(step_, Lanes::starting_at(at, at + Lanes::width));
      }
    }
  }

  void find_keys(int first, int end, int count) const {
    int* const keys = space_.keys;
    for (int at = first; at < end; at += Lanes::width) {
      const Lanes lanes = Lanes::starting_at(at, count);
      lanes.store(keys, cell_key(step_, lanes));
    }
    const int beyond = step_.grid.shape.cells();
    KeySpan span{beyond, no_cell};
    for (int slot = first; slot < end; ++slot) {
      span = {min(span.low, keys[slot] == no_cell ? beyond : keys[slot]),
              max(span.high, keys[slot])};
    }
    space_.spans[first / chunk_slots] = span;
  }

  /// A column at a time: 44 streams at once would defeat the prefetcher. Most people come from the
  /// slots next to those of their neighbours, so they are fetched together, and the few strays
  /// singly.
  void reorder(int first, int end, int first_column, int end_column) const {
    const int count = step_.binned();
    constexpr int width = Lanes::width;
    const int* const order = space_.order;
    std::array<int, chunk_slots / width> lows;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::array<int, chunk_slots> strays;        // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::size_t stray_count = 0;
    for (int at = first; at < end; at += width) {
      const Lanes lanes = Lanes::starting_at(at, count);
      const auto middle = [&](int lane) { return order[min(at + lane, count - 1)] - lane; };
      const int a = middle(width / 4);
      const int b = middle(width / 2);
      const int low = max(max(min(a, b), min(max(a, b), middle(3 * width / 4))) - width / 2, 0);
      lows[static_cast<std::size_t>((at - first) / width)] = low;
      const auto within = lanes.load(order) - low;
      for_each_lane(lanes.active() && (within & -(2 * width)) != 0, lanes.index(), within,
                    [&](int slot, int) { strays[stray_count++] = slot; });
    }
    for (int column = first_column; column < end_column; ++column) {
      const int* const from = step_.previous_buffer.ints(column);
      int* const to = step_.buffer.ints(column);
      for (int at = first; at < end; at += width) {
        const int low = lows[static_cast<std::size_t>((at - first) / width)];
        const Lanes lanes = Lanes::starting_at(at, at + width);
        const auto within = (lanes.load(order) - low) & (2 * width - 1);
        prefetch(from + low, step_.buffer.stride);  // The same rows of the next column.
        prefetch(to + at, step_.buffer.stride);
        lanes.store(to, gather_within(from + low, within, {0, 2 * width - 1}));
      }
      for (std::size_t k = 0; k < stray_count; ++k) {
        to[strays[k]] = from[order[strays[k]]];
      }
    }
  }

  Workers& workers_;
  const SortSpace& space_;
  const Step& step_;
};

}  // namespace throng::kernels
