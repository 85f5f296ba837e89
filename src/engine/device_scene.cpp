#include "engine/device_scene.hpp"

#include <algorithm>
#include <numeric>

#include "bake/common.hpp"
#include "engine/feature_state.hpp"
#include "engine/growing_tables.hpp"
#include "engine/uploader.hpp"
#include "kernels/space/grid.hpp"
#include "throng/error.hpp"

namespace throng::engine {
namespace {

using bake::at;
using bake::size_of;

/// Room grows with a quarter to spare, and shrinks once three quarters are.
int fitted(int room, int needed, int fewest, std::int64_t most) {
  if (needed <= room && (4 * needed >= room || room <= fewest)) {
    return room;
  }
  return static_cast<int>(std::min<std::int64_t>(std::max(needed + needed / 4, fewest), most));
}

kernels::Extras extras_of(const bake::Baked& scene) {
  return {std::ranges::max(scene.columns, {}, &bake::Column::word).word + 1 - kernels::shared_words,
          scene.has_latecomers()};
}

bool uses_scratch(const bake::Baked& scene) {
  return bake::any_model(scene.people.profiles, &kernels::ModelInfo::uses_scratch) ||
         scene.pressure || scene.minds.period > 0 || !scene.movers.movers.empty();
}

/// Deals the starters their rows.
Capacity first_capacity(const bake::Baked& scene, Rows& rows, int fewest) {
  if (scene.has_latecomers()) {
    std::vector<int> ids;
    for (const bake::Starter& starter : scene.people.starters) {
      ids.push_back(starter.who.id);
    }
    rows.deal(ids);
  }
  return {fitted(0, size_of(scene.people.starters), fewest, scene.info.people),
          fitted(0, rows.end(), fewest, scene.info.people)};
}

/// The numbers below `count` in order of cell. Binning people who come in any other order takes
/// time with the square of their number.
std::vector<int> by_cell(const kernels::GridShape& grid, int count,
                         const std::function<kernels::Float2(int)>& place_of) {
  std::vector<int> slots(static_cast<std::size_t>(grid.cells()));
  const auto next_slot = [&](int k) {
    return at(slots, kernels::cell_of(grid, kernels::on_ground(place_of(k))))++;
  };
  for (int k = 0; k < count; ++k) next_slot(k);
  std::exclusive_scan(slots.begin(), slots.end(), slots.begin(), 0);
  std::vector<int> order(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k) at(order, next_slot(k)) = k;
  return order;
}

}  // namespace

DeviceScene::DeviceScene(const bake::Baked& scene, kernels::Device& device, bool keeps_departed,
                         Slack slack)
    : rows(scene),
      storage(device, upload(scene, device, uploaded), extras_of(scene), uses_scratch(scene),
              growing_tables(scene, device), first_capacity(scene, rows, slack.people)),
      records(scene, device, storage, rows, keeps_departed || scene.keeps_departed()),
      scene_(scene),
      device_(device),
      fewest_(slack.people) {
  records.fill_new();
  const std::vector<bake::Starter>& starters = scene.people.starters;
  put_crowd(
      size_of(starters), [&](int k) { return at(starters, k).place; },
      [&](int k, kernels::Buffer /*batch*/, const kernels::Agents& agents, int slot) {
        const auto& [who, place] = at(starters, k);
        const float radius = at(scene.people.profiles, who.profile).radius;
        kernels::enter(agents, slot, {who, rows.row_of(who.id), place, radius, 0, scene.info.seed});
      });
}

void DeviceScene::put_crowd(
    int count, const std::function<kernels::Float2(int)>& place_of,
    const std::function<void(int, kernels::Buffer, const kernels::Agents&, int)>& write) {
  // A batch at a time, so that the host never holds a second crowd.
  constexpr int largest_batch = (1 << 16) + kernels::widest_lanes;
  const std::vector<int> order = by_cell(scene_.ground.grid(), count, place_of);
  const int stride = std::min(count, largest_batch);
  const int words = storage.extras().words();
  std::vector<int> memory(static_cast<std::size_t>(stride) * static_cast<std::size_t>(words));
  const kernels::Buffer batch{memory.data(), stride};
  const kernels::Agents agents = kernels::agents_in(batch, storage.extras());
  for (int first = 0; first < count; first += stride) {
    const int size = std::min(stride, count - first);
    for (int slot = 0; slot < size; ++slot) {
      write(at(order, first + slot), batch, agents, slot);
    }
    for (int word = 0; word < words; ++word) {
      device_.upload(steps()[0].previous_buffer.ints(word) + first, batch.ints(word),
                     static_cast<std::size_t>(size) * sizeof(int));
    }
  }
}

void DeviceScene::replace_crowd(std::span<const int> ids) {
  if (!scene_.has_latecomers()) {
    return;
  }
  rows.take_back(numbers_below(rows.end()));
  const std::vector<int> dealt = rows.deal(ids);
  Capacity wanted = storage.capacity();
  wanted.slots = fitted(wanted.slots, size_of(ids), fewest_, scene_.info.people);
  wanted.rows = fitted(wanted.rows, rows.end(), fewest_, scene_.info.people);
  resize(wanted, 0, 0);
  records.fill(dealt);
}

void DeviceScene::take_back_rows(const Window& window, int turn, int filled,
                                 const std::function<void(int)>& on_leave) {
  const kernels::Agents& agents = at(steps(), turn).agents;
  const std::vector<int> legs = download(device_, agents.leg, filled);
  const std::vector<int> held = download(device_, agents.row, filled);
  std::vector<bool> is_needed(static_cast<std::size_t>(rows.end()));
  for (std::size_t slot = 0; slot < held.size(); ++slot) {
    if (legs[slot] != kernels::gone) is_needed[static_cast<std::size_t>(held[slot])] = true;
  }
  for (const kernels::Arrival& who : window.arrivals) {
    if (const int row = rows.row_of(who.id); row >= 0) {
      is_needed[static_cast<std::size_t>(row)] = true;
    }
  }
  const std::vector<int> idle = rows.idle(is_needed);
  records.keep(idle);
  for (const int row : idle) {
    on_leave(rows.id_in(row));
  }
  rows.take_back(idle);
}

void DeviceScene::resize(Capacity wanted, int turn, int filled) {
  const Capacity had = storage.capacity();
  const Capacity grown{std::max(had.slots, wanted.slots), std::max(had.rows, wanted.rows),
                       std::max(had.queues, wanted.queues),
                       std::max(had.arrivals, wanted.arrivals)};
  if (wanted != grown) {
    try {
      storage.resize(wanted, turn, filled);
      return;
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): shrinking can wait.
    }
  }
  if (grown != had) {
    storage.resize(grown, turn, filled);
  }
}

