#pragma once

#include "kernels/cpu/cell_sort.hpp"
#include "kernels/pipeline.hpp"

namespace throng::kernels {

/// Runs kernels on threads, `Lanes::width` elements at a time; see pipeline.hpp.
template <class Lanes>
class CpuLauncher {
 public:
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
    over_chunks(*list.count, Kernel::strips_per_task, [&](int first, int end) {
      const Kernel own = kernel;
      for (int entry = first; entry < end; ++entry) {
        const int node = list.strips[entry] * strip_nodes;
        for (int at = node; at < node + strip_nodes; at += Lanes::width) {
          own(step_, Lanes::starting_at(at, at + Lanes::width));
        }
      }
    });
  }

  template <class Kernel>
  void over_batches(const int* count, int /*most*/, Kernel kernel) {
    over_chunks(*count, Kernel::strips_per_task,
                [&](int first, int end) { kernel(step_, first, end); });
  }

  template <class Body>
  void repeat_while(const int* flag, Body body) {
    while (*flag != 0) {
      body(*this);
    }
  }

  void bin() {
    const int filled = step_.counters->filled;
    over_chunks(filled, [&](int first, int end) { find_keys(first, end, filled); });
    sort_by_cell(workers_, space_, filled, step_.grid);
    const int binned = step_.binned();
    over_chunks(binned, [&](int first, int end) { reorder(first, end, binned); });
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

  /// A column at a time: 44 streams at once would defeat the prefetcher.
  void reorder(int first, int end, int count) const {
    const int* const order = space_.order;
    for (int column = 0; column < Agents::columns; ++column) {
      const int* const from = step_.previous_buffer.ints(column);
      int* const to = step_.buffer.ints(column);
      for (int at = first; at < end; at += Lanes::width) {
        const Lanes lanes = Lanes::starting_at(at, count);
        lanes.store(to, gather(from, lanes.load(order)));
      }
    }
  }

  Workers& workers_;
  const SortSpace& space_;
  const Step& step_;
};

}  // namespace throng::kernels
