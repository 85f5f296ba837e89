// The names here are those of format 1 of the checkpoint.

#include <algorithm>
#include <array>

#include "engine/device_engine.hpp"
#include "engine/feature_state.hpp"
#include "engine/resumable.hpp"
#include "engine/upload_crowd.hpp"
#include "engine/upload_minds.hpp"
#include "engine/uploader.hpp"

namespace throng::engine {
namespace {

/// Calls `visit(name, column)` for each column of the crowd.
template <class Visit>
void for_each_column(const kernels::Agents& a, Visit visit) {
  static_assert(kernels::Agents::columns == 23,
                "name the new column, and do without it in old files");
  const auto pair = [&](const std::string& name, kernels::Vec2Column column) {
    visit(name + ".x", column.x);
    visit(name + ".y", column.y);
  };
  visit("id", a.id);
  visit("leg", a.leg);
  visit("profile", a.profile);
  visit("radius", a.radius);
  visit("top_speed", a.top_speed);
  pair("position", a.position);
  pair("heading", a.heading);
  visit("speed", a.speed);
  visit("density", a.density);
  visit("stop_timer", a.stop_timer);
  visit("waited", a.waited);
  visit("resistance", a.resistance);
  pair("velocity", a.velocity);
  visit("facing", a.facing.words);
  visit("left_foot", a.left_foot.words);
  visit("right_foot", a.right_foot.words);
  visit("gait_phase", a.gait_phase);
  pair("anchor", a.anchor);
  visit("stalled", a.stalled);
}

/// Calls `visit(name, memory, count)` for all else that a step leaves to the next, and that no
/// index depends on. Of the jams, only for the graphs that `is_wanted`.
template <class Wanted, class Visit>
void for_each_table(const bake::Baked& scene, const DeviceScene& resident, Wanted is_wanted,
                    Visit visit) {
  const kernels::Step& step = resident.steps[0];
  if (step.movers.count > 0) {
    visit("mover_memories", reinterpret_cast<int*>(step.movers.memories),
          step.people * static_cast<int>(sizeof(kernels::MoverMemory) / sizeof(int)));
  }
  for (std::size_t g = 0; g < resident.graphs.size(); ++g) {
    const kernels::Graph& graph = resident.graphs[g];
    const int nodes = graph.shape.nodes;
    if (graph.jam_field_count == 0 || !is_wanted(g)) {
      continue;
    }
    visit(part_name("held_up", g), graph.held_up, nodes);
    visit(part_name("load.0", g), graph.load[0], nodes);
    visit(part_name("load.1", g), graph.load[1], nodes);
    for (const int index : scene.routes.graphs[g].jam_fields) {
      const auto f = static_cast<std::size_t>(index);
      const kernels::Field& field = resident.fields[f];
      visit(part_name("distance.0", f), field.distance[0], nodes);
      visit(part_name("distance.1", f), field.distance[1], nodes);
      visit(part_name("direction.x", f), field.direction.x, nodes);
      visit(part_name("direction.y", f), field.direction.y, nodes);
    }
  }
  if (const kernels::pressure::Space& space = step.pressure; space.used()) {
    const int nodes = space.occupied.capacity * kernels::strip_nodes;
    visit("pressure.inner", space.pressure[kernels::pressure::inner], nodes);
    visit("pressure.outer", space.pressure[kernels::pressure::outer], nodes);
  }
}

}  // namespace

void DeviceEngine::save(CheckpointWriter& file) {
  const kernels::Counters now = counters();
  put_counters(file, now);
  // In order of id, so that the bytes are the same on every device.
  const auto rows = static_cast<std::size_t>(now.filled);
  const auto by_id = [&]<class T>(T* column) {
    std::vector<T> values(rows);
    if (rows > 0) {
      device_->download_by_id(agents().id, now.filled,
                              std::array{kernels::ColumnCopy{column, values.data()}});
    }
    return values;
  };
  const std::vector<int> legs = by_id(agents().leg);
  for_each_column(agents(), [&](const std::string& name, auto* column) {
    auto values = by_id(column);
    std::size_t present = 0;
    for (std::size_t row = 0; row < rows; ++row) {
      values[present] = values[row];
      present += legs[row] == kernels::gone ? 0 : 1;
    }
    values.resize(present);
    file.put(name, values);
  });
  save_psyche(file, psyche());
  file.put("queue_heads", download(step().sources.head, step().sources.queue_count));
  put_headways(file, headways());
  const auto any = [](std::size_t /*graph*/) { return true; };
  for_each_table(scene_, resident_, any, [&](const std::string& name, auto* memory, int count) {
    file.put(name, download(memory, count));
  });
  if (const kernels::pressure::Space& space = step().pressure; space.used()) {
    std::vector<int> strips = download(space.occupied.strips, download(space.occupied.count, 1)[0]);
    std::ranges::sort(strips);
    file.put("pressure.strips", strips);
  }
}

void DeviceEngine::restore(const CheckpointReader& file) {
  const Uploader up(*device_, "the checkpoint");
  const kernels::Counters saved = get_counters(file, scene_);
  const auto present = static_cast<std::size_t>(saved.filled);
  std::vector<int> words(present * kernels::Agents::columns);
  const kernels::Buffer loaded{words.data(), saved.filled};
  const kernels::Agents crowd = kernels::agents_in(loaded);
  for_each_column(crowd, [&]<class T>(const std::string& name, T* column) {
    std::ranges::copy(file.get<T>(name, present), column);
  });
  const std::vector<int> heads = file.get<int>("queue_heads", scene_.people.queues.size());
  CheckpointValidator census(file, scene_, heads, saved);
  for (int row = 0; row < saved.filled; ++row) {
    census.admit({crowd.id[row], crowd.leg[row], crowd.position[row], 0, crowd.profile[row]},
                 crowd.radius[row], crowd.top_speed[row]);
  }

  const std::vector<int> rows =
      rows_by_cell(step().grid.shape, saved.filled, [&](int row) { return crowd.position[row]; });
  std::vector<int> in_order(present);
  for (int column = 0; column < kernels::Agents::columns; ++column) {
    std::ranges::transform(rows, in_order.begin(),
                           [&](int row) { return loaded.ints(column)[row]; });
    up.copy_to(step().previous_buffer.ints(column), in_order);
  }
  device_->upload(step().counters, &saved, sizeof saved);
  up.copy_to(step().sources.head, heads);
  put_psyche(scene_, load_psyche(file, scene_), up, step());
  up.copy_to(step().measures.headways, get_headways(file, scene_));
  const auto is_saved = [&](std::size_t graph) { return has_jams(file, scene_, graph); };
  for_each_table(scene_, resident_, is_saved,
                 [&]<class T>(const std::string& name, T* memory, int count) {
                   up.copy_to(memory, file.get<T>(name, static_cast<std::size_t>(count)));
                 });
  if (const kernels::StripList& list = step().pressure.occupied; step().pressure.used()) {
    const auto strips =
        file.get<int>("pressure.strips", 0, static_cast<std::size_t>(list.capacity));
    file.require(
        std::ranges::all_of(strips, [&](int strip) { return strip >= 0 && strip < list.capacity; }),
        "pressure.strips");
    up.copy_to(list.strips, strips);
    up.copy_to(list.count, std::vector{static_cast<int>(strips.size())});
  }
  device_->run_stage(kernels::Stage::bin, turn_);
}

}  // namespace throng::engine