void DeviceScene::add_sources() {
  const Uploader up(device_, "the people yet to enter");
  const auto cells = static_cast<std::size_t>(scene_.ground.grid().cells());
  places_ = places_ != nullptr ? places_ : up.copy(scene_.people.places);
  bidder_ = bidder_ != nullptr ? bidder_ : up.copy(std::vector<int>(cells, -1));
  storage.add(tables_of_sources(places_, bidder_));
}

void DeviceScene::put_queues(const Window& window) {
  const kernels::Sources& sources = steps()[0].sources;
  const Uploader up(device_, "the people yet to enter");
  const auto count = static_cast<std::size_t>(sources.queue_count);
  std::vector<kernels::Queue> queues = window.queues;
  std::vector<int> heads = window.heads;
  queues.resize(count);
  heads.resize(count);
  std::vector<int> own_rows;
  for (const kernels::Arrival& who : window.arrivals) {
    own_rows.push_back(rows.row_of(who.id));
  }
  up.copy_to(const_cast<kernels::Queue*>(sources.queues), queues);
  up.copy_to(sources.head, heads);
  up.copy_to(const_cast<kernels::Arrival*>(sources.arrivals), window.arrivals);
  up.copy_to(const_cast<int*>(sources.rows), own_rows);
}

void DeviceScene::set_window(const Window& window, int turn, int filled,
                             const std::function<void(int)>& on_leave) {
  if (!window.queues.empty() && !has_sources()) {
    add_sources();
  }
  const std::int64_t people = scene_.info.people;
  const Capacity had = storage.capacity();
  Capacity wanted{fitted(had.slots, filled + size_of(window.arrivals), fewest_, people), had.rows,
                  fitted(had.queues, size_of(window.queues), fewest_ / 32, people),
                  fitted(had.arrivals, size_of(window.arrivals), fewest_, people)};
  std::vector<int> newcomers;
  for (const kernels::Arrival& who : window.arrivals) {
    if (rows.row_of(who.id) < 0) newcomers.push_back(who.id);
  }
  // Finding the rows of those who have left takes a look at everyone, so it waits until they are
  // wanted. If it finds few, the tables grow, or it would soon be due again.
  const bool is_tight = !newcomers.empty() && had.rows < people &&
                        rows.used() + size_of(newcomers) > had.rows / 16 * 15;
  const bool is_loose = 4 * filled < had.rows && had.rows > fewest_;
  const bool collects = scene_.has_latecomers() && (is_tight || is_loose);
  if (collects) {
    take_back_rows(window, turn, filled, on_leave);
  }
  const std::vector<int> dealt = rows.deal(newcomers);
  try {
    const int needed = std::max(rows.end(), collects ? rows.used() + rows.used() / 7 : 0);
    wanted.rows = fitted(had.rows, needed, fewest_, people);
    resize(wanted, turn, filled);
    records.fill(dealt);
    put_queues(window);
  } catch (...) {
    rows.take_back(dealt);
    throw;
  }
}

}  // namespace throng::engine
